#!/bin/sh
# `ctl ask`, answered by `ctl key`.
# shellcheck source=tests/daemon/common.sh
. "$TOP_SRCDIR/tests/daemon/common.sh"

cat >own.scene <<'END'
var prompt ""
var typed 0
var hits 0
on key "z" set hits (hits + 1)
text 5 20 "{prompt} {typed}" font=pixel
END

has() {
    [ "$(ask get "$1")" = "$2" ]
}

press() {
    printf 'key %s\n' "$@" | ask -
}

has_reader() {
    ask status | grep readers=1
}

is_showing_prompt() {
    "$FBSCENE" render own.scene --size 128x64 --set prompt=Shown --set hits=1 -o wanted.ppm &&
        is_showing_wanted
}

start own.scene --size 128x64 --state state
ask events >heard &
reader=$!
eventually has_reader
ask ask 'Your PIN: ' >answer &
asker=$!
eventually has prompt 'Your PIN:'
must press z q x BackSpace space Left 7
shows own.scene --size 128x64 --set 'prompt=Your PIN:' --set typed=4
ctl 0 '' set hits=0
eventually grep hits state
same "$(cat state)" 'set hits=0'
must press Return
must wait $asker
same "$(cat answer)" 'zq 7'
must has hits 0
shows own.scene --size 128x64
must press z
must has hits 1

# Cancelled by the user, by the asker, and by the daemon's end.
ask ask First >answer 2>error &
asker=$!
eventually has prompt First
must press a Escape
wait $asker
same "$? $(cat answer error)" '1 fbscene: the prompt was cancelled'
expect 1 'nothing was entered' ctl --socket socket --timeout 0.05 ask Second
eventually has prompt ''
expect 2 'ask takes one PROMPT' ctl --socket socket ask

# No other client can hide it.
ask ask Shown >answer &
asker=$!
eventually has prompt Shown
ctl 0 '' set prompt=
ctl 0 '' blank on
eventually has prompt Shown
eventually is_showing_prompt
must press Return
must wait $asker

# A scene with no `prompt` gets the built-in one, also when it is loaded meanwhile.
ask ask Third >answer 2>error &
asker=$!
eventually has prompt Third
echo 'background navy' >plain.scene
ctl 0 '' load plain.scene
must "$FBSCENE" render plain.scene --size 128x64 -o plain.ppm
must press a
ctl 0 '' screenshot one.ppm
must press b
ctl 0 '' screenshot two.ppm
same "$(cksum plain.ppm one.ppm two.ppm | cut -d ' ' -f 1 | sort -u | wc -l)" 3
stop
wait $asker
same "$? $(cat answer error)" '1 fbscene: the daemon quit before an answer'
must wait $reader
same "$(cat heard)" 'key z'

# Nor does it wait unseen behind a picture that cannot be drawn.
start -e 'var n 0' -e "if (n and age(n) > 0.2) { $over_limit }"
eventually ask set n=1
eventually grep 'keeping the last picture' log
ctl 1 'the prompt cannot be shown' ask Fourth
stop

expect 2 'is for --plymouth' show own.scene --backend memory --pid-file pid
expect 2 'so no --plymouth' show own.scene --backend memory --once --plymouth
