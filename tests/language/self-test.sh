#!/bin/sh
# The runner passes what is right, and fails each kind of expectation that is wrong. No test
# is left out of the list that it is given.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

# ends STATUS TEXT LINE...: a test of those lines exits with STATUS and prints TEXT.
ends() {
    wanted=$1 text=$2
    shift 2
    printf '%s\n' '# @options --size 2x1' "$@" >test.scene
    "$TOP_SRCDIR/tests/language/run.sh" test.scene >said 2>&1
    got=$?
    if [ $got != "$wanted" ] || ! says said "$text"; then
        fail "$*: expected status $wanted and '$text', got $got and: $(cat said)"
    fi
}

point='point 0 0' black='# @pixel 1 0 000000' hint="# @hint did you mean 'point'?"

ends 1 'test.scene:1: nothing is expected' "$point"
ends 1 'test.scene:4: nothing is expected' '# @case' "$black" '# @case' "$point"
for directive in 'pixle 0 0 000000' 'pixel 0 0 black' 'error 1' 'hint x' 'key r=red' same row; do
    ends 1 "directive: @$directive" "$black" "# @$directive"
done

ends 0 '' 'pont 0 0 # @error 1 unknown statement' "$hint"
ends 1 'test.scene:2: expected error at 2:2' 'pont 0 0 # @error 2 unknown' "$hint"
ends 1 'test.scene:2: got error at 2:1' 'pont 0 0' "$point # @error 1 unknown" "$hint"
ends 1 'expected error at 2:1: other' 'pont 0 0 # @error 1 other' "$hint"
ends 1 'expected warning' 'pont 0 0 # @warning 1 unknown' "$hint"
ends 1 '(hint: line)' 'pont 0 0 # @error 1 unknown' '# @hint line'
ends 1 '(hint: did you' 'pont 0 0 # @error 1 unknown'
ends 1 'expected error' 'point 0' '# @error 8 takes' '# @error 8 takes'
ends 1 'expected exit status 1, got 0' "$point # @error 1 unknown"
ends 1 'has no pixels' 'point 0' '# @error 8 takes' "$black"
ends 0 '' '# @options --set n=1' "$point # @error - --set"
ends 1 'expected exit status 1, got 2' '# @options --nonsense' '# @error - unknown option'

ends 0 '' 'point (1/0) 0 # @warning 1 skipped'
ends 1 'got warning at 2:1' 'point (1/0) 0' "$black"
ends 1 'expected warning at 2:1' "$point # @warning 1 skipped"

ends 1 'expected fffffe at 0 0, got ffffff' "$point # @pixel 0 0 fffffe"
ends 1 'got 000000' '# @pixel 0 0 00e000'
ends 1 'got no such pixel' '# @pixel 2 0 000000'
ends 0 '' "$point" '# @key W=ffffff' '# @row W.'
ends 1 'expected the row .W, got W.' "$point" '# @key W=ffffff' '# @row .W'
ends 1 'got ?.' "$point" '# @row ?.'
ends 1 'expected 1 rows, got 2' '# @options --size 2x2' '# @row ..'
ends 1 'test.scene:6: expected 000000' '# @case' '# @case' "$point" '# @shared' \
    '# @pixel 0 0 000000'

ends 0 '' '# @case' 'point t 0' '# @options --time 1' '# @same' 'point 1 0'
ends 1 'at 0 0 it has ffffff, and this has 000000' '# @case' "$point" '# @same' 'point 1 0'
ends 1 'alpha' '# @case' 'background #00008080' '# @same' 'background #000040'
ends 1 'blank' '# @case' 'point 5 5' '# @same' 'point 6 6'

if configured HAVE_PNG; then met=png unmet='!png'; else met='!png' unmet=png; fi
ends 0 '' "# @needs $met" "$black"
ends 77 'skipped: this build' "# @needs $unmet" "$black"
ends 1 'no HAVE_PGN' '# @needs pgn' "$black"

for scene in "$TOP_SRCDIR"/tests/language/*/*.scene; do
    must says "$TOP_SRCDIR/tests/language/files.am" "${scene#"$TOP_SRCDIR"/}"
done
