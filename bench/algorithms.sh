#!/bin/sh
# Usage: algorithms.sh PROGRAM. Prints the costs in docs/algorithms.md, as counted by valgrind.
set -eu
program=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$program" >"$scratch/cases"
printf '| Algorithm | Instructions a call | Relative |\n|---|---|---|\n'
previous=
while read -r group name calls; do
    valgrind --quiet --tool=callgrind --toggle-collect='counted_call*' \
        --callgrind-out-file="$scratch/counts" "$program" "$name"
    total=$(sed -n 's/^totals: //p' "$scratch/counts")
    [ "$group" = "$previous" ] || first=$total previous=$group
    awk "BEGIN { printf \"| $name | %.0f | %.2f |\\n\", $total / $calls, $total / $first }"
done <"$scratch/cases"
