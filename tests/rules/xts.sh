#!/bin/sh
# The known-good pictures of the X Test Suite. FBSCENE_XTS_DIR names a folder that holds NAME.scene
# and NAME.png for each row of cases.tsv: a name, a source, and how many pixels may differ.
set -eu

skip() {
    echo "skipped: $1"
    exit 77
}

[ -n "${FBSCENE_XTS_DIR:-}" ] || skip "FBSCENE_XTS_DIR is not set"

cases=0
failures=0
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
            echo "FAILED $name, where $allowed pixels may differ: $report"
            failures=$((failures + 1))
        fi
    done
} <"$FBSCENE_XTS_DIR/cases.tsv"

echo "$failures of $cases cases failed"
[ "$cases" -gt 0 ] && [ "$failures" -eq 0 ]
