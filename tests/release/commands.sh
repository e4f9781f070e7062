#!/bin/sh
# The released commands, flags, control verbs and exit statuses still work.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"
unset NOTIFY_SOCKET

# exits STATUS ARGUMENT...: what it prints is left in the file `out`.
exits() {
    wanted=$1
    shift
    "$FBSCENE" "$@" >out 2>stderr
    same "$? from $*" "$wanted from $*"
}

# prints TEXT ARGUMENT...
prints() {
    text=$1
    shift
    exits 0 "$@"
    must says out "$text"
}

# takes COMMAND OPTION...: parsing gets past them all. For options that would need a device.
takes() {
    exits 2 "$@" --no-such-option
    must says stderr no-such-option
}

printf 'var ink red\nrect 0 0 1 1 fill=ink\n' >dot.scene
prints 'fbscene ' --version
exits 0 --help
for command in render show ctl check info trace bench; do
    prints "$command" "$command" --help
done
exits 2 no-such-command

exits 0 render --set ink=lime --size=2x1 --format rgb565 --dither off --rotate 180 --threads 1 \
    --time 1.5 --clock 2000-01-01T00:00:00 -o dot.ppm -- dot.scene
same "$(pixels dot.ppm)" '000000 00ff00'
exits 0 render - --size 2x1 -o input.ppm <dot.scene
same "$(pixels input.ppm)" 'ff0000 000000'
exits 0 render -e 'background #fd0000' -e 'rect 1 0 1 1 fill=black' --size 2x1 --expect input.ppm --tolerance 2
exits 3 render dot.scene --size 2x1 --expect dot.ppm --diff diff.ppm
must test -s diff.ppm
exits 1 render missing.scene -o dot.ppm
exits 1 render dot.scene -o missing/dot.ppm
exits 2 render dot.scene --size none -o dot.ppm

exits 0 check --size 9x9 dot.scene
exits 1 check -e 'circel 1 2 3'

exits 0 bench -e 'var n 1' --set n=2 --size 8x8 --format gray8 --dither on --rotate 90 --threads 1
for name in size format simd parse_ms frames min_ms max_ms; do
    must grep -q "^$name=" out
done
same "$(tail -n 1 out | cut -d = -f 1)" median_ms

while read -r arguments; do
    # shellcheck disable=SC2086
    exits 0 trace $arguments </dev/null
done <<EOF
line 0 0 8 3 --ties up --steps 2 -o trace.ppm
dda 0 0 8 3
slope 0 0 8 3
circle 5 --method midpoint
circle 5 --method bresenham
circle 5 --method direct
circle 5 --method polar
ellipse 6 3 --from short-axis
ellipse 6 3 --from x-axis
ellipse 6 3 --from y-axis
scanline 0 0 8 1 3 6 --rule evenodd
cohen-sutherland 0 0 9 9 -3 2 12 7
liang-barsky 0 0 0 9 9 9 -3 2 1 12 7 5
subdivision 0 0 9 9 -3 2 12 7
cyrus-beck --window 0,0,9,0,4,8 -3 2 12 3
sutherland-hodgman --window 0,0,9,0,4,8 -3 2 12 3 4 6
weiler-atherton --window 0,0,9,0,4,8 -3 2 12 3 4 6
EOF

for backend in auto kms fbdev; do
    takes show --backend $backend --device none --connector HDMI-A-1 --mode 640x480 --tty 7 --psplash \
        --fbsplash fifo
done
exits 0 show dot.scene --backend memory --once

# ctl STATUS ARGUMENT...
ctl() {
    ctl_status=$1
    shift
    exits "$ctl_status" ctl --socket socket --timeout 60 "$@"
}

trap 'status=$?; [ ! -S socket ] || "$FBSCENE" ctl --socket socket quit; (exit $status); finish' EXIT

ctl 1 status
exits 0 show dot.scene --backend memory --size 2x1 --format rgb565 --dither off --rotate 0 --threads 1 \
    --set ink=white --fps 30 --wait 60 --watch --daemonize --socket socket --socket-group "$(id -g)"
ctl 0 status
for line in state=showing pid= frames= scene= backend=memory; do
    must grep -q "^$line" out
done
ctl 0 set ink=blue
ctl 0 get ink
same "$(cat out)" '#0000ff'
ctl 1 set no_such_variable=1
ctl 2 no-such-verb
ctl 0 draw 'rect 1 0 1 1 fill=lime'
ctl 0 screenshot shot.ppm
same "$(pixels shot.ppm)" '0000ff 00ff00'
ctl 0 clear
ctl 0 reload
ctl 0 load dot.scene
ctl 0 release
ctl 0 status
must says out state=released
ctl 0 acquire
echo 'set ink=white' >verbs
ctl 0 - <verbs
ctl 0 screenshot shot.ppm
same "$(pixels shot.ppm)" 'ffffff 000000'
takes ctl --socket socket --keep
ctl 0 quit
