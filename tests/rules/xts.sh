#!/bin/sh
# The known-good pictures of the X Test Suite. FBSCENE_XTS_DIR is the full path of a folder with
# NAME.scene and NAME.png for each row of cases.tsv: a name, a source, how many pixels may differ.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

[ -n "${FBSCENE_XTS_DIR:-}" ] || skip "FBSCENE_XTS_DIR is not set"
need_png

cases=0
{
    read -r _
    while read -r name _ allowed; do
        status=0
        report=$("$FBSCENE" render "$FBSCENE_XTS_DIR/$name.scene" \
            --expect "$FBSCENE_XTS_DIR/$name.png" 2>&1) || status=$?
        differing=0
        if [ "$status" -eq 3 ]; then
            differing=$(echo "$report" | sed -n 's/^\(.*[^0-9]\)\{0,1\}\([0-9][0-9]*\) of .*/\2/p')
        fi
        cases=$((cases + 1))
        if { [ "$status" -eq 0 ] || [ "$status" -eq 3 ]; } && [ "$differing" -le "$allowed" ]; then
            echo "ok $name: $differing pixels differ, $allowed may"
        else
            fail "$name, where $allowed pixels may differ: $report"
        fi
    done
} <"$FBSCENE_XTS_DIR/cases.tsv"

echo "$failures of $cases cases failed"
must test "$cases" -gt 0
