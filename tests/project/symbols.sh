#!/bin/sh
# The shared library exports just what the headers declare; the static one, only fbs_ names.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

library=$TOP_BUILDDIR/.libs/libfbscene

if [ -e "$library.so" ]; then
    cat "$TOP_SRCDIR"/include/fbscene/*.h | grep -v '^#' | tr '\n' ' ' |
        grep -o 'FBS_API [^(;]*(' | sed 's/.*[ *]\([a-z0-9_]*\)($/\1/' | sort >declared
    $NM -D --defined-only "$library.so" | awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort >exported
    must says exported fbs_version
    must diff declared exported
fi

if [ -e "$library.a" ]; then
    $NM -g --defined-only "$library.a" | awk 'NF == 3 { print $3 }' >defined
    must says defined fbs_version
    # Names that start with two underscores are the compiler's own.
    same "$(grep -v -e '^fbs_' -e '^__' defined)" ''
fi
must test -e exported -o -e defined
