#!/bin/sh
# Wrong SVG files, what is skipped, and the limits.
# shellcheck source=tests/svg/common.sh
. "$TOP_SRCDIR/tests/svg/common.sh"

echo 'image 0 0 "a.svg"' >a.scene

refused() {
    expect 1 "$1" render a.scene --size 20x20 -o a.ppm
}

# warned TEXT: there is one warning, and it has the text.
warned() {
    must "$FBSCENE" render a.scene --size 20x20 -o a.ppm 2>warning
    must says warning "$1"
    same "$(wc -l <warning)" 1
}

# times_over COUNT TEXT: in each copy, @ is its number and ^ the one before.
times_over() {
    awk -v count="$1" -v text="$2" 'BEGIN {
        for (i = 1; i <= count; i++) { s = text; gsub(/@/, i, s); gsub(/\^/, i - 1, s); printf "%s", s } }'
}

svg '<g>'
refused 'its XML is wrong at line 1: mismatched tag'
echo '<html/>' >a.svg
refused 'it is not an SVG image, but markup that starts with <html>'
svg '' 'width="0" height="1"'
refused 'its width or height is 0'

svg '<script/><foreignObject/><script/><filter id="f"><feTile/></filter><path d="M0 0H9V9x" filter="url(#f)"/>'
warned 'a.svg is drawn without: <script>, <foreignObject>, path data after an error, a filter with <feTile>'
svg '<text y="9" letter-spacing="1" direction="rtl">&#x5d0;&#x5d1;</text>'
warned direction
warned 'the spacing of right-to-left text'
echo 'P2 1 1 1 1' >b.pgm
svg '<image href="b.pgm" width="20" height="20"/><use href="b.svg#a"/><style>@import "b.css";</style>'
warned '@import, an <image> of another file, a reference to another file'
same "$(pixels a.ppm | cut -c 1-6)" 000000
echo '<!DOCTYPE svg [<!ENTITY e SYSTEM "b.pgm">]><svg><text>&e;</text></svg>' >a.svg
warned 'an external entity'
svg '<text y="9">&#x50000;</text>'
warned 'letters that the default font lacks'

svg '<g id="a"><use href="#b"/></g><use id="b" href="#a"/><mask id="m"><rect width="9" height="9" mask="url(#m)"/></mask>
<pattern id="p" href="#p" width="1" height="1"><rect width="9" height="9" fill="url(#p)" mask="url(#m)"/></pattern>
<rect width="9" height="9" fill="url(#p)"/>'
expect 0 '' render a.scene --size 20x20 -o a.ppm

cap_memory
svg "$(times_over 200 '<g>')$(times_over 200 '</g>')"
refused 'nesting is over the limit of 200 levels'
svg "<defs>$(times_over 300 '<use id="a@" href="#a^"/>')</defs><use href='#a300'/>"
refused 'nesting is over the limit of 200 levels'
svg "<defs><g id='a0'/>$(times_over 40 '<g id="a@"><use href="#a^"/><use href="#a^"/></g>')</defs><use href='#a40'/>"
refused 'over the limit of 100 million steps'
svg "<filter id='f'>$(times_over 40 '<feBlend/>')</filter><rect width='9' height='9' filter='url(#f)'/>"
refused 'over the limit of 500000'
echo "<!DOCTYPE svg [$(times_over 257 '<!ENTITY a@ "">')]><svg/>" >a.svg
refused 'entities are over the limit of 256'
echo "<!DOCTYPE svg [<!ENTITY a0 '$(times_over 99 words)'>$(times_over 40 '<!ENTITY a@ "&a^;&a^;">')]><svg>&a40;</svg>" >a.svg
refused 'entities expand over the limit'
svg "<image href='data:,P5 9000 9000 255 '/>"
refused 'images are over the limit of 64 megapixels'
echo '<svg>' >a.svg && truncate -s 65M a.svg
refused 'over the limit of 64 MiB'
if configured HAVE_ZLIB; then
    gzip -1 <a.svg >a.gz && mv a.gz a.svg
    refused 'unzipped, it is over the limit of 64 MiB'
    truncate -s 100 a.svg
    refused 'its gzip stream is cut short'
fi
