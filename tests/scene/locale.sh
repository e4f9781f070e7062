#!/bin/sh
# The scene and language tests pass in Turkish, which has a decimal comma and whose "I" is not the
# capital of "i".
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

configured HAVE_CMOCKA || skip "this build has no cmocka"

program=$TOP_BUILDDIR/tests/scene/test-scene
[ -z "$EMULATOR" ] || skip "this machine's locales do not suit an emulated one"
$NM "$program" | grep -q GLIBC || skip "it needs glibc's locales"
localedef -i tr_TR -f ISO-8859-9 "$scratch/tr_TR" || skip "the sources of locales are missing"

export LOCPATH="$scratch" FBSCENE_TEST_LOCALE=tr_TR
"$program" >said 2>&1 || fail "$(cat said)"

FBSCENE=$TOP_BUILDDIR/tests/scene/fbscene-in-locale
for scene in "$TOP_SRCDIR"/tests/language/*/*.scene; do
    "$TOP_SRCDIR/tests/language/run.sh" "$scene" || [ $? = 77 ] || fail "$scene"
done

# Both programs do take up the locale, since they refuse one with a decimal point.
for each in "$program" "$FBSCENE"; do
    FBSCENE_TEST_LOCALE=C "$each" >said 2>&1
    must says said 'no decimal comma'
done
