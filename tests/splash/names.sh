#!/bin/sh
# What psplash, psplash-write and fbsplash do before they need a screen. tests/qemu has the rest.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

export PSPLASH_FIFO_DIR="$scratch"
for name in psplash psplash-write fbsplash; do
    ln -s "$FBSCENE" $name
done

FBSCENE=./psplash
expect 0 'Usage: psplash [' --help
expect 2 '0|90|180|270' -a 45
expect 2 "Try 'psplash --help'" --bogus
# No kernel has so many framebuffers. To get that far, the built-in scene must be sound.
expect 1 /dev/fb9999 -f 9999
must test ! -e psplash_fifo

FBSCENE=./psplash-write
expect 0 'Usage: psplash-write COMMAND' --help
expect 2 'one argument'
expect 2 'one argument' PROGRESS 50
expect 255 '' QUIT
mkfifo psplash_fifo
expect 255 '' QUIT
exec 3<>psplash_fifo
expect 0 '' 'MSG -n'
expect 1 'at most 4095' "$(printf %4096s a)"
echo >&3
same "$(head -n 1 <&3 | tr '\0' @)" 'MSG -n@'
mv psplash_fifo elsewhere
ln -s elsewhere psplash_fifo
expect 1 'symbolic link' QUIT
rm psplash_fifo
: >psplash_fifo
expect 1 'not a FIFO' QUIT
must test ! -s psplash_fifo

# Should a check be missed, the device is still not one of this machine's.
FBSCENE=./fbsplash
echo BAR_COLOR=1 >bad.ini
echo text >bad.ppm.gz
expect 0 'Usage: fbsplash -s' --help
expect 2 'name one with -s' -d absent
expect 2 '-s needs a value' -d absent -cs
expect 2 "unknown option '-x'" -d absent -x
expect 2 'only one of' -d absent -s - -f -
expect 1 "bad.ini:1: unknown key 'BAR_COLOR'" -dabsent -cs a.ppm -ibad.ini
expect 1 'cannot read no.ini' -d absent -s a.ppm -i no.ini
expect 1 'zcat failed' -d absent -s bad.ppm.gz
expect 1 'cannot read no.ppm.gz' -d absent -s no.ppm.gz

# To get as far as the device, the picture must be unpacked and the bar's scene sound.
printf 'P6 1 1 255 abc' | gzip >a.ppm.gz
printf 'BAR_WIDTH=9\nBAR_HEIGHT=5\n' >bar.ini
mkfifo fifo
./fbsplash -d absent -c -s a.ppm.gz -i - -f fifo <bar.ini >stdout 2>stderr
same "$? $(cat stdout)" "$(printf '1 \033[?25l\033[?25h')"
must says stderr absent
