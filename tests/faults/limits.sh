#!/bin/sh
# Each limit is refused by name, within 1 GiB of memory. Those of SVG, of data and of the daemon
# are in tests/svg and tests/daemon.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

cap_memory || skip "memory cannot be capped here, as under a sanitizer or an emulator"

# refused LIMIT STATEMENT...
refused() {
    limit=$1
    shift
    printf '%s\n' "$@" >limit.scene
    expect 1 "over the limit of $limit" render limit.scene -o out.raw
    must [ ! -e out.raw ]
}

# times_over COUNT TEXT
times_over() {
    yes "$2" | head -n "$1"
}

must truncate -s 257M large.scene
expect 1 'over the limit of 256 MiB' check large.scene
must truncate -s 256M large.scene
refused '256 MiB' 'include "large.scene"'

refused 64 "$(times_over 65 'group {')" "$(times_over 65 '}')"
refused 64 "point 0 $({ times_over 70 '(' && echo 1 && times_over 70 ')'; } | tr -d '\n')"
refused '64 KiB' 'let s "a"' "$(times_over 17 'let s (s + s)')"
refused '64 KiB' 'var s "a"' "$(times_over 17 'let s (s + s)')"
refused '16 deep' 'include "limit.scene"'
refused '256 MiB' 'def c0 { }' "$(seq 40 | awk '{ print "def c" $1 " {\nc" $1 - 1 "\nc" $1 - 1 "\n}" }')" c40
refused 64 'def c0 { }' "$(seq 64 | awk '{ print "def c" $1 " { c" $1 - 1 " }" }')" c64
refused '4 million shapes' 'repeat i 1000001 {' "$(times_over 4 'point -9 -9')" '}'
refused '50 million evaluation steps' 'repeat i 1e9 {' '}'
refused '50 million evaluation steps' 'line 0 0 600 400 width=2 dash=1e-6'
refused '50 million evaluation steps' 'line 0 0 600 400 width=2 dash=1e-5'

# The reader names the first shape too many. What a backslash continues is no statement.
for extra in 'LINE 0 0 1 1' 'flood 0 0 fill=red'; do
    printf 'let point 1\npolyline 0 0 \\\npoint 1\n' >over.scene
    { times_over 3999999 'point 1 1' && printf ' %s' "$extra"; } >>over.scene
    expect 1 ':4000003:2: error: the scene is over the limit of 4 million shapes' check over.scene
done
rm over.scene

# Doing the work up to each of these limits would take more memory than the cap.
refused '4 million shapes' 'repeat i 4000001 {' \
    'ellipse 9 9 5 3 angle=9 fill=red stroke=blue width=2 dash=3' '}'
refused '50 million evaluation steps' 'repeat i 1e6 {' "polygon $(times_over 500 '1 2' | xargs)" '}'
refused '50 million evaluation steps' "style dash=$(times_over 5000 1 | xargs)" \
    'repeat i 1e6 {' 'line 0 0 9 9' '}'
refused '50 million evaluation steps' 'repeat i 180000 {' \
    "polygon $(times_over 250 '1 2 90 2' | xargs) width=2 dash=9" '}'
for shape in 'line 0 0 600 400 width=2' 'circle 300 200 190' 'line 0 0 600 400 aa=off' \
    'circle 300 200 190 aa=off'; do
    refused '50 million evaluation steps' 'repeat i 100000 {' "$shape dash=0.1" '}'
done

# No two of these polygons can share their points, so the budget runs out before the steps do.
moving="polygon i 2 $(times_over 499 '1 2' | xargs)"
refused '50 million evaluation steps' 'repeat i 1e6 {' 'if (i >= 0) {' "$moving" '}' '}'
printf '%s\n' 'repeat i 150000 {' "$moving" '}' >limit.scene
expect 1 'limit.scene:2:1: error: out of memory' render limit.scene -o out.raw

# A loop that reaches a limit exactly, or would pass it but for a branch, keeps its picture.
for body in 'point -9 -9' 'if (i < 9) {
point -9 -9
point -9 -9
}'; do
    expect 0 '' render --size 1x1 -o loop.ppm -e 'rect 0 0 1 1 fill=red' \
        -e 'repeat i 3999999 {' -e "$body" -e '}'
    same "$(pixels loop.ppm)" ff0000
done

refused '32000 pixels a side' "$(times_over 6 'layer blur=1000 {')" "$(times_over 6 '}')"
refused '64 megapixels' 'layer blur=1000 {' 'layer blur=1000 {' 'rect -1e4 -1e4 2e4 2e4 fill=red' '}' '}'
refused '16384 pixels a side' 'size 16385 1'

echo 'P6 8193 8193 255' >large.ppm
refused '64 megapixels' 'pattern tile image "large.ppm"'
echo 'P6 16385 16384 255' >large.ppm
refused '256 megapixels' 'image 0 0 "large.ppm"'

refused '32 parameters' "def many $(seq -f p%g 33 | xargs) { }"
! configured HAVE_QRENCODE || refused '2953 bytes' "qr 0 0 400 \"$(printf '%2954s' a)\""

refused '8 fonts' "text 0 9 \"a\" font=$(times_over 8 pixel, | tr -d '\n')pixel"
for i in $(seq 65); do
    ln -s "$TOP_SRCDIR/tests/fuzz/inputs/psf/version-1" "$i.psf"
done
refused '64 fonts' "$(seq -f 'text 0 9 "" font="%g.psf"' 65)"
printf '\162\265\112\206\0\0\0\0 \0\0\0\0\0\0\0\1\0\1\0\1\0\0\0\1\0\0\0\1\0\0\0' >many.psf
refused '65536 glyphs' 'text 0 9 "a" font=many.psf'
if configured HAVE_FREETYPE; then
    refused '64 features' "text 0 9 \"a\" features=\"$(times_over 64 tnum, | tr -d '\n')tnum\""
    cp 1.psf large.psf && must truncate -s 129M large.psf
    echo 'text 0 9 "a" font=large.psf' >limit.scene
    expect 1 "over a font's limit of 128 MiB" check limit.scene
    must truncate -s 127M large.psf
    for i in $(seq 6); do
        ln -s large.psf "large$i.psf"
    done
    refused '512 MiB of fonts' "let fonts [$(seq -s, -f '"large%g.psf"' 6)]" \
        'repeat i 6 { text 0 9 "a" font=fonts[i] }'
    if configured HAVE_ZLIB; then
        must truncate -s 129M large.psf
        gzip -1 large.psf
        refused '128 MiB' 'text 0 9 "a" font=large.psf.gz'
    fi
fi

# gif SIDE COUNT: a square animation with so many frames of one pixel. SIDE is two bytes.
gif() {
    printf 'GIF89a%b%b\200\0\0\0\0\0\377\377\377' "$1" "$1"
    for _ in $(seq "$2"); do
        printf ',\0\0\0\0\1\0\1\0\0\2\2\104\1\0'
    done
    printf ';'
}

if configured HAVE_GIF; then
    one='\0001\0000' play='image 0 0 "large.gif" play=on'
    gif "$one" 65537 >large.gif
    refused '65536 frames' "$play"
    gif "$one" 2 >large.gif && must truncate -s 65M large.gif
    refused '64 MiB' "$play"
    gif '\0001\0020' 2 >large.gif
    refused '16 megapixels' "$play"
fi

# So far from its origin, this curve's turns are lost in rounding, however often it is halved.
expect 0 '' render --size 40x30 -o out.raw -e 'group matrix=3.5,21,8388608,21,-65482.5,57 {' \
    -e 'ellipse -1e7 26 0.7 40 angle=81.5 width=63 aa=off cap=round join=round dash=12.5,1e-300' -e '}'

# A frame that is heavy, but within the limits, is drawn whole.
printf '%s\n' 'rect 0 0 1 1 fill=red' 'repeat i 26000 {' \
    "polygon $(times_over 499 '1 0' | xargs) 2 1 fill=white" '}' 'rect 2 0 1 1 fill=lime' \
    'background blue' >heavy.scene
expect 0 '' render heavy.scene --size 3x1 -o heavy.ppm
same "$(pixels heavy.ppm)" 'ff0000 0000ff 00ff00'
