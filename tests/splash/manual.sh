#!/bin/sh
# The man pages and the completion know every command and option that --help does.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

command -v bash >/dev/null || skip "bash is missing"

# listed PATTERN: the names in the indented lists of the help text on standard input.
listed() {
    sed -En "s/^  ($1)( .*)?\$/\\1/p" | grep -vx fbscene
}

# completions WORD...: what bash offers for the last word.
completions() {
    bash -c '. "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _fbscene "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}"' \
        "$TOP_SRCDIR/packaging/completion.bash" "$FBSCENE" "$@"
}

# documented PAGE WORD...
documented() {
    page=$1
    shift
    [ $# -gt 0 ] || fail "nothing to look for in $page"
    bold=$(sed 's/.*/<&>/' "$page")
    for word; do
        case $bold in *[!-a-z]"$word"[!-a-z]*) ;; *) fail "$page lacks $word" ;; esac
    done
}

# Only what is in bold counts: in prose, many of these are ordinary words.
for page in fbscene.1 fbscene-scene.5; do
    sed 's/\\-/-/g; s/\\fR/\n/g' "$TOP_BUILDDIR/packaging/man/$page" |
        sed -n 's/.*\\fB\\%//p' >$page
    if command -v groff >/dev/null; then
        same "$(groff -k -man -Tutf8 -ww -z "$TOP_BUILDDIR/packaging/man/$page" 2>&1)" ''
    fi
done

commands=$("$FBSCENE" --help | listed '[a-z]+' | paste -s -d " ")
same "$(completions '')" "$commands --help --version"
for command in $commands; do
    options=$("$FBSCENE" "$command" --help | listed '-[-a-z]+' | paste -s -d " ")
    # shellcheck disable=SC2086
    documented fbscene.1 "fbscene $command" $options
    same "$(completions "$command" -)" "$options"
done
for name in psplash fbsplash; do
    ln -s "$FBSCENE" $name
    # shellcheck disable=SC2046
    documented fbscene.1 $(./$name --help | listed '-[-a-z]+')
done

# A component is the example's own word.
# shellcheck disable=SC2046
documented fbscene-scene.5 $(awk 'FNR == 1 { split("", own) } $1 == "def" { own[$2] }
    /^ *[a-z]+ / && !($1 in own) { print $1 }' "$TOP_SRCDIR"/examples/*.scene | sort -u)

touch boot.scene
same "$(completions re)" render
same "$(completions ctl ev)" events
same "$(completions ctl key Le)" Left
same "$(completions show bo)" boot.scene
same "$(completions show --backend '')" 'auto kms fbdev memory terminal'
same "$(completions show --rotate = 1)" 180
same "$(completions show --once bo)" boot.scene
same "$(completions show --fps '')" ''
