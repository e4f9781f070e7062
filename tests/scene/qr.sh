#!/bin/sh
# zbarimg reads what `qr` draws, and its modules are whole pixels.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

if ! configured HAVE_QRENCODE; then
    expect 1 'QR codes need libqrencode' check -e 'qr 0 0 64 "a"'
    skip "this build has no libqrencode"
fi

# 21 modules and a quiet zone of 4 on each side, so 2 pixels a module, from pixel 8.
expect 0 '' render --size 58x58 -e 'qr 0 0 58 "a"' -o plain.ppm
same "$(pixels plain.ppm | tr ' ' '\n' | sort -u | xargs)" '000000 ffffff'
same "$(pixels plain.ppm | tr ' ' '\n' | grep -n -m 1 000000)" "$((8 * 58 + 9)):000000"
expect 0 '' render --size 58x58 -e 'size 29 29' -e 'qr 0 0 29 "a"' -o scaled.ppm
must cmp plain.ppm scaled.ppm
expect 0 '' render --size 58x58 -e 'qr -0.2 -0.2 58.7 "a" stroke=red' -o shifted.ppm
must cmp plain.ppm shifted.ppm

expect 0 '' render --size 1x1 -e 'qr 0 0 58 ""' -o empty.ppm
same "$(pixels empty.ppm)" 000000
expect 1 'needs at least 29 pixels a side' check -e 'qr 0 0 28 "a"'
longest=$(printf '%2953s' '' | tr ' ' a)
expect 0 '' check -e "qr 0 0 400 \"$longest\""
expect 1 'over the limit of 2953 bytes' check -e "qr 0 0 400 \"${longest}a\""

command -v zbarimg >/dev/null || skip "the rest needs zbarimg"

# reads TEXT STATEMENT OPTION...
reads() {
    wanted_text=$1 statement=$2
    shift 2
    expect 0 '' render -e 'var s ""' -e "$statement" --set "s=$wanted_text" "$@" -o code.ppm
    same "$(zbarimg --quiet --raw --nodbus code.ppm)" "$wanted_text"
}

reads 'http://10.0.0.7/' 'qr 32 0 64 "{s}"' --size 128x64 --format mono10
reads 'https://example.org/setup' 'qr 0 0 64 s' --size 128x64 --format mono10
reads 'WIFI:T:WPA;S:guests;P:a long pass phrase;;' 'qr 10.3 7.6 150 s' --size 200x200
reads 'turned' 'group translate=100,10 rotate=30 { qr 0 0 120 s }' --size 240x200
