# shellcheck shell=sh
# For shell tests of what cannot be written.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

# cannot_print ARGUMENT...: a full disk and a closed pipe on standard output are each one error.
cannot_print() {
    [ -p closed ] || mkfifo closed
    # shellcheck disable=SC2094
    "$FBSCENE" "$@" 8<>closed >closed 8<&- 2>stderr
    said_once $? 'cannot write standard output: Broken pipe' "$@"
    [ -c /dev/full ] || return
    "$FBSCENE" "$@" >/dev/full 2>stderr
    said_once $? 'cannot write standard output: No space left on device' "$@"
}

# cannot_fill ARGUMENT...: gives it a file to write, which survives a write that fails part of the
# way through. A limit on the size of files does that, as a full disk does.
cannot_fill() {
    echo precious >kept.ppm
    # The limit would also cut short the counts of a build that measures coverage.
    (ulimit -f 8 && GCOV_PREFIX=$scratch/counts GCOV_ERROR_FILE=/dev/null \
        "$FBSCENE" "$@" kept.ppm >/dev/null 2>stderr)
    said_once $? 'cannot write kept.ppm: File too large' "$@"
    same "$(cat kept.ppm .fbscene* 2>/dev/null)" precious
}

said_once() {
    got="$1 $(cat stderr)" wanted="1 fbscene: $2"
    shift 2
    [ "$got" = "$wanted" ] || fail "fbscene $*: got '$got', expected '$wanted'"
}
