#!/bin/sh
# Each limit is refused by name, within 1 GiB of memory. The daemon's own are in tests/daemon.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

[ -z "${EMULATOR-}" ] || skip "an emulator needs more address space than the cap"
case ${CFLAGS-} in *-fsanitize=*) skip "sanitizers need more address space than the cap" ;; esac
# shellcheck disable=SC3045
ulimit -v 1048576 || skip "this shell cannot cap memory"

# refused LIMIT STATEMENT...
refused() {
    limit=$1
    shift
    printf '%s\n' "$@" >limit.scene
    expect 1 "over the limit of $limit" render limit.scene -o out.raw
    must [ ! -e out.raw ]
}

# times_over COUNT TEXT
times_over() {
    yes "$2" | head -n "$1"
}

must truncate -s 257M large.scene
expect 1 'over the limit of 256 MiB' check large.scene
must truncate -s 256M large.scene
refused '256 MiB' 'include "large.scene"'

refused 64 "$(times_over 65 'group {')" "$(times_over 65 '}')"
refused 64 "point 0 $({ times_over 70 '(' && echo 1 && times_over 70 ')'; } | tr -d '\n')"
refused '16 deep' 'include "limit.scene"'
refused '4 million shapes' 'repeat i 1000001 {' "$(times_over 4 'point -9 -9')" '}'
refused '50 million evaluation steps' 'repeat i 1e9 {' '}'
refused '50 million evaluation steps' 'line 0 0 600 400 width=2 dash=1e-6'
refused '16384 pixels a side' 'size 16385 1'

echo 'P6 8193 8193 255' >large.ppm
refused '64 megapixels' 'image 0 0 "large.ppm"'
