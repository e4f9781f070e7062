#!/bin/sh
# The gallery shows what the examples draw today; 'make gallery' redraws it.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

need_png

# Text in the default font is only as exact as the versions of FreeType and of the font.
uses_font() {
    grep -q '^ *text ' "$1" && ! grep -q 'font=builtin' "$1"
}

has_font() {
    "$FBSCENE" render -e 'text 0 0 "a"' --size 1x1 -o font.ppm 2>warning && [ ! -s warning ] &&
        grep -q 'DejaVuSans.ttf' "$TOP_BUILDDIR/config.h"
}

# matches SCENE NAME
matches() {
    picture=$TOP_SRCDIR/docs/gallery/$2
    options=$(cat "$picture.options" 2>/dev/null)
    must says "$TOP_SRCDIR/docs/gallery.md" "(gallery/$2.png)"
    case $options in *--json*)
        configured HAVE_JANSSON || { skipped="$skipped $2" && return; } ;;
    esac
    if uses_font "$1"; then
        has_font || { skipped="$skipped $2" && return; }
        options="$options --tolerance 32"
    fi
    # shellcheck disable=SC2086
    expect 0 '0 of' render "$1" $options --expect "$picture.png"
}

# Options name files from the top of the source.
ln -s "$TOP_SRCDIR/examples" "$TOP_SRCDIR/docs" .
skipped=
for scene in "$TOP_SRCDIR"/examples/*.scene "$TOP_SRCDIR"/packaging/splash/*.scene; do
    name=$(basename "$scene" .scene)
    matches "$scene" "$name"
    for variant in "$TOP_SRCDIR/docs/gallery/$name".*.options; do
        [ ! -e "$variant" ] || matches "$scene" "$(basename "$variant" .options)"
    done
done
[ -z "$skipped" ] || skip "the rest match, but these need DejaVu Sans and FreeType, or Jansson:$skipped"
