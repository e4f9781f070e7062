#!/bin/sh
# Where a scene comes from, and what each option of render does to its pixels.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

# draws PIXELS ARGUMENT...
draws() {
    picture=$1
    shift
    rm -f out.ppm
    expect 0 '' render -o out.ppm "$@"
    same "$(pixels out.ppm)" "$picture"
}

size() {
    sed -n '2{p;q}' out.ppm
}

R=ff0000 B=0000ff K=000000
printf 'size 3 2\nrect 0 0 1 1 fill=red\nrect 1 0 1 1 fill=blue\n' >two.scene

draws "$R $B $K $K $K $K" two.scene
draws "$R $B $K $K $K $K" - <two.scene
draws "$R $K" -e 'size 2 1' -e 'point 0 0 stroke=red'
cp two.scene ./-two.scene
draws "$R $B $K $K $K $K" --threads=2 -- -two.scene

expect 0 '' render -e 'background red' -o out.ppm
same "$(size)" '640 480'
draws "$R $R $B $B $R $R $B $B" -e 'size 2 1' -e 'background blue' -e 'rect 0 0 1 1 fill=red' --size 4x2

draws "$K $R $K $B $K $K" two.scene --rotate 90 --size 3x2
same "$(size)" '2 3'
draws "$K $K $K $K $B $R" two.scene --rotate 180
draws "$K $K $B $K $R $K" two.scene --rotate 270

draws 800000 --size 1x1 -e 'background #ff000080'
draws "$B" --size 1x1 -e 'var ink red' -e 'rect 0 0 1 1 fill=ink' --set ink=lime --set ink=blue
draws "$K $K $R" --size 3x1 -e 'point t 0 stroke=red' --time 2
draws 181d02 --size 1x1 -e 'rect 0 0 1 1 fill=(rgb(year - 2000, day, month))' --clock 2024-02-29T00:00:00
draws 173b07 --size 1x1 -e 'rect 0 0 1 1 fill=(rgb(hour, minute, second))' --clock '2024-02-29 23:59:07'

# 0x84 and 0x82 are five and six bits, 10000 and 100000, with their top bits repeated.
draws '848284 848284' --size 2x1 -e 'background #838383' --format RGB565 --dither off
expect 0 '' render --size 8x8 -e 'background #808080' --format mono10 -o out.ppm
same "$(pixels out.ppm | tr ' ' '\n' | sort -u | xargs)" '000000 ffffff'

# Raw pixels are integers in the machine's byte order.
expect 0 '' render --size 2x1 -e 'background #123456' -o out.raw
same "$(integers 4 out.raw | xargs)" 'ff123456 ff123456'
expect 0 '' render --size 3x1 -e 'background red' --format rgb565 -o out.RAW
same "$(integers 2 out.RAW | xargs)" 'f800 f800 f800'

expect 1 'missing.scene' render missing.scene -o out.ppm
expect 1 'nope' render two.scene --set nope=1 -o out.ppm
expect 1 'abc' render -e 'var n 1' --set n=abc -o out.ppm
