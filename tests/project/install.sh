#!/bin/sh
# An installed copy works by itself, and the documents' programs build against it.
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

# builds_and_draws FLAGS: the README's program opens a display, so only the device tests run it.
builds_and_draws() {
    rm -f example label.png
    # shellcheck disable=SC2086
    must $CC $CFLAGS -Wall -Werror README-*.c -o shows $1
    # shellcheck disable=SC2086
    must $CC $CFLAGS -Wall -Werror "$(grep -l label.png library-*.c)" -o example $1
    must env LD_LIBRARY_PATH="$libdir" ./example
    must "$FBSCENE" render label.scene --expect label.png >stdout 2>stderr
}

cat >label.scene <<'EOF'
size 200 100
style size=32
layer shadow=0,4,6 shadowcolor=#3fa7ff {
  rect 20 20 (textwidth("Ready") + 20) (textheight("Ready") + 20) radius=8 fill=white
  text 30 30 "Ready" valign=top fill=black
}
EOF

same "$(flags --modversion)" "$VERSION"
fences c "$TOP_SRCDIR/README.md"
fences c "$TOP_SRCDIR/docs/library.md"
[ ! -e "$libdir/libfbscene.so" ] || builds_and_draws "$(flags --cflags --libs)"
if configured FBS_LAZY_LOADING && [ -e "$libdir/libfbscene.so" ]; then
    same "$(readelf --dynamic "$libdir/libfbscene.so" | grep -e libdrm -e libevdev)" ''
fi
if [ -e "$libdir/libfbscene.a" ]; then
    rm -f "$libdir"/libfbscene.so*
    builds_and_draws "$(flags --static --cflags --libs)"
fi
