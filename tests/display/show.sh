#!/bin/sh
# `fbscene show` on the memory back end: its exit statuses and its signals.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# expect STATUS WORDS ARGUMENT...: one frame ends with that status, and those words if any.
expect() {
    wanted=$1 words=$2 status=0
    shift 2
    "$FBSCENE" show --once --backend memory -e 'circle 9 9 5' "$@" 2>"$work/error" || status=$?
    if [ "$status" != "$wanted" ] ||
        { [ -n "$words" ] && ! grep -qF -- "$words" "$work/error"; }; then
        echo "show $*: status $status, not $wanted with \"$words\": $(cat "$work/error")"
        exit 1
    fi
}

expect 0 ''
expect 0 '' --size 33x17 --format mono01 --rotate 90 --dither off --threads 2
expect 1 'circle' -e 'circel 1 2 3'
expect 2 'kms, fbdev and memory' --backend wayland
expect 2 'from 1 to 63' --tty 64
expect 2 'from 1 to 1000' --fps 0
expect 2 'no --input' --input
expect 0 '' --calibration '-1,0,1.5, 0,1e0,-.25'
for matrix in '' 1,0,0,0,1 1,0,0,0,1,0,0 '1,0,0,0,1,0,' 1,,0,0,1,0 1,0,0,0,1,x 1e999,0,0,0,1,0; do
    expect 2 'six numbers' --calibration "$matrix"
done
expect 2 'takes --size' --mode 640x480

for signal in INT TERM; do
    "$FBSCENE" show --backend memory --socket "$work/socket" -e 'circle (t*100) 9 5' &
    until readlink "/proc/$!/fd/"* | grep -q signalfd; do
        kill -0 $!
        sleep 0.02
    done
    sleep 0.1
    kill -"$signal" $!
    wait $!
done
