#!/bin/sh
# PNG output, and comparing with a golden picture.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

need_png

printf 'size 8 4\nbackground #204060\n' >plain.scene
{ cat plain.scene && echo 'rect 2 1 3 2 fill=#204360' && echo 'point 3 2 stroke=#204065'; } >marked.scene
expect 0 '' render plain.scene -o golden.png
"$FBSCENE" render plain.scene -o - >piped.png
must cmp golden.png piped.png
"$FBSCENE" render plain.scene -o /dev/fd/3 3>descriptor
must cmp golden.png descriptor

expect 0 '0 of 32 pixels differ' render plain.scene --expect golden.png
expect 3 '6 of 32 pixels differ, from (2, 1) to (4, 2)' render marked.scene --expect golden.png
must says stdout 'is 5, at (3, 2): drew #204065ff, expected #204060ff'
expect 0 '0 of 32 pixels differ by more than 5' render marked.scene --expect golden.png --tolerance 5
expect 3 '1 of 32 pixels' render marked.scene --expect golden.png --tolerance 4 --diff diff.ppm -o got.ppm
same "$(pixels diff.ppm | tr ' ' '\n' | grep -n ff0000)" 20:ff0000
same "$(pixels got.ppm | cut -d ' ' -f 20)" 204065
expect 3 'drew 4x8, expected 8x4' render plain.scene --rotate 90 --expect golden.png

expect 0 '' render --size 2x2 -e 'background #ff000080' -o clear.png
expect 0 '0 of 4' render --size 2x2 -e 'background #ff000080' --expect clear.png
expect 3 'drew #800000ff, expected #ff000080' render --size 2x2 -e 'background #800000' --expect clear.png

expect 0 '' render --size 2x2 -e 'background none' -o clear.png
expect 0 '0 of 4' render --size 2x2 -e 'background #ff000000' --expect clear.png

expect 0 '' render --size 1x1 -e 'background #000101' -o epoch.png
expect 0 '0 of 1' render --size 1x1 -e 'rect 0 0 1 1 fill=(rgb(year - 2000 + hour, month, day))' --expect epoch.png

expect 2 'would be overwritten' render marked.scene --expect golden.png -o ./golden.png
expect 2 'would be overwritten' render marked.scene --expect golden.png --diff golden.png
must cmp golden.png piped.png

head -c 60 golden.png >short.png
mkfifo pipe.png
expect 1 'cannot read missing.png: No such file' render plain.scene --expect missing.png
expect 1 'not a PNG' render plain.scene --expect plain.scene
expect 1 'cut short' render plain.scene --expect short.png
expect 1 'not a regular file' render plain.scene --expect pipe.png
