#!/bin/sh
# show --state keeps values across a restart, whatever has become of the file.
# shellcheck source=tests/daemon/common.sh
. "$TOP_SRCDIR/tests/daemon/common.sh"

cat >a.scene <<END
size 32 8
var n 1 ease=1000
var s ""
var ink red
var list [] keep=3
var heavy 0
rect 0 0 n 8 fill=ink
if heavy { $over_limit }
END
text=$(printf 'a "b"=\\ \n\tc é')

start a.scene --state state
must test ! -e state
ctl 0 '' set n=5
eventually says state 'set n=5'
ctl 0 '' set n=7 "s=$text" ink=blue
stop
same "$(cat log)" ''

# What is restored does not ease, and the command line comes first.
start a.scene --state state --set ink=lime
same "$(ask get s)" "$text"
shows a.scene --set n=7 --set ink=lime
ctl 0 '' set n=8
kill "$daemon"
must wait "$daemon"
must says state 'set n=8'

# Each write makes a new file. There is one at once, and at most one more in five seconds.
start a.scene --state state
began=$(date +%s)
for n in $(seq 10 50); do
    ctl 0 '' set n="$n"
    cat state
done | grep 'set n=' | sort -u >versions
must test "$(wc -l <versions)" -le $((3 + ($(date +%s) - began) / 5))
stop
must says state 'set n=50'

if configured HAVE_JANSSON; then
    start a.scene --state state --set 'list=[1,2.5]'
    ctl 0 '' set n=2
    stop
    start a.scene --state state
    same "$(ask get list | tr -d ' ')" '[1,2.5]'
    stop

    # Defaults are written out, so a saved list can be over the limit of a JSON file.
    printf 'record row name="%01000d"\nvar rows [] of=row\n' 0 >rows.scene
    echo "{\"rows\": [$(seq 4999 | sed 's/.*/{},/') {}]}" >rows.json
    start rows.scene --state rows
    ctl 0 '' set --json rows.json
    stop
    start rows.scene --state rows
    same "$(ask get rows | tr -cd '{' | wc -c)" 5000
    stop
fi

printf 'set gone=1\nset ink=7\n\0\0\nset s="open\nset n=3\nset n=44' >state
start a.scene --state state
same "$(ask get n)" 3
same "$(grep -c . log)" 1
must says log "state:1: the scene has no var 'gone'"
stop

# As Notepad saves it.
printf '\357\273\277set n=5\r\n' >state
start a.scene --state state
same "$(ask get n)" 5
must says log ''
stop

echo 'set heavy=1' >state
start a.scene --state state
must says log 'starting without the values in state'
same "$(ask get heavy)" 0
stop

cap_memory
must truncate -s 65M state
start a.scene --state state
must says log 'over the limit of 64 MiB'
stop

start a.scene --state missing/state
ctl 0 '' set n=2
eventually says log 'the values are not saved'
mkdir missing
stop
must says missing/state 'set n=2'

expect 1 'is not a regular file' show a.scene --backend memory --socket socket --state missing
