#!/bin/sh
# The worked examples of the texts, recomputed in exact arithmetic, and the rest of `trace`.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

trace() {
    "$FBSCENE" trace "$@" >stdout || fail "trace $*"
}

# column N [TITLE]: that column of the first table, or of the one with that title, without its start.
column() {
    awk -v n="$1" -v title="${2-}" '
        $0 == title || (NR == 1 && title == "") { inside = 1 }
        inside && $0 == "" { exit }
        inside && $1 ~ /^[0-9]+$/ && $NF != "start" { print $n }' stdout | xargs
}

ys() {
    sed '/^$/q' stdout | sed -n 's/.*,\([-0-9]*\))[a-z ]*$/\1/p' | xargs
}

crossings() {
    sed -n '/^Active/,/^$/p' stdout | awk -v y="$1" '$1 == y { $1 = ""; print }' | xargs
}

trace line 5 8 9 11
same "$(cat stdout)" "step  d  pixel   move
   0     (5,8)   start
   1  2  (6,9)   diagonal
   2  0  (7,9)   straight
   3  6  (8,10)  diagonal
   4  4  (9,11)  diagonal

5 pixels

11 | . . . . #
10 | . . . # .
 9 | . # # . .
 8 | # . . . .
    x = 5 to 9"

trace line 2 3 12 8 --ties up
same "$(column 2)" '0 -10 0 -10 0 -10 0 -10 0 -10'
same "$(ys)" '3 4 4 5 5 6 6 7 7 8 8'
trace line 2 3 12 8
same "$(ys)" '3 3 4 4 5 5 6 6 7 7 8'
for method in dda slope; do
    trace $method 2 3 8 7
    same "$(ys)" '3 4 4 5 6 6 7'
done

octant='(1,10) (2,10) (3,10) (4,9) (5,9) (6,8) (7,7)'
trace circle 10
same "$(column 2) $(column 3)" "-9 -6 -1 6 -3 8 5 $octant"
trace circle 10 --method bresenham
same "$(column 2) $(column 3)" "-17 -11 -1 13 -5 17 11 $octant"
trace circle 10 --method direct
same "$(column 3)" "(0,10) $octant"
expect 0 '(7.0711,7.0711)' trace circle 10 --method polar

trace ellipse 8 6
same "$(column 2 'Region 1')" '-332 -224 -44 208 -108 288 244'
same "$(column 3 'Region 1')" '(1,6) (2,6) (3,6) (4,5) (5,5) (6,4) (7,3)'
same "$(column 2 'Region 2') $(column 3 'Region 2')" '-23 361 297 (8,2) (8,1) (8,0)'
trace ellipse 8 6 --from x-axis
same "$(column 3 'Region 1')" '(8,1) (8,2) (7,3) (6,4)'
trace ellipse 30 1
same "$(column 3 'Region 1' | sed 's/.* //')" '(26,0)'
same "$(column 2 'Along the axis, to the tip')" '(27,0) (28,0) (29,0) (30,0)'

trace scanline 2 7 4 12 8 15 16 9 11 5 8 7 5 5
same "$(for y in 6 7 9 13 14; do crossings $y; done | tr '\n' ';')" \
    '3.5 6.5 9.5 12.25;2 13.5;2.8 16;5.33 10.67;6.67 9.33;'
trace scanline 0 0 6 3 6 7 3 4 0 7
same "$(for y in 2 5 6; do crossings $y; done | tr '\n' ';')" '0 4;0 2 4 6;0 1 5 6;'
expect 0 '16 pixels' trace scanline 0,0 4,0 4,4 0,4 0,0 4,0 4,4 0,4
trace scanline 0,0 4,0 4,4 0,4 0,0 4,0 4,4 0,4 --rule evenodd
must grep -qx '0 pixels' stdout

# clips RESULT NUMBER...
clips() {
    result=$1
    shift
    for clipper in cohen-sutherland subdivision liang-barsky; do
        expect 0 "$result" trace $clipper "$@"
    done
    if [ $# = 8 ]; then
        mv stdout parametric
        expect 0 "$result" trace cyrus-beck --window "$1,$2,$3,$2,$3,$4,$1,$4" "$5" "$6" "$7" "$8"
        expect 0 "$result" trace cyrus-beck --window "$1,$2,$1,$4,$3,$4,$3,$2" "$5" "$6" "$7" "$8"
    fi
}

# interval ENTER LEAVE: where Liang-Barsky and Cyrus-Beck both ended.
interval() {
    for file in parametric stdout; do
        same "$(awk '$1 == 4 { print $(NF - 1), $NF; exit }' $file)" "$1 $2"
    done
}

clips 'accepted: (3,7)-(3,8)' 1 2 9 8 3 7 3 10
clips rejected 1 2 9 8 11 6 11 10
clips '(-75,-100)-(75,100)' -120 -100 120 100 -150 -200 150 200
interval 0.25 0.75
clips '(120,83.2)-(-120,-27.2)' -120 -100 120 100 200 120 -300 -110
interval 0.16 0.64
clips '(-120,93.6)-(100,-100)' -120 -100 120 100 -150 120 100 -100
interval 0.12 1
clips '(0,100)-(120,-44)' -120 -100 120 100 -250 400 250 -200
interval 0.5 0.74
clips '(200,-150)-(-100,150)' -200 -150 200 150 530 -480 -300 350
interval 0.3976 0.759
must says parametric 't >= 33/83'
must says parametric 't <= 63/83'

box=-120,-100,-80,120,100,80
clips rejected $box -150 -200 -81 150 200 -100
clips 'accepted: (-120,100,-80)-(100,-100,80)' $box -120 100 -80 100 -100 80
clips '(120,83.2,71.4)-(-120,-27.2,30.6)' $box 200 120 85 -300 -110 0
clips '(0,100,30)-(120,-44,-13.2)' $box -250 400 120 250 -200 -60
expect 0 '(3,7)  0000     (3,10)  1000     cut at y max' trace cohen-sutherland 1 2 9 8 3 7 3 10

square=0,0,80,0,80,80,0,80
polygon=10,10,90,30,70,50,100,80,60,60,30,90,10,70
expect 0 '(10,10) (80,27.5) (80,40) (70,50) (80,60) (80,70) (60,60) (40,80) (20,80) (10,70); area 3637.5' \
    trace sutherland-hodgman --window $square $polygon
expect 0 'piece 1: (80,40) (70,50) (80,60) (80,70) (60,60) (40,80) (20,80) (10,70) (10,10) (80,27.5); area 3637.5' \
    trace weiler-atherton --window $square $polygon

expect 2 'concave' trace cyrus-beck --window 0,0,4,0,1,1,0,4 0 0 1 1
expect 2 'not convex' trace sutherland-hodgman --window 0,0,4,0,1,1,0,4 $polygon
expect 2 'polygon is not simple: it crosses itself or touches itself at (2,2)' \
    trace weiler-atherton --window $square 0 0 4 4 4 0 0 4
expect 2 'window is inverted: its minimum y' trace liang-barsky 1 8 9 2 0 0 1 1
expect 2 'at least 3 corners' trace scanline 0 0 1 1
expect 2 'at least 3 corners' trace cyrus-beck --window 0,0 0 0 1 1
expect 2 'radius -3 is negative' trace circle -3
expect 2 'not within 30000' trace ellipse 1e9 1
expect 2 'whole numbers' trace line 0 0 1.5 2
expect 2 'got 3 numbers' trace line 0 0 1
expect 2 "'1x': expected numbers" trace circle 1x
expect 2 'out of range' trace line 0 0 1e99 0
expect 2 "did you mean 'circle'?" trace cirle 3
expect 2 '--ties does not apply to dda' trace dda 0 0 1 1 --ties up
expect 2 'needs --window' trace weiler-atherton $polygon
expect 2 'an x and a y' trace cyrus-beck --window 0,0,1 0 0 1 1
expect 2 'name an algorithm' trace
expect 2 'does not end in' trace circle 3 -o out.jpg

expect 0 'stopped after the first 10000000 pixels' trace line -1e9 -1e9 1e9 5
must test "$(wc -c <stdout)" -lt 20000
expect 0 '... and 3 more' trace line 0 0 4 0 --steps 2
expect 0 'accepted: (0,0)-(1,1)' trace cohen-sutherland 0 0 1 1 -1e9 -1e9 1e9 1e9 -o far.ppm

# Cells of 40 pixels with a margin of one, y upwards: (0,0) is plotted, and (0,1) is not.
trace line 0 0 1 1 -o line.ppm
same "$(sed -n 2p line.ppm)" '160 160'
same "$(pixels line.ppm | cut -d ' ' -f $((45 * 160 + 46)),$((79 * 160 + 82)),$((85 * 160 + 46)))" \
    'ffffff d62828 99c7f4'
