# shellcheck shell=sh
# For shell tests of a daemon, whose socket is always in the test's own folder.
# shellcheck source=tests/cli/common.sh
. "$TOP_SRCDIR/tests/cli/common.sh"
unset NOTIFY_SOCKET
daemon=
# shellcheck disable=SC2034
over_limit='line 0 0 30 9 width=2 dash=1e-9' # refused at once, unlike an endless loop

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
    tries=2000
    until "$@" >/dev/null 2>&1; do
        [ $((tries -= 1)) -gt 0 ] || { fail "never true: $*" && return; }
        sleep 0.01
    done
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

is_showing_wanted() {
    ask screenshot shot.ppm && cmp wanted.ppm shot.ppm
}

# shows ARGUMENT...: the daemon's picture is what `render` makes of those.
shows() {
    must "$FBSCENE" render "$@" -o wanted.ppm
    must is_showing_wanted
}
