#!/bin/sh
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

command -v python3 >/dev/null || skip "there is no python3"

run_classes daemon/clients.py Idle Clock Crowd Keeping Working
