# shellcheck shell=sh
# For shell tests of a daemon, whose socket is always in the test's own folder.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"
unset NOTIFY_SOCKET
daemon=

trap 'status=$?; [ -z "$daemon" ] || kill "$daemon" 2>/dev/null; (exit $status); finish' EXIT

ask() {
    "$FBSCENE" ctl --socket socket --timeout 60 "$@"
}

# ctl STATUS TEXT ARGUMENT...: as `expect`.
ctl() {
    ctl_status=$1 ctl_text=$2
    shift 2
    expect "$ctl_status" "$ctl_text" ctl --socket socket --timeout 60 "$@"
}

# eventually COMMAND...
eventually() {
    for _ in $(seq 1000); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.02
    done
    fail "never true: $*"
}

# start ARGUMENT...: `show`, with its messages in the file `log`.
start() {
    "$FBSCENE" show --backend memory --socket socket "$@" 2>log &
    daemon=$!
    eventually ask status
}

stop() {
    ctl 0 '' quit
    must wait "$daemon"
    daemon=
}

# is_showing ARGUMENT...: whether the daemon's picture is what `render` makes of those.
is_showing() {
    "$FBSCENE" render "$@" -o wanted.ppm && ask screenshot shot.ppm && cmp wanted.ppm shot.ppm
}

shows() {
    must is_showing "$@"
}
