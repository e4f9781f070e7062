#!/bin/sh
# Usage: same-pictures.sh NATIVE KERNELS EMULATOR FOREIGN
# The program FOREIGN, built for another machine, must choose the instruction set KERNELS, and draw
# the same bytes with it and without it as NATIVE does.
set -eu
native=$1 kernels=$2 emulator=$3 foreign=$4
here=$(dirname "$0")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

unset FBSCENE_SIMD
"$emulator" "$foreign" bench -e 'point 0 0' --size 8x8 | grep -x "simd=$kernels"

compare() {
    echo "$*"
    set -- render "$@" --size 331x203 --clock 2000-01-01T00:00:00 -o
    "$native" "$@" "$scratch/native.raw"
    for simd in scalar "$kernels"; do
        FBSCENE_SIMD=$simd "$emulator" "$foreign" "$@" "$scratch/$simd.raw"
        cmp "$scratch/native.raw" "$scratch/$simd.raw"
    done
}

for scene in "$here"/../../examples/*.scene; do
    compare "$scene"
done
for format in argb8888 xbgr8888 xrgb2101010 rgb888 bgr565 xrgb1555 rgb332 gray8 mono10; do
    compare "$here/medley.scene" --format $format
done
for rotation in 0 90 180 270; do
    compare "$here/medley.scene" --rotate $rotation
    compare "$here/medley.scene" --rotate $rotation --format rgb565
    compare "$here/medley.scene" --rotate $rotation --format rgb565 --dither off
done
