#!/bin/sh
# `show --psplash` and `show --fbsplash` on the memory back end, as `ctl get` sees them.
# shellcheck source=tests/daemon/common.sh
. "$TOP_SRCDIR/tests/daemon/common.sh"

export PSPLASH_FIFO_DIR="$scratch"
ln -s "$FBSCENE" psplash-write
printf 'size 8 8\nvar progress 1\nvar message "none"\n' >both.scene
printf 'if (progress == 13) {\n%s\n}\n' "$over_limit" >>both.scene

holds() {
    [ "$("$FBSCENE" ctl --socket control get "$1" 2>/dev/null)" = "$2" ]
}

# launch ARGUMENT...: a daemon that misses its command to quit is ended, with a status of 124.
# Without --foreground, timeout follows each signal with SIGCONT. That can cancel the SIGSTOP which
# LeakSanitizer waits for at exit, and the daemon then hangs.
launch() {
    timeout --foreground 60 "$FBSCENE" show --socket control "$@" <"${input:-/dev/null}" 2>log &
    daemon=$!
}

start() {
    launch --backend memory "$@"
}

ends() {
    wait "$daemon"
    same $? 0
    daemon=
}

refused() {
    words=$1
    shift
    expect 1 "$words" show both.scene --backend memory --socket other "$@"
}

umask 077
start both.scene --psplash
eventually holds progress 1
same "$(stat -c '%F %a' psplash_fifo)" 'fifo 660'
must ./psplash-write 'PROGRESS 40'
eventually holds progress 40
printf 'BOGUS\0MSG {t} %%s (1+1)\n\n\0PROGRESS -250\0' >psplash_fifo
eventually holds progress -100
must holds message "{t} %s (1+1)"
refused 'another splash' --psplash

# A command may come in pieces, and the last one needs no end. Nothing comes back.
exec 3<>psplash_fifo
printf 'MSG first\nPROG' >&3
eventually holds message first
printf 'RESS 7\nMSG last' >&3
eventually holds progress 7
must holds message first
same "$(dd iflag=nonblock status=none <&3 2>/dev/null)" ''
exec 3>&-
eventually holds message last

# No part of a command that is too long is obeyed.
printf 'MSG %4092sQUIT\nPROGRESS 8\n' '' >psplash_fifo
eventually holds progress 8
must holds message last
must says log 'longer than 4095'

{ yes 'PROGRESS 5' | head -n 20000 && echo 'PROGRESS 6'; } >psplash_fifo
eventually holds progress 6
must ./psplash-write QUIT
ends
must test ! -e psplash_fifo

# A FIFO that a crash left is taken over, a scene may lack a variable, and a signal tidies up too.
mkfifo psplash_fifo
start -e 'var progress 1' --psplash
eventually holds progress 1
printf 'MSG unseen\nPROGRESS 2\n' >psplash_fifo
eventually holds progress 2
kill "$daemon"
ends
must says log ''
must test ! -e psplash_fifo

# The FIFO is there before the display is.
launch both.scene --device absent --wait 60 --psplash
eventually ./psplash-write 'PROGRESS 9'
eventually holds progress 9
# With no screen to try it on, a value that could not be drawn is still refused.
printf 'PROGRESS 13\nMSG heard\n' >psplash_fifo
eventually holds message heard
must holds progress 9
must says log 'ignoring a splash command: dashes'
must ./psplash-write QUIT
ends

mkfifo fifo
start both.scene --fbsplash fifo
eventually holds progress 1
echo 30 >fifo
eventually holds progress 30
printf '100\n101\n-3\nhello\n4' >fifo
eventually holds progress 100
echo 2 >fifo
eventually holds progress 42
echo 'exit now' >fifo
ends
must test -p fifo

input=fifo
start both.scene --fbsplash -
exec 3>fifo
echo 55 >&3
eventually holds progress 55
exec 3>&-
ends

ln -s fifo psplash_fifo
refused 'symbolic link' --psplash
refused 'symbolic link' --fbsplash psplash_fifo
must test -L psplash_fifo
refused 'not a FIFO' --fbsplash both.scene
refused 'make it with mkfifo' --fbsplash absent
export PSPLASH_FIFO_DIR=absent
refused 'cannot make absent/psplash_fifo' --psplash
expect 2 'takes no commands' show both.scene --backend memory --once --psplash
expect 2 'both be standard input' show - --backend memory --fbsplash -
