#!/bin/sh
# The editors' syntax files list just the words that the compiler's tables have.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

editors=$TOP_SRCDIR/packaging/editors
compile=$TOP_SRCDIR/src/scene/compile

in_order() {
    tr -cs 'A-Za-z0-9' '\n' | grep . | sort -u | xargs
}

# check VIM-GROUP TEXTMATE-SCOPE WORDS
check() {
    words=$(echo "$3" | in_order)
    same "$(sed -En "s/^syntax keyword fbscene$1 (contained )?//p" "$editors/fbscene.vim" | in_order)" \
        "$words"
    same "$(grep -B 3 -A 1 -m 1 "\"$2" "$editors/fbscene.tmLanguage.json" |
        grep -Eo '\(\w+(\|\w+){3,}\)' | tail -n 1 | in_order)" "$words"
}

# quoted PATTERN FILE...: the strings within what the pattern matches.
quoted() {
    grep -Eho "$@" | grep -Eo '"\w+"'
}

check Statement keyword.control "else $(quoted '\{"\w+", (fbs_)?read_' "$compile/reader.c")
    $(quoted '\{"\w+", FBS_' "$compile/shapes.c")"
check Attribute entity.other "ease keep of $(quoted '\] = \{"\w+"' "$compile/attributes.c")"
check Function support.function "$(quoted '\{"\w+", [0-9]' "$compile/calls.c")"
check BuiltIn variable.language "$(cat "$compile"/*.c | tr -d '\n' | quoted '\{[^{}]*"weekday"[^{}]*\}')"
