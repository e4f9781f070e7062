#!/bin/sh
# Every machine draws the pictures of checksums.txt, with its best kernels and with the scalar ones.
# With --rewrite, which 'make checksums' passes, the file is given what is drawn today.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

list=$TOP_SRCDIR/tests/cross/checksums.txt

# describe SCENE FORMAT OPTION...: prints the picture in a form that has no byte order.
describe() {
    scene=$TOP_SRCDIR/$1 format=$2
    shift 2
    set -- render "$scene" --format "$format" --size 331x203 --clock 2024-02-29T10:08:42 "$@" -o
    case $format in
    *8888 | *2101010) "$FBSCENE" "$@" out.raw && integers 4 out.raw ;;
    *888) "$FBSCENE" "$@" out.ppm && cat out.ppm ;;
    *565 | *1555) "$FBSCENE" "$@" out.raw && integers 2 out.raw ;;
    *) "$FBSCENE" "$@" out.raw && cat out.raw ;;
    esac
}

redraw() {
    while read -r _ picture; do
        # shellcheck disable=SC2086
        describe $picture >description </dev/null || fail "cannot draw $picture" >&2
        echo "$(sha256sum <description | cut -c -16) $picture"
    done <"$list" >drawn
}

unset FBSCENE_SIMD
redraw
[ "$failures" = 0 ] || exit
[ "${1-}" != --rewrite ] || cat drawn >"$list"
must test -s drawn
must diff "$list" drawn

export FBSCENE_SIMD=scalar
redraw
must diff "$list" drawn
