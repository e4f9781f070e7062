#!/bin/sh
# Usage: run.sh FILE.scene
# Runs one language test; see README.md. By hand, start it in the build folder.
here=$(cd "$(dirname "$0")" && pwd)
if [ $# != 1 ] || [ ! -f "$1" ]; then
    echo "Usage: $0 FILE.scene" >&2
    exit 99
fi
TEST_FOLDER=$(cd "$(dirname "$1")" && pwd) TEST_NAME=$1
: "${TOP_SRCDIR:=$here/../..}" "${TOP_BUILDDIR:=$PWD}" "${FBSCENE:=$TOP_BUILDDIR/fbscene}"
case $FBSCENE in /*) ;; */*) FBSCENE=$PWD/$FBSCENE ;; esac
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

export FBSCENE TOP_BUILDDIR TEST_FOLDER TEST_NAME
SCRATCH=$scratch awk -f "$here/run.awk" <"$TEST_FOLDER/${1##*/}"
