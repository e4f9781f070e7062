#!/bin/sh
# An installed copy works by itself, and the README's program builds against it.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

need_png

root=$scratch/root
MAKEFLAGS='' must "$MAKE" -s -C "$TOP_BUILDDIR" install DESTDIR="$root"
FBSCENE=$(find "$root" -type f -path '*/bin/fbscene')
pc=$(find "$root" -name fbscene.pc)
libdir=$(dirname "$(find "$root" -name libfbscene.la)")

for source in "$TOP_SRCDIR"/examples/*.scene; do
    expect 0 '' render "$(find "$root" -name "${source##*/}")" --size 64x48 -o example.png
done
same "$(find "$root" -name '*.h' -printf '%f\n' | sort)" "$(ls "$TOP_SRCDIR/include/fbscene")"

flags() {
    PKG_CONFIG_PATH=${pc%/*} PKG_CONFIG_SYSROOT_DIR=$root PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 \
        PKG_CONFIG_ALLOW_SYSTEM_LIBS=1 pkg-config "$@" fbscene
}

# builds_and_draws FLAGS
builds_and_draws() {
    rm -f example disc.png
    # shellcheck disable=SC2086
    must $CC $CFLAGS -Wall -Werror README-*.c -o example $1
    must env LD_LIBRARY_PATH="$libdir" ./example
    expect 0 '0 of' render -e 'size 200 200' -e 'circle 100 100 80 fill=#3fa7ff' --expect disc.png
}

same "$(flags --modversion)" "$VERSION"
fences c "$TOP_SRCDIR/README.md"
[ ! -e "$libdir/libfbscene.so" ] || builds_and_draws "$(flags --cflags --libs)"
if [ -e "$libdir/libfbscene.a" ]; then
    rm -f "$libdir"/libfbscene.so*
    builds_and_draws "$(flags --static --cflags --libs)"
fi
