#!/bin/sh
# Every picture of pictures.txt keeps its bytes, with each instruction set that this machine has,
# and with the caches off, empty and full.
# With --record, which 'make checksums' passes, $FBSCENE fills in the checksums that are "?".
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

release=$TOP_SRCDIR/tests/release
list=$release/pictures.txt
dejavu_sans_2_37=abdc775b21b1bc470d50c97e790d276f2054b7504e56e5bd3e64f48d68582322

# The optional parts that this build has, as the list names them.
find_features() {
    ! configured HAVE_PNG || echo png
    ! configured HAVE_FRIBIDI || echo bidi
    # Other makes of libjpeg round differently.
    configured HAVE_JPEG && echo '#include <jconfig.h>' | $CC -E -dM - >macros &&
        says macros LIBJPEG_TURBO_VERSION && echo jpeg
    font=$(sed -n 's/^#define FBS_DEFAULT_FONT "\(.*\)"/\1/p' "$TOP_BUILDDIR/config.h")
    configured HAVE_FREETYPE && [ -f "$font" ] && sha256sum <"$font" | grep -q $dejavu_sans_2_37 &&
        echo dejavu
}

# The environments to draw the list in, a NAME=VALUE on each line.
find_settings() {
    # shellcheck disable=SC2086
    [ -z "${FBSCENE_TEST_SETTINGS-}" ] || { printf '%s\n' $FBSCENE_TEST_SETTINGS && return; }
    for cap in scalar sse2 avx2 avx512; do
        FBSCENE_SIMD=$cap "$FBSCENE" bench -e 'point 0 0' --size 8x8 | sed -n 's/^simd=/FBSCENE_SIMD=/p'
    done | uniq
    echo FBSCENE_CACHE=off
    [ -n "${EMULATOR-}" ] || echo "FBSCENE=$TOP_BUILDDIR/tests/release/warm"
}

# with_orientation N FILE: the JPEG with an EXIF segment that holds only that orientation.
with_orientation() {
    printf '\377\330\377\341\0\42Exif\0\0MM\0*\0\0\0\10\0\1\1\22\0\3\0\0\0\1\0%b\0\0\0\0\0\0' "\\0$(printf %o "$1")"
    tail -c +3 "$2"
}

make_inputs() {
    cp -R "$release"/scenes/* "$release"/images/* "$release/examples" . && chmod -R u+w . || exit 99
    awk -v width=643 -v height=481 -f photo.awk >photo.ppm
    awk -v width=37 -v height=23 -f photo.awk >small.ppm
    awk -v width=1 -v height=5 -f photo.awk >thin.ppm
    for n in 2 3 4 5 6 7 8; do
        with_orientation $n small.jpg >small-exif$n.jpg
        with_orientation $n photo.jpg >photo-exif$n.jpg
    done
    configured HAVE_PNG || return 0
    must "$FBSCENE" render -e 'image 0 0 "photo.ppm"' --size 643x481 -o photo.png
    must "$FBSCENE" render sprite.scene -o sprite.png
}

# little_endian FORMAT: filters raw pixels.
little_endian() {
    case $big_endian$1 in
    yes*8888 | yes*2101010) bytes=4 ;;
    yes*888) bytes=3 ;;
    yes*565 | yes*1555) bytes=2 ;;
    *) cat && return ;;
    esac
    od -An -v -tu1 -w"$bytes" | awk '{ for (i = NF; i > 0; i--) printf "%c", $i }'
}

# draw SCENE[:IMAGE] FORMAT OPTION...: sets `drawn` to the checksum.
draw() {
    scene=${1%:*} format=$2
    [ "$scene" = "$1" ] || ln -sf "${1#*:}" subject
    shift 2
    "$FBSCENE" render "$scene" --format "$format" --size 331x203 --clock 2024-02-29T10:08:42 "$@" \
        -o out.raw </dev/null 2>stderr || return
    drawn=$(little_endian "$format" <out.raw | sha256sum)
    drawn=${drawn%"${drawn#????????????????}"}
}

# lacks NEEDS: whether the build lacks one of them, which is then added to the file `lacking`.
lacks() {
    rest=$1,
    while need=${rest%%,*} rest=${rest#*,} && [ -n "$need" ]; do
        case " - $features " in *" $need "*) ;; *) echo "$need" >>lacking && return ;; esac
    done
    return 1
}

record() {
    while IFS= read -r line; do
        # shellcheck disable=SC2086
        case $line in '?'*) set -f && set -- $line && set +f ;; *) printf '%s\n' "$line" && continue ;; esac
        needs=$3
        shift 3
        if lacks "$needs" || ! draw "$@" || [ -s stderr ]; then
            fail "cannot draw $* without a warning: $(cat lacking stderr)" >&2
        fi
        printf '%s\n' "${drawn-?} ${line#* }"
    done <"$list" >recorded
    [ "$failures" = 0 ] && cat recorded >"$list"
}

# compare SETTING: prints each case that differs.
compare() (
    export "${1?}"
    while read -r checksum outlines _ picture; do
        drawn=nothing
        # shellcheck disable=SC2086
        draw $picture && [ "$drawn" = "$checksum" ] ||
            echo "$1: $picture ($outlines) drew $drawn, not $checksum $(cat stderr)"
    done <cases
)

if configured FBS_BIG_ENDIAN; then big_endian=yes; else big_endian=no; fi
features=$(find_features | xargs)
: >lacking
make_inputs
# No picture may depend on which fonts are installed.
echo "<fontconfig><cachedir>$PWD</cachedir></fontconfig>" >fonts.conf
export FONTCONFIG_FILE="$PWD/fonts.conf"
[ "${1-}" != --record ] || { record; exit; }

grep '^[^#]' "$list" | grep -E -e "${FBSCENE_TEST_CASES:-.}" >chosen
while read -r checksum outlines needs picture; do
    lacks "$needs" || echo "$checksum $outlines $needs $picture"
done <chosen >cases
settings=$(find_settings)
must test -s chosen -a -n "$settings"
for setting in $settings; do
    echo "$setting: $(wc -l <cases) pictures"
    compare "$setting" >>differences 2>&1
done

if [ -s differences ]; then
    kept=$TOP_BUILDDIR/tests/release/inputs
    rm -rf "$kept" && mkdir -p "$kept" && cp -R . "$kept"
    fail "$(cat differences)
The scenes and images are kept in $kept."
fi
[ "$failures" != 0 ] || [ ! -s lacking ] ||
    skip "the rest match, but $(wc -l <lacking) pictures need one of: $(sort -u lacking | xargs)"
