#!/bin/sh
# Includes point down the table of folders only, and each outside library has one user.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

may_use() {
    case $1 in
    base) ;;
    geometry | pixel) echo base ;;
    raster | media) echo base geometry pixel ;;
    canvas) echo base geometry pixel raster media ;;
    scene) echo base geometry pixel raster media canvas ;;
    display) echo base pixel ;;
    daemon | cli) echo base geometry pixel raster media canvas scene display daemon ;;
    *) return 1 ;;
    esac
}

# Reads included names, and prints the folder that each belongs to.
to_folders() {
    sed -E -n -e 's/^<(png|jpeglib|ft2build|hb|fribidi)\.h>$/outside:media/p' \
        -e 's/^<(xf86drm.*|drm.*|libdrm\/.*)>$/outside:display/p' \
        -e 's/^<fbscene\/(canvas|media|scene)\.h>$/\1/p' \
        -e 's/^<fbscene\/fbscene\.h>$/cli/p' \
        -e 's/^"([^/]*).*"$/\1/p'
}

for path in "$TOP_SRCDIR"/src/*/; do
    folder=$(basename "$path")
    allowed=$(may_use "$folder") || fail "src/$folder has no place in the table"
    for used in $(grep -rh '^# *include' "$path" | awk '{ print $2 }' | to_folders | sort -u); do
        case " $folder outside:$folder $allowed " in
        *" $used "*) ;;
        *) fail "src/$folder includes from $used" ;;
        esac
    done
done

# Folders that never meet could each give one name to a type, and mislead a reader.
same "$(grep -rhoE '^(struct|enum) fbs_[a-z0-9_]+ \{' "$TOP_SRCDIR/src" "$TOP_SRCDIR/include" |
    sort | uniq -d)" ''
