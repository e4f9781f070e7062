#!/bin/sh
# Grey formats, palettes and the files of small panels, from render and from a daemon.
# shellcheck source=tests/daemon/common.sh
. "$TOP_SRCDIR/tests/daemon/common.sh"

bytes() {
    od -An -v -tx1 "$1" | xargs
}

# Black, the two greys of gray2, white, and the lighter grey again.
cat >steps.scene <<'END'
size 5 1
rect 1 0 1 1 fill=#555
rect 2 0 3 1 fill=#aaa
rect 3 0 1 1 fill=white
END

# stores BYTES FILE ARGUMENT...
stores() {
    stored=$1 file=$2
    shift 2
    expect 0 '' render steps.scene -o "$file" "$@"
    same "$(bytes "$file")" "$stored"
}

stores '1b 80' out.raw --format gray2
stores '05 af a0' out.raw --format gray4
stores 'b9 00' out.raw --format gray2 --rotate 180
stores '00 50 a0 f0 a0' out.raw --format gray4 --rotate 90
stores '50 35 0a 35 20 31 0a 32 35 35 0a 00 55 aa ff aa' out.pgm
stores '50 34 0a 35 20 31 0a c0' out.pbm --dither off
stores '50 34 0a 35 20 31 0a c0' out.pbm --format rgb888
expect 0 '0 of 5' render steps.scene --format gray2 --expect out.pgm
expect 3 '3 of 5' render steps.scene --format mono10 --expect out.pgm

expect 0 '' render steps.scene --palette 'white, #000 ,#666' --dither off -o out.ppm
same "$(pixels out.ppm)" '000000 666666 666666 ffffff 666666'
expect 0 median_ms bench steps.scene --palette black,white --dither blue

for mistake in '#000,#ff' 'black,,white' 'black,white,' 'black,none' 'black white' ''; do
    expect 2 'is no colour' render steps.scene -o out.ppm --palette "$mistake"
done
expect 2 'two different colours' render steps.scene -o out.ppm --palette '#000,black'
expect 2 'must be opaque' render steps.scene -o out.ppm --palette '#000,#fff8'
most=$(seq -s , -f '#000%03g' 256)
expect 0 '' render steps.scene -o out.ppm --palette "$most"
expect 2 'limit of 256 colours' render steps.scene -o out.ppm --palette "$most,white"

cat >ramp.scene <<'END'
size 37 21
var x 5
gradient ramp linear 0 0 37 21 0 navy .5 red 1 white
rect 0 0 37 21 fill=ramp
circle x 10 4 fill=#40c060
END

# The tile of blue noise is part of every picture that uses it, on every machine.
expect 0 '' render -e 'gradient g linear 0 0 0 1024 0 black 1 white' -e 'rect 0 0 W H fill=g' \
    --size 64x1024 --dither blue -o noise.pbm
same "$(cksum <noise.pbm)" '1297417875 8203'

for options in '--format gray2' '--format gray4 --dither blue' '--palette #000,#fff,#f00'; do
    for rotation in 0 90; do
        # shellcheck disable=SC2086
        set -- ramp.scene $options
        start "$@" --rotate $rotation
        ctl 0 '' set x=18
        shows "$@" --set x=18
        for ending in pgm raw; do
            ctl 0 '' screenshot shot.$ending
            expect 0 '' render "$@" --set x=18 -o wanted.$ending
            must cmp shot.$ending wanted.$ending
        done
        stop
    done
done

command -v bmptopnm >/dev/null || skip "the rest passed, but reading the files back needs netpbm"

# reads_back FILE: netpbm finds in it the pixels of wanted.ppm.
reads_back() {
    case $1 in *.bmp) bmptopnm -quiet "$1" ;; *) cat "$1" ;; esac |
        ppmtoppm | pamdepth -quiet 255 >read.ppm
    cmp read.ppm wanted.ppm || fail "$1 differs, with $format at $size"
}

for size in 1x1 6x5 35x9 64x3; do
    for format in argb8888 rgb565 gray8 gray4 gray2 mono10 mono01; do
        case $format in mono*) endings='bmp pgm pbm' ;; gray*) endings='bmp pgm' ;; *) endings=bmp ;; esac
        expect 0 '' render ramp.scene --size $size --format $format -o wanted.ppm
        for ending in $endings; do
            expect 0 '' render ramp.scene --size $size --format $format -o "out.$ending"
            reads_back "out.$ending"
        done
    done
done
same "$(od -An -j28 -N1 -tu1 out.bmp | xargs)" 1 # bits a pixel

start ramp.scene --format mono10
shows ramp.scene --format mono10
for file in shot.bmp shot.pbm; do
    ctl 0 '' screenshot $file
    reads_back $file
done
stop
