#!/bin/sh
# An SVG file draws the same however it was saved, and whatever encoding it declares.
# shellcheck source=tests/svg/common.sh
. "$TOP_SRCDIR/tests/svg/common.sh"

command -v iconv >/dev/null || skip "iconv is missing"
echo 'image 0 0 "a.svg"' >a.scene
draw='render a.scene --size 40x20'

# save DECLARED ACTUAL [BEFORE [AFTER]]
save() {
    printf '%b<?xml version="1.0" encoding="%s"?>\r\n<svg width="40" height="20">\r
<text y="15" fill="red">é…</text></svg>\r\n%b' "${3-}" "$1" "${4-}" | iconv -f UTF-8 -t "$2" >a.svg
}

alike() {
    save "$@"
    # shellcheck disable=SC2086
    expect 0 '0 of' $draw --expect want.ppm
}

echo '<svg width="40" height="20"><text y="15" fill="red">&#xe9;&#x2026;</text></svg>' >a.svg
# shellcheck disable=SC2086
expect 0 '' $draw -o want.ppm

mark='\0357\0273\0277'
for declared in UTF-8 utf-16 windows-1252 ISO-8859-1; do
    alike $declared UTF-8
    alike $declared CP1252
    alike $declared UTF-16BE "$mark"
done
for actual in UTF-8 UTF-16LE; do
    alike UTF-8 $actual "$mark\\r\\n"
    alike UTF-8 $actual "$mark" '\0032'
    alike UTF-8 $actual "$mark" '\0000\0000\0000'
done
alike windows-1252 CP1252 '' '\0000'
alike Shift_JIS UTF-8

save windows-1251 CP1252
# shellcheck disable=SC2086
must "$FBSCENE" $draw -o a.ppm 2>warning
must says warning 'without: the letters of windows-1251 (save it as UTF-8)'

save UTF-8 UTF-8 '' '\0000<g/>'
# shellcheck disable=SC2086
expect 1 'its XML is wrong at line 4' $draw -o a.ppm
