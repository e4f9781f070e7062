#!/bin/sh
# What bench prints. No time is judged.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

export FBSCENE_SIMD=scalar
expect 0 'size=32x16' bench -e 'circle 8 8 6 fill=red' --size 32x16 --format rgb565 --threads 1
must says stdout 'format=rgb565'
must says stdout 'simd=scalar'
must test "$(sed -n 's/^frames=//p' stdout)" -ge 3
same "$(tail -n 1 stdout | sed 's/[0-9][0-9]*/N/g')" 'median_ms=N.N'
must grep -q '^first_frame_ms=[0-9]' stdout
# Dividing by zero earns a warning, which shows that a frame had that time.
"$FBSCENE" bench --size 8x8 --time 4 -e 'point (1 / (round(t * 60) - 243)) 0' >stdout 2>stderr
must says stderr 'the statement is skipped'
expect 0 median_ms bench --size 8x8 --time 4 -e 'point (1 / (round(t * 60) - 239)) 0'
expect 1 'error:' bench -e 'circle 8'
