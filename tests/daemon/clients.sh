#!/bin/sh
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

command -v python3 >/dev/null || skip "there is no python3"

jobs=
for class in Idle Clock Crowd Keeping Working; do
    python3 -B "$TOP_SRCDIR/tests/daemon/clients.py" -v $class >$class.log 2>&1 &
    jobs="$jobs $!"
done
for job in $jobs; do
    must wait "$job"
done
cat ./*.log
