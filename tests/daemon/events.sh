#!/bin/sh
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

command -v python3 >/dev/null || skip "there is no python3"
must python3 -B "$TOP_SRCDIR/tests/daemon/events.py" -v
