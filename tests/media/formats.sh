#!/bin/sh
# Runs formats.py with a Python that has Pillow.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

for name in PNG JPEG WEBP GIF LCMS; do
    configured HAVE_$name || skip "this build has no $name library"
done
for python in python3 /usr/bin/python3; do
    if $python -c 'from PIL import _imagingcms, _webp' 2>/dev/null; then
        must $python -B "$TOP_SRCDIR/tests/media/formats.py"
        exit
    fi
done
skip "it needs Python with Pillow"
