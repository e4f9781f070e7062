#!/bin/sh
# Every verb of `fbscene ctl` on the memory back end, with `fbscene render` as the judge.
# shellcheck source=tests/daemon/common.sh
. "$TOP_SRCDIR/tests/daemon/common.sh"

cat >bar.scene <<'END'
size 64 48
var n 10
var ink red
var words "none"
var load 0
rect 2 2 (n) 9 fill=ink
circle 30 30 12.3 fill=#3fa7ff90
END
printf 'if load {\n%s\n}\n' "$over_limit" >>bar.scene
sed 's/circle 30/circle 20/' bar.scene >other.scene
start bar.scene
shows bar.scene

ctl 0 '' set n=40 ink=lime
shows bar.scene --set n=40 --set ink=lime
ctl 1 "no var 'nn'; did you mean 'n'" set n=5 nn=6
ctl 1 'takes a number' set ink=blue n=many
same "$(ask get n) $(ask get ink)" '40 #00ff00'
for value in '' 'a  "b" \n' "it's {n} %s" "$(printf 'two\nlines\033')" "='x'" 'größe'; do
    ctl 0 '' set "words=$value"
    same "$(ask get words)" "$value"
done
ctl 1 'limit of 64 KiB' set "words=$(printf '%70000s' x)"

ctl 0 '' draw rect 40 20 9 9 fill=white
ctl 1 "did you mean 'circle'" draw 'circel 1 2 3'
ctl 1 'limit' draw "$over_limit"
shows -e 'include "bar.scene"' -e 'rect 40 20 9 9 fill=white' --set n=40 --set ink=lime
ctl 0 '' clear
shows bar.scene --set n=40 --set ink=lime

# What cannot be loaded or drawn leaves the picture.
echo "$over_limit" >endless.scene
mkfifo pipe.scene
ctl 1 'missing.scene' load missing.scene
ctl 1 'regular file' load pipe.scene
ctl 1 'limit' load endless.scene
ctl 1 'limit' set n=1 load=1
same "$(ask get n)" 40
shows bar.scene --set n=40 --set ink=lime
ctl 0 '' release
ctl 1 'limit' set load=1
ctl 0 '' acquire

# What is printed to a closed stream must not go to the socket, which would take its number.
ctl 0 '' set words=quit
ask get words >&- 2>stderr
same "$? $(ask get words)" '1 quit'
cannot_print ctl --socket socket status
mkfifo endless
yes 'get n' >endless 2>/dev/null &
cannot_print ctl --socket socket - <endless
! configured HAVE_PNG || cannot_print ctl --socket socket screenshot -
cannot_fill ctl --socket socket screenshot

ctl 0 '' load other.scene
shows other.scene --set n=40 --set ink=lime
echo 'circel 1 2 3' >other.scene
ctl 1 'other.scene:1:1: error' reload
printf 'var n 1\nrect 0 0 (n) 5 fill=blue\n' >other.scene
ctl 0 '' reload
shows other.scene --set n=40 --size 64x48
same "$(ask status | grep -v '^frames=' | xargs)" \
    "state=showing pid=$daemon scene=$(pwd -P)/other.scene backend=memory output=memory 64x48 xrgb8888"

ctl 0 '' release
ctl 0 '' set n=7
ctl 0 'state=released' status
shows other.scene --set n=7 --size 64x48
ctl 0 '' acquire
ctl 0 'state=showing' status
shows other.scene --set n=7 --size 64x48

ctl 0 '' blank on
frames=$(ask status | grep '^frames=')
ctl 0 '' set n=9
ctl 0 'blank=on' status
ctl 0 "$frames" status
shows other.scene --set n=9 --size 64x48
ctl 0 '' blank off
same "$(ask status | grep -c -e '^blank=' -e "^$frames$")" 0
shows other.scene --set n=9 --size 64x48
ctl 2 'on or off' blank
ctl 2 "expected on or off, not 'yes'" blank yes

ctl 0 '' screenshot named.ppm MEMORY
expect 0 '0 of' render other.scene --set n=9 --size 64x48 --expect named.ppm
ctl 1 "there is no output 'HDMI-A-1'" screenshot absent.ppm HDMI-A-1
must test ! -e absent.ppm

printf '# a comment\n\nset n=3\nset m=1\nset n="4"\nget n\nscreenshot piped.ppm\nget n' >script
ask - <script >stdout 2>stderr
same "$? $(xargs <stdout) $(grep -c . stderr)" '1 4 4 1'
must test -s piped.ppm
printf 'get \0\nset words=%70000s' x >script
ctl 1 'limit of 64 KiB' - <script
must says stderr 'NUL'
ctl 1 'cannot read standard input' - <&-

ctl 2 'no verb'
ctl 2 "did you mean 'status'" stats
ctl 2 'expected NAME=VALUE' set n
ctl 2 'one FILE' screenshot
ctl 2 '.png, .ppm or .raw' screenshot shot.gif
ctl 2 'for quit' status --keep
ctl 0 '' quit --keep
must wait "$daemon"
must test ! -e socket
ctl 1 'no daemon listens' status

# Screenshots are upright, and in the display's format.
for turn in 0 90; do
    start bar.scene --format rgb565 --rotate $turn
    shows bar.scene --format rgb565
    ctl 0 '' screenshot shot.raw
    expect 0 '' render bar.scene --format rgb565 -o wanted.raw
    must cmp shot.raw wanted.raw
    if configured HAVE_PNG; then
        ctl 0 '' screenshot shot.png
        must "$FBSCENE" render bar.scene --format rgb565 --expect shot.png
    fi
    stop
done
