#!/bin/sh
# Usage: minimal.sh WITH-TOOLS FULL. FBSCENE is the build with everything left out; the others are
# the same with `render`, and an ordinary one.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

size=$(wc -c <"$FBSCENE")
echo "NOTE: static and stripped, it is $((size / 1024)) KiB"
must test "$size" -le $((300 * 1024))
readelf --dynamic "$FBSCENE" >dynamic
must says dynamic 'no dynamic section'

cat >splash.scene <<'END'
size 320 200
background #0d141c
var progress 40 ease=0.3
var message "Starting the network"
gradient bar linear 40 0 280 0  0 #3f8cff  1 #5fe0c0
path "M160 30l35 20v40l-35 20-35-20v-40z" fill=none stroke=bar width=5 join=round
arc 160 70 12 (t*360) 270 stroke=white width=3 cap=round
clip rect 40 140 240 6 radius=3 { rect 40 140 (2.4*progress) 6 fill=bar }
text 160 170 "{message}" font=pixel size=8 align=center
END
expect 0 '' show --backend memory --once splash.scene
for format in xrgb8888 rgb565 mono10; do
    must "$1" render splash.scene --size 800x480 --format $format -o small.ppm
    must "$2" render splash.scene --size 800x480 --format $format -o full.ppm
    must cmp small.ppm full.ppm
done

# lacks FEATURE ARGUMENT...
lacks() {
    feature=$1
    shift
    expect 1 "built with --disable-$feature" show --backend memory "$@"
}

lacks images -e 'image 0 0 "logo.png"'
lacks layers -e 'layer blur=2 { point 1 1 }'
lacks lists -e 'var a [1, 2]'
lacks clock -e 'point (second) 1'
lacks clock -e 'text 1 9 date("%H")'
lacks input -e 'rect 0 0 9 9 tap="a"'
lacks input splash.scene --input
lacks preview splash.scene --backend terminal
lacks control splash.scene --socket socket
lacks prompts splash.scene --plymouth
lacks watch splash.scene --watch
lacks watch splash.scene --state state
expect 1 'built with --disable-tools' render splash.scene -o out.ppm
expect 1 'built with --disable-control' ctl status
expect 1 'built with --disable-trace' trace line 0 0 5 5
