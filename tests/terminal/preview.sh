#!/bin/sh
# `show --backend terminal`, on pseudo-terminals of the test's own.
# shellcheck source=tests/cli/common.sh
. "$TOP_SRCDIR/tests/cli/common.sh"

expect 1 'which is not a terminal' show --backend terminal --socket socket -e 'point 0 0'
expect 2 'cannot --daemonize' show --backend terminal --daemonize -e 'point 0 0'
expect 2 'terminal takes --size' show --backend terminal --mode 640x480 -e 'point 0 0'

python3 -c 'import os; os.openpty()' || skip "there is no python3, or no pseudo-terminal"

run_classes terminal/preview.py Pictures Input Lag Leaving
