#!/bin/sh
# check reports every error of every scene, each with its place.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

echo 'circle 10 10 5' >good.scene
printf 'circel 10 10 5\nline 0 0 1 1\nrect 0 0 1 1 fill=rde\n' >bad.scene

expect 0 '' check good.scene good.scene
expect 0 '' check - <good.scene
expect 1 'bad.scene:1:1: error:' check bad.scene missing.scene good.scene
must says stderr "'circle'"
must says stderr 'bad.scene:3:19: error:'
must says stderr 'missing.scene'
same "$(grep -c '\^' stderr)" 2
expect 1 '-e:2:1: error:' check -e 'point 0 0' -e 'nonsense'
expect 1 '<stdin>:1:1: error:' check - <bad.scene
expect 1 '16384' check -e 'size 20000 10'

: >empty.scene
"$FBSCENE" check empty.scene 2>said || fail 'an empty scene is refused'
must says said 'empty.scene is empty'
expect 0 '' check -e 'include "empty.scene"'

# A name that no target has is a likely slip, unless some target's name is computed.
printf '%s\n' 'var n 0' 'on tap "nxet" set n pressed("back")' 'point 1 1 tap="next"' >taps.scene
must "$FBSCENE" check taps.scene 2>warnings
must says warnings "taps.scene:2:8: no target is called 'nxet' (did you mean 'next'?)"
must says warnings "taps.scene:2:29: no target is called 'back';"
echo 'point 1 1 tap="{n}"' >>taps.scene
expect 0 '' check taps.scene

printf 'P6 1 1 255 abc' | tee on.ppm >off.ppm
printf 'var n 0\nimage 0 0 (n ? "on.ppm" : "off.ppm")\n' >choice.scene
for n in 0 1; do
    same "$("$FBSCENE" check --files --set n=$n choice.scene | grep ppm | sort | xargs)" 'off.ppm on.ppm'
done
