# shellcheck shell=sh
# For shell tests. Each runs in a temporary folder of its own, and goes on after a failed check.
set -u
: "${FBSCENE:?names the program}" "${TOP_SRCDIR:?names the top folder of the source}"
export LC_ALL=C

finish() {
    status=$?
    cd / && rm -rf "$scratch"
    [ "$failures" = 0 ] || status=1
    exit $status
}

failures=0
scratch=$(mktemp -d) && cd "$scratch" || exit 99
trap finish EXIT
trap 'exit 99' HUP INT TERM

fail() {
    printf 'FAILED: %s\n' "$*"
    failures=$((failures + 1))
}

skip() {
    printf 'skipped: %s\n' "$*"
    exit 77
}

# must COMMAND...
must() {
    "$@" || fail "$*"
}

# same GOT EXPECTED
same() {
    [ "$1" = "$2" ] || fail "got '$1', expected '$2'"
}

# expect STATUS TEXT ARGUMENT...: fbscene exits with STATUS and prints TEXT, or nothing if TEXT is
# empty. Statuses 1 and 2 must come with a message on standard error, and the rest without one.
expect() {
    wanted=$1 text=$2
    shift 2
    "$FBSCENE" "$@" >stdout 2>stderr
    got=$?
    case $wanted in 1 | 2) said=stderr silent=stdout ;; *) said=stdout silent=stderr ;; esac
    if [ $got != "$wanted" ] || [ -s $silent ] || ! says $said "$text"; then
        fail "fbscene $*: expected status $wanted and '$text', got $got and: $(cat stdout stderr)"
    fi
}

says() {
    if [ -n "$2" ]; then grep -qF -e "$2" "$1"; else [ ! -s "$1" ]; fi
}

# run_classes SCRIPT CLASS...: runs the classes of a Python test in tests/, side by side.
run_classes() {
    script=$TOP_SRCDIR/tests/$1 jobs=
    shift
    for class; do
        python3 -B "$script" -v "$class" >"$class.log" 2>&1 &
        jobs="$jobs $!"
    done
    for job in $jobs; do
        must wait "$job"
    done
    cat ./*.log
}

# The pixels of a PPM, as "rrggbb rrggbb ...".
pixels() {
    tail -n +4 "$1" | od -An -v -tx1 -w3 | tr -d ' ' | xargs
}

# Holds the rest of the test to 1 GiB of address space. It fails under sanitizers and emulators,
# which need more.
cap_memory() {
    case ${CFLAGS-} in *-fsanitize=*) return 1 ;; esac
    # shellcheck disable=SC3045
    [ -z "${EMULATOR-}" ] && ulimit -v 1048576
}

# configured NAME: whether config.h defines it.
configured() {
    grep -q "^# *define $1 " "$TOP_BUILDDIR/config.h"
}

# integers BYTES FILE: the raw pixels of that size, in hexadecimal, as the program stored them.
integers() {
    if configured FBS_BIG_ENDIAN; then order=big; else order=little; fi
    od -An -v -tx"$1" --endian=$order "$2"
}

need_png() {
    configured HAVE_PNG || skip "this build has no libpng"
}

# fences LANGUAGE FILE: writes each such code block of a Markdown file to NAME-LINE.LANGUAGE.
fences() {
    awk -v language="$1" -v name="$(basename "$2" .md)" '
        /^ *```/ { close(file); file = $1 == "```" language ? name "-" NR "." language : ""; next }
        file { print >file }' "$2"
}
