#!/bin/sh
# The scene tests pass in Turkish, which has a decimal comma and whose "I" is not the capital of "i".
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

program=$TOP_BUILDDIR/tests/scene/test-scene
[ -z "$EMULATOR" ] || skip "this machine's locales do not suit an emulated one"
$NM "$program" | grep -q GLIBC || skip "it needs glibc's locales"
localedef -i tr_TR -f ISO-8859-9 "$scratch/tr_TR" || skip "the sources of locales are missing"

unset LC_ALL
export LOCPATH="$scratch" LANG=C LC_CTYPE=tr_TR LC_NUMERIC=tr_TR LC_COLLATE=tr_TR
"$program" >said || fail "$(cat said)"
must says said 'numbers here look like 0,5'
