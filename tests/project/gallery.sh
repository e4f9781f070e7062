#!/bin/sh
# The gallery shows what the examples draw today; 'make gallery' redraws it.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

need_png

for scene in "$TOP_SRCDIR"/examples/*.scene; do
    picture=gallery/$(basename "$scene" .scene).png
    expect 0 '0 of' render "$scene" --expect "$TOP_SRCDIR/docs/$picture"
    must says "$TOP_SRCDIR/docs/gallery.md" "($picture)"
done
