#!/bin/sh
# examples/touch.scene, worked with `ctl tap` and `ctl key` and no device, as a user's CI would.
# shellcheck source=tests/daemon/common.sh
. "$TOP_SRCDIR/tests/daemon/common.sh"

menu=$TOP_SRCDIR/examples/touch.scene

values() {
    printf 'get page\nget drink\nget sugar\n' | ask - | xargs
}

has_reader() {
    ask status | grep -x readers=1
}

start "$menu" --size 800x480
ask events >heard &
reader=$!
eventually has_reader

# The reply comes once the new page is drawn.
ctl 0 '' tap 340 424
shows "$menu" --set page=1 2>/dev/null
ctl 0 '' tap 340 424 # that button has gone
ctl 0 '' tap 352 192
ctl 0 '' tap 322 162 # inside the round button's box, but outside its outline
ctl 0 '' key Up
same "$(values)" '1 0 3'
ctl 0 '' tap 108 192
ctl 0 '' tap 120 424
ctl 0 '' tap 130 267 # through the row's label
same "$(values)" '0 2 2'

# The highlight is still on its way, and each key moves it by a whole row all the same.
printf 'key Down\nkey Down\nkey Up\nkey Up\nkey Right\n' >keys
ctl 0 '' - <keys
same "$(values)" '1 1 2'
must "$FBSCENE" render "$menu" --set page=1 --set drink=1 --set sugar=2 -o wanted.ppm 2>/dev/null
eventually is_showing_wanted
stop
must wait $reader
same "$(xargs <heard)" "tap next 340 424 tap more 352 192 key Up tap less 108 192 \
tap back 120 424 tap drink2 130 267 key Down key Down key Up key Up key Right"

# Taps are in upright pixels. At half the size, between margins of 80:
for rotation in 0 90 180 270; do
    start "$menu" --size 400x400 --rotate $rotation
    ctl 0 '' tap 170 292
    same "$(values)" '1 0 1'
    stop
done
