#!/bin/sh
# A library is loaded only when it is used, and one that cannot be loaded is named in the error.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

configured FBS_LAZY_LOADING || skip "this build links its libraries"
[ -z "$EMULATOR" ] || skip "the emulator would load the stand-ins itself"
must "$FBSCENE" info --libraries >libraries
! configured HAVE_PNG || must says libraries 'library png: /'
same "$(grep -v '^library [a-z0-9]*: /' libraries)" ''
mkdir damaged hollow

# hide NAME FOLDER: puts a file that is no library, or a library with no functions, in its place.
hide() {
    path=$(sed -n "s/^library $1: //p" libraries)
    [ -n "$path" ] || return 1
    soname=${path##*/}
    if [ "$2" = damaged ]; then
        echo nothing >"damaged/$soname"
    else
        # shellcheck disable=SC2086
        must $CC -shared -x c /dev/null -o "hollow/$soname"
    fi
    export LD_LIBRARY_PATH="$scratch/$2"
    expect 0 "library $1: missing: " info --libraries
    must says stdout "$soname"
}

restore() {
    rm -f damaged/* hollow/*
}

# warns TEXT ARGUMENT...: it draws, with a warning.
warns() {
    text=$1
    shift
    must "$FBSCENE" render --size 64x32 "$@" 2>stderr
    must says stderr "$text"
}

has_font=true
"$FBSCENE" check -e 'text 0 0 "a"' 2>&1 | grep -q 'built-in font' && has_font=false
grep -q 'FBS_DEFAULT_FONT NULL' "$TOP_BUILDDIR/config.h" && has_font=false
expect 0 '' render --size 64x32 -e 'text 2 20 "Aa" font=builtin' -o builtin.ppm
! configured HAVE_PNG || expect 0 '' render --size 8x8 -e 'point 0 0' -o picture.png
cp "$TOP_SRCDIR/tests/release/images/small.jpg" "$TOP_SRCDIR"/tests/fuzz/inputs/image/* .

for kind in damaged hollow; do
    if hide png $kind; then
        cause='PNG needs libpng, which cannot be loaded'
        expect 1 "$cause" render -e 'point 0 0' -o out.png
        must test ! -e out.png
        expect 1 "$cause" check -e 'image 0 0 "picture.png"'
    fi
    restore
    if hide jpeg $kind; then
        expect 1 'JPEG needs libjpeg, which cannot be loaded' check -e 'image 0 0 "small.jpg"'
    fi
    restore
    if hide webp $kind; then
        expect 1 'WebP needs libwebp, which cannot be loaded' check -e 'image 0 0 "frames.webp"'
    fi
    restore
    if hide gif $kind; then
        expect 1 'GIF needs giflib, which cannot be loaded' check -e 'image 0 0 "frames.gif"'
    fi
    restore
    if hide lcms $kind; then
        expect 0 '' render -e 'image 0 0 "srgb.bmp"' -o out.ppm
        warns 'need LittleCMS, which cannot be loaded' -e 'image 0 0 "p3.bmp"' -o out.ppm
    fi
    restore
    $has_font || { echo "fonts are left out: there is no default font" && continue; }
    for name in FreeType HarfBuzz; do
        if hide "$(echo $name | tr '[:upper:]' '[:lower:]')" $kind; then
            warns "font files need $name, which cannot be loaded" -e 'text 2 20 "Aa"' -o out.ppm
            must cmp out.ppm builtin.ppm
        fi
        restore
    done
    if hide fribidi $kind; then
        expect 0 '' render -e 'text 2 20 "Aa"' -o out.ppm
        warns 'needs FriBidi, which cannot be loaded' -e 'text 2 20 "שלום"' -o out.ppm
    fi
    restore
done

# A scene that uses none of them needs none.
sed 's/^library \([^:]*\):.*/\1/' libraries >names
while read -r name; do
    hide "$name" damaged
done <names
expect 0 '' render --size 64x32 -e 'text 2 20 "Aa" font=builtin' -o out.ppm
must cmp out.ppm builtin.ppm
