#!/bin/sh
# How a daemon starts: its socket, --daemonize and --watch.
# shellcheck source=tests/daemon/common.sh
. "$TOP_SRCDIR/tests/daemon/common.sh"

refused() {
    text=$1
    shift
    expect 1 "$text" show --backend memory -e 'point 1 1' "$@"
}

start -e 'background red'
same "$(stat -c %a socket)" 600
refused 'in use by a running daemon' --socket socket
ctl 1 'did not come from a file' reload
kill -KILL "$daemon"
wait "$daemon"
must test -S socket
start -e 'background blue' --socket-group "$(id -g)"
same "$(stat -c %a:%g socket)" "660:$(id -g)"
stop

echo precious >file
ln -s file link
refused 'not a socket' --socket file
refused 'not a socket' --socket link
same "$(cat link)" precious
refused 'cannot create' --socket missing/socket
refused 'bytes at most' --socket "$(printf '%0200d' 0)"
refused 'no group' --socket socket --socket-group no-such-group
refused 'cannot create' --socket missing/socket --daemonize
refused 'limit' --socket socket --daemonize -e "$over_limit"
must test ! -e socket
expect 1 absent show -e 'point 1 1' --device absent --socket socket --wait 0.01
expect 2 'in a file' show --backend memory --socket socket -e 'point 1 1' --watch

# It lets go of its pipes, or this would never return.
same "$("$FBSCENE" show --backend memory --socket socket -e 'var a 5' --daemonize 2>&1)" ''
daemon=$(ask status | sed -n 's/^pid=//p')
ctl 0 5 get a
ctl 0 '' quit
daemon=

# Without --socket, `ctl` tries the user's first.
mkdir -p home/fbscene
start -e 'var a 6'
ln -s ../../socket home/fbscene/control
same "$(XDG_RUNTIME_DIR=$scratch/home "$FBSCENE" ctl get a)" 6
stop

mkdir parts
printf 'size 8 8\nvar n 1\ninclude "parts/a"\nrect 0 0 (n) 2 fill=white\n' >main.scene
echo 'background red' >parts/a
start main.scene --watch
ctl 0 '' set n=5

follows() {
    must "$FBSCENE" render main.scene --set n=5 -o wanted.ppm
    eventually is_showing_wanted
}

echo 'background blue' >parts/a
follows
sed -i 's/white/yellow/' main.scene # by renaming
follows

# A broken scene is mended through a file, and a folder, that the good one never knew.
echo 'include "later/b"' >>main.scene
eventually grep -q 'keeping the last scene' log
ctl 0 'error=' status
mkdir later
echo 'point 7 7' >later/b
follows

echo 'background green' >elsewhere
ln -sf ../elsewhere parts/a
follows
echo 'background navy' >elsewhere
follows

printf 'P6 1 1 255 abc' >1.ppm
printf 'P6 1 1 255 xyz' >5.ppm
printf 'image 4 4 "1.ppm"\nimage 5 5 "{n}.ppm"\n' >>main.scene
follows
printf 'P6 1 1 255 def' >1.ppm
follows
printf 'P6 1 1 255 ABC' >new && mv new 5.ppm
follows
stop

# Deployments swap a folder, or a link to one, anywhere on the way to the scene.
release() {
    mkdir -p "$1/ui"
    printf 'size 8 8\nvar n 1\nbackground %s\n' "$2" >"$1/ui/main.scene"
}

follows_current() {
    must "$FBSCENE" render site/current/ui/main.scene -o wanted.ppm
    eventually is_showing_wanted
}

release site/r1 red
release site/r2 blue
release other/r3 green
ln -s r1 site/current
start site/current/ui/main.scene --watch
ln -s r2 site/next && mv -T site/next site/current
follows_current
release site/r2 yellow
follows_current
ln -s r3 other/latest
ln -sfn "$PWD/other/latest" site/current
follows_current
release other/r4 teal
ln -sfn r4 other/latest
follows_current
release new/r4 orange
ln -s r4 new/latest
mv other old && mv new other
follows_current
ln -sfn current site/current # a loop
eventually grep -q 'keeping the last scene' log
ln -sfn r1 site/current
follows_current
release site/r1 white
follows_current
stop
