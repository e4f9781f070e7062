#!/bin/sh
# The scenes and the C in the docs are valid, and their links lead somewhere.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

for page in "$TOP_SRCDIR"/README.md "$TOP_SRCDIR"/docs/*.md; do
    fences scene "$page"
    fences c "$page"
    grep -o '](\([^)#:]*\)[)#]' "$page" | sed 's/^](//; s/.$//' >links
    while read -r link; do
        must test -e "${page%/*}/$link"
    done <links
done

# A snippet may include any of the examples.
mkdir snippets
cp -R "$TOP_SRCDIR"/examples/. snippets
chmod -R u+w snippets
mv ./*.scene snippets
for scene in snippets/*.scene; do
    if ! configured HAVE_PNG && [ "$scene" = snippets/slideshow.scene ]; then
        echo "skipped: $scene needs libpng"
    elif ! configured HAVE_EXPAT && grep -q '\.svg"' "$scene"; then
        echo "skipped: $scene needs expat"
    elif configured HAVE_FREETYPE; then
        expect 0 "$scene" check --files "$scene"
    else
        # Such a build must warn that the built-in font stands in, and say nothing else.
        "$FBSCENE" check "$scene" >said 2>&1 || fail "fbscene check $scene: $(cat said)"
        same "$(grep -v 'font files need FreeType' said)" ''
    fi
done

for source in *.c; do
    # shellcheck disable=SC2086
    must $CC -std=gnu11 -Wall -Werror -fsyntax-only -I"$TOP_SRCDIR/include" "$source"
done

# The README's first scene is the one that drew its picture.
first=$(find snippets -name 'README-*' | sort -t - -k 2 -n | head -n 1)
same "$(cat "$first")" "$(grep -v '^#' "$TOP_SRCDIR/examples/solar.scene")"
