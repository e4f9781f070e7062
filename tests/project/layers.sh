#!/bin/sh
# Includes point up the table of folders only, no files include one another in a cycle, and each
# outside library has one user.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

pixels='base kernels pixel'
drawing="$pixels geometry raster codec text canvas render svg"

# A folder may also use its own files. scene/compile and scene/eval do not use each other.
may_use() {
    case $1 in
    base) ;;
    geometry | kernels) echo base ;;
    pixel) echo base kernels ;;
    codec) echo "$pixels" ;;
    input) echo base ;;
    display) echo "$pixels input" ;;
    terminal) echo "$pixels input" ;;
    raster | text) echo "$pixels geometry" ;;
    algorithms | canvas) echo "$pixels geometry raster text" ;;
    render) echo "$pixels geometry raster text canvas" ;;
    svg) echo "$pixels geometry raster codec text canvas render" ;;
    scene) echo "$drawing input scene/compile scene/eval" ;;
    scene/compile | scene/eval) echo "$drawing scene" ;;
    present) echo "$drawing input display" ;;
    daemon) echo "$drawing scene input display terminal" ;;
    cli) echo "$drawing algorithms scene input display daemon" ;;
    *) return 1 ;;
    esac
}

# Reads included names, and prints the folder that each belongs to.
to_folders() {
    sed -E -n -e 's/^<(png|jpeglib)\.h>$/outside:codec/p' \
        -e 's/^<(ft2build|hb|hb-ot|fribidi|linebreak|fontconfig\/.*|thai\/.*)\.h>$/outside:text/p' \
        -e 's/^<expat\.h>$/outside:svg/p' \
        -e 's/^<jansson\.h>$/outside:scene/p' \
        -e 's/^<(libevdev|xkbcommon)\/.*>$/outside:input/p' \
        -e 's/^<(xf86drm.*|drm.*|libdrm\/.*)>$/outside:display/p' \
        -e 's/^<fbscene\/(canvas|scene)\.h>$/\1/p' \
        -e 's/^<fbscene\/fbscene\.h>$/cli/p' \
        -e 's/^"(scene\/(compile|eval)|[^/]*).*"$/\1/p'
}

includes_of() {
    awk '/^# *include/ { print $2 }' "$1"
}

(cd "$TOP_SRCDIR/src" && find . -name '*.[ch]') | cut -c 3- >files
while read -r file; do
    folder=$(echo "\"$file\"" | to_folders)
    allowed=$(may_use "$folder") || fail "src/$folder has no place in the table"
    for used in $(includes_of "$TOP_SRCDIR/src/$file" | to_folders); do
        case " $folder outside:$folder $allowed " in
        *" $used "*) ;;
        *) fail "src/$file includes from $used" ;;
        esac
    done
    # A source file and its header count as one, so a.c -> b.h and b.c -> a.h are a cycle.
    includes_of "$TOP_SRCDIR/src/$file" | sed -n "s|^\"\(.*\)\.h\"\$|${file%.?} \1|p" >>pairs
done <files
tsort pairs >order 2>cycles || fail "these files include one another: $(cat cycles)"

# Folders that never meet could each give one name to a type, and mislead a reader.
same "$(grep -rhoE '^(struct|enum) fbs_[a-z0-9_]+ \{' "$TOP_SRCDIR/src" "$TOP_SRCDIR/include" |
    sort | uniq -d)" ''
