#!/bin/sh
# Today's headers agree with the released ones in every struct's layout, constant and prototype.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

release=$TOP_SRCDIR/tests/release
today=$TOP_SRCDIR/include

compile() {
    $CC "$@"
}

echo '#include <fbscene/fbscene.h>' >facts.c
compile -E -P -I"$release/include" facts.c >released.i || exit 99

# Each fact becomes a named constant, which is read from the assembly: no program has to run.
{
    { cat released.i && grep -h '^#define FBS_MAX' "$release"/include/fbscene/*.h; } |
        grep -o 'FBS_[A-Z0-9_]*' | sort -u | sed 's/.*/const int value_of_& = &;/'
    awk 'function fact(name, value) { print "const int " name " = " value ";" }
        function member(name, access) {
            access = "((struct " type " *)0)->" name
            fact("offset_of_" type "_" name, "offsetof(struct " type ", " name ")")
            fact("size_of_" type "_" name, "sizeof " access)
            fact("class_of_" type "_" name, "__builtin_classify_type(" access ")")
        }
        /^(struct|enum) fbs_[a-z0-9_]* [{]/ { fact("size_of_" $1 "_" $2, "sizeof(" $1 " " $2 ")") }
        /^struct fbs_[a-z0-9_]* [{]/ { type = $2; fact("alignment_of_" type, "_Alignof(struct " type ")") }
        /^}/ { type = "" }
        !type || /[{}]/ { next }
        match($0, /[(][*][a-z_]*/) { member(substr($0, RSTART + 2, RLENGTH - 2)); next }
        { while (match($0, /[a-z0-9_]+[,;]/)) {
            member(substr($0, RSTART, RLENGTH - 1))
            $0 = substr($0, RSTART + RLENGTH)
        } }' released.i
    # A prototype that has changed conflicts with the released one.
    awk '/^FBS_API/, /;/' "$release"/include/fbscene/*.h
} >>facts.c
for fact in value_of_FBS_ERROR_IO value_of_FBS_MAX_TEXT_BYTES offset_of_fbs_shape_path \
    size_of_fbs_plotter_plot offset_of_fbs_matrix_c 'fbs_scene_draw('; do
    must says facts.c "$fact"
done

must compile -S -I"$release/include" facts.c -o released.s
must compile -S -I"$today" facts.c -o today.s
must diff -u released.s today.s
must compile -Wall -Werror -fsyntax-only -I"$today" "$release/program.c"
