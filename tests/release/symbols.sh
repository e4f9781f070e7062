#!/bin/sh
# The shared library keeps its name, and each released symbol in its version node.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

released=$TOP_SRCDIR/tests/release/symbols.txt
library=$TOP_BUILDDIR/.libs/libfbscene.so

while IFS=@ read -r name _; do
    must says "$TOP_SRCDIR/tests/release/program.c" "$name("
done <"$released"

[ -e "$library" ] || skip "this build has no shared library"
readelf --wide --dynamic --dyn-syms "$library" >elf
must says elf 'soname: [libfbscene.so.0]'
awk '$7 != "UND" { sub(/@@/, "@", $8); print $8 }' elf | sort >exported
same "$(sort "$released" | comm -23 - exported)" ''
