#!/bin/sh
# Lists, records and JSON, as they are set, pushed, printed, watched and reloaded.
# shellcheck source=tests/daemon/common.sh
. "$TOP_SRCDIR/tests/daemon/common.sh"

cat >board.scene <<'END'
size 64 48
record train to="?" late=0 ink=red
var trains [] of=train
var cpu [] keep=3
var many []
var title "none"
var n 5
plot 0 0 64 48 cpu range=0,10
END
printf 'if (sum(cpu) == 99) {\n%s\n}\n' "$over_limit" >>board.scene
echo '{"n": 1}' >in.json

if ! configured HAVE_JANSSON; then
    expect 1 'JSON needs Jansson' check board.scene --json in.json
    skip "this build has no Jansson"
fi

# takes NAME VALUE: in.json is accepted, and gives the var that value.
takes() {
    ctl 0 '' set --json in.json
    same "$(ask get "$1")" "$2"
}

# reads JSON NAME VALUE
reads() {
    printf '%s' "$1" >in.json
    takes "$2" "$3"
}

# refuses JSON TEXT: both the daemon and `check` say so.
refuses() {
    printf '%s' "$1" >in.json
    ctl 1 "$2" set --json in.json
    expect 1 "$2" check board.scene --json in.json
}

has() {
    [ "$(ask get "$1")" = "$2" ]
}

copies() {
    yes "$2" | head -n "$1" | tr -d '\n'
}

cap_memory
start board.scene
ctl 0 '' set 'cpu=[1, 2]' 'trains=[{"to": "A \"b\"\n", "late": true, "more": {}}]'
same "$(ask get trains)" '[{"to":"A \"b\"\n","late":1,"ink":"#ff0000"}]'
ctl 0 '' push cpu=3 cpu=4 'trains={"ink": "lime"}'
same "$(ask get cpu)" '[2,3,4]'
shows board.scene --set 'cpu=[9,2,3,4]'
before=$(ask get trains)
ctl 0 '' set "trains=$before"

# All or nothing.
ctl 1 'takes a number' push cpu=5 'trains={}' cpu=x
ctl 1 'is a number; use set' push cpu=5 n=1
ctl 1 'limit' push cpu=92
ctl 1 'cpu[1]: expected a number, not an array' set n=1 'cpu=[1,[2]]'
ctl 1 'invalid JSON' set cpu=1,2
refuses '{"trains": [], "n": "x"}' "in.json:1:21: error: n: expected a number, not 'x'"
refuses '{"trains": [], "cpu": [99]}' 'limit'
ctl 1 'takes a number' set --json - n=x <<'END'
{"trains": []}
END
ctl 0 '' push cpu=5
same "$(ask get cpu) $(ask get n) $(ask get trains)" "[3,4,5] 5 $before"

# JSON as people get it.
reads '{"n": 1, "other": [1e999], "n": " 2.5"}' n 2.5
reads '{"n": null}' n 5
reads '{"title": 0.25}' title 0.25
for digits in 1.10 10.0 0.00001 -0.000012 0.0001 123456789.125; do
    reads "{\"title\": $digits}" title $digits
done
reads '{"n": 2.50}' n 2.5
reads '{"title": 123456789012345678901234567890}' title 123456789012345678901234567890
reads '{"n": 100000000000000000000}' n 1e+20
reads '{"\u0000": 0, "title": "a\u0000\ud83d.\ude00\ud83d\ude00\\u0000"}' title 'a��.�😀\u0000'
reads '{"trains": [null, {"to": null}], "cpu": [false, null]}' cpu '[0,0]'
printf '\357\273\277{\r\n"n": 3\r\n}\r\n' >in.json
takes n 3
printf '\377\376{\0"\0n\0"\0:\0004\0}\0' >in.json
takes n 4
printf '{"n": 5}\r\n\032' >in.json
takes n 5
printf '{\0"\0n\0"\0:\0006\0}\0\0\0' >in.json
takes n 6
printf '{"title": "Z\374rich"}\0\0' >in.json
takes title Zürich
printf '{"title": "K\366ln"}' >in.json
takes title Köln
refuses '[{"n": 1}]' 'the top level is an array'
refuses '<!DOCTYPE html><title>502</title>' 'this is HTML'
refuses '' 'it is empty'
refuses '{"n": 1e999}' "expected a number, not '1e999'"
refuses '{"a": 1e1, "b": 1e1, "n": x}' 'in.json:1:27: error: invalid JSON'
refuses '{"n": 1' 'invalid JSON'
refuses '{"trains": [{"ink": "oragne"}]}' "did you mean 'orange'?"
refuses '{"x": {"trains": 1}, "trains": [{"to": "],"},
  {"late": 1, "late": []}]}' 'in.json:2:23: error: trains[1].late: expected a number, not an array'
same "$(tail -n 1 stderr)" '                      ^'

# Limits.
reads "{\"n\": 6, \"x\": $(copies 63 '[')$(copies 63 ']')}" n 6
refuses "{\"x\": $(copies 64 '[')$(copies 64 ']')}" 'over the limit of 64'
reads "{\"n\": 7}$(copies $((4194304 - 8)) ' ')" n 7
refuses "{\"n\": 7}$(copies $((4194304 - 7)) ' ')" 'over the limit of 4 MiB'
reads "{\"many\": [$(copies 99999 1,)1]}" many "[$(copies 99999 1,)1]"
ctl 1 'limit of 100,000 items' push many=1
refuses "{\"many\": [$(copies 100000 1,)1]}" 'many: the list is over the limit of 100,000 items'
echo "var long [$(copies 100000 1,)1]" >limit.scene
expect 1 'limit of 100,000 items' check limit.scene
seq 4097 | sed 's/.*/record r& a=0/' >limit.scene
expect 1 'limit of 4096 types' check limit.scene
{ echo 'let r0 0' && seq 65 | awk '{ print "record r" $1 " a=r" $1 - 1 }'; } >limit.scene
expect 1 'nesting of records and lists is over the limit of 64' check limit.scene
{ echo 'let r0 0' && seq 40 | awk '{ print "record r" $1 " a=r" $1 - 1 " b=r" $1 - 1 }'; } >limit.scene
expect 1 'limit of 128 MiB' check limit.scene

# A part that went missing is noticed.
ctl 1 '1 bytes have been uploaded' - <<'END'
upload 0 {
commit 2 name
END

{ seq 5000 | sed 's/^/push cpu=/' && echo 'set --json n.json title=both'; } >verbs
echo '{"n": 8, "trains": [{"to": "A", "late": 2}]}' >n.json
ctl 0 '' - <verbs
same "$(ask get cpu) $(ask get n) $(ask get title)" '[4998,4999,5000] 8 both'

ctl 1 'a list is set whole' set 'cpu[0]=1'

# A reload goes by the names of fields, and drops what no longer suits.
sed -i 's/^record.*/record train gate=1 late="no" to=""/; s/keep=3/keep=2/; s/^var many.*/var many ["a"]/' board.scene
ctl 0 '' reload
same "$(ask get trains) $(ask get cpu) $(ask get many)" '[{"gate":1,"late":"no","to":"A"}] [4999,5000] ["a"]'

"$FBSCENE" ctl --socket socket set --json followed.json --watch 2>follower.log &
follower=$!
echo '{"n": 9}' >followed.json
eventually has n 9
echo '{"n": 10}' >new.json && mv new.json followed.json
eventually has n 10
stop
wait $follower
same $? 1
must says follower.log 'the daemon is gone'

start -e 'var n 0' -e 'var m 0' --json followed.json --set m=1 --watch
must has n 10
echo '<html>' >followed.json
eventually says log 'keeping the last values'
ctl 0 'error=followed.json: this is HTML' status
echo '{"n": 11}' >new.json && mv new.json followed.json
eventually has n 11
must has m 1
stop

expect 2 'cannot both be standard input' render - --json - -o out.ppm
expect 2 'only once' check board.scene --json a --json b
expect 2 'is for set' ctl --socket socket get n --json a
expect 1 'cannot read missing.json' check board.scene --json missing.json
