#!/bin/sh
# Text with installed fonts, with values as scripts pass them, and beside Pango's layout.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

fonts=/usr/share/fonts/truetype
dejavu=$fonts/dejavu/DejaVuSans.ttf
inter=$fonts/inter-vf/Inter.var.ttf

# draw NAME ATTRIBUTES VALUE
draw() {
    "$FBSCENE" render -e 'var s ""' -e "text 9 90 s $2" --set "s=$3" --size 240x240 -o "$1.ppm" \
        2>stderr || fail "$*: $(cat stderr)"
}

# alike ATTRIBUTES VALUE ATTRIBUTES VALUE
alike() {
    draw first "$1" "$2"
    draw second "$3" "$4"
    cmp -s first.ppm second.ppm || fail "these differ: $*"
}

# holds STYLE CONDITION
holds() {
    "$FBSCENE" render -e "style $1" -e "background ($2 ? white : black)" --size 1x1 -o truth.ppm
    [ "$(pixels truth.ppm)" = ffffff ] || fail "not true: $*"
}

for value in 'a\rb' 'a\r\nb\r\n' '\033[1;31ma\033(B\033[m\nb\n\033[0m' '\033]0;title\007a\nb'; do
    value=$(printf '%b.' "$value")
    alike 'font=pixel valign=middle' "${value%.}" 'font=pixel valign=middle' "$(printf 'a\nb')"
done

for feature in FREETYPE FRIBIDI FONTCONFIG UNIBREAK THAI ZLIB; do
    configured "HAVE_$feature" || skip "the rest needs a build with $feature"
done
for file in "$dejavu" "$inter" $fonts/noto/NotoColorEmoji.ttf $fonts/noto/NotoSansThai-Regular.ttf \
    $fonts/wqy/wqy-microhei.ttc /usr/share/consolefonts/Uni2-Terminus12x6.psf.gz; do
    [ -f "$file" ] || skip "the rest needs $file"
done

# Only the fonts named here are installed.
mkdir installed
ln -s "$dejavu" $fonts/dejavu/DejaVuSans-Bold.ttf $fonts/noto/NotoColorEmoji.ttf \
    $fonts/wqy/wqy-microhei.ttc installed
for script in Thai Hebrew Devanagari Symbols2; do
    ln -s "$fonts/noto/NotoSans$script-Regular.ttf" installed
done
echo "<fontconfig><dir>$PWD/installed</dir><cachedir>$PWD/cache</cachedir></fontconfig>" >fonts.conf
export FONTCONFIG_FILE="$PWD/fonts.conf"

plain="font=\"$dejavu\"" bold="font=\"$fonts/dejavu/DejaVuSans-Bold.ttf\""
cjk="font=\"$fonts/wqy/wqy-microhei.ttc\""
alike "$plain" 'Next: 東京' "$plain,${cjk#font=} fallback=off" 'Next: 東京'
must says stderr ''
alike 'family="dejavu sans" weight=700' Bold "$bold" Bold
draw first 'family="No Such"' a
must says stderr "no font of the family 'No Such'"
draw first "$plain fallback=off" 東
must says stderr "U+6771 is not in $dejavu"
for emoji in 🚆 ⭐ ⌚; do
    draw first "$plain" $emoji
    pixels first.ppm | tr ' ' '\n' | grep -qv '^\(..\)\1\1$' || fail "$emoji has no colour"
done
alike "$cjk wrap=82" '次の駅は「東京」' "$cjk" "$(printf '次の駅は\n「東京」')"
alike 'font="/usr/share/consolefonts/Uni2-Terminus12x6.psf.gz" size=12' 'Hg-4.1' \
    "font=\"$fonts/terminus/TerminusTTF-4.46.0.ttf\" size=12 aa=off" 'Hg-4.1'
alike "$plain size=24 wrap=180" "$(printf 'Autobahnauf\302\255fahrt')" \
    "$plain size=24" "$(printf 'Autobahnauf-\nfahrt')"
holds "$plain size=24 wrap=1" 'textheight("\u0ec0\u0e9b") == textheight("a")'
alike font=pixel "$(printf '\342\200\256ab(c]')" font=pixel '[c)ba'
holds "font=\"$inter\"" 'textwidth("11") < textwidth("00")'
holds "font=\"$inter\" features=\"tnum\"" 'textwidth("11") == textwidth("00")'
draw thin "font=\"$inter\" weight=100" Hi
draw black "font=\"$inter\" weight=900" Hi
must test "$(pixels thin.ppm | grep -o ffffff | wc -l)" -lt "$(pixels black.ppm | grep -o ffffff | wc -l)"

# On a small panel, small text is what it is with aa=off.
"$FBSCENE" render -e "text 1.3 12 \"Fill\" size=11 $plain" --size 32x16 --format mono10 -o first.raw
"$FBSCENE" render -e "text 1 12 \"Fill\" size=11 aa=off $plain" --size 32x16 --format mono10 -o second.raw
must cmp first.raw second.raw

echo "text 0 9 \"Plain words, wrapped.\" wrap=60 $plain" >plain.scene
echo "text 0 9 \"東\" $plain" >east.scene
expect 0 "$dejavu" check --files plain.scene
! grep 'fontconfig\|unibreak' stdout || fail "plain text loads more than it needs"
expect 0 wqy-microhei.ttc check --files east.scene
printf '%s\n' 'var prompt ""' 'if (prompt != "") {' \
    'repeat i len(prompt) { text 0 9 "東" }' '}' >later.scene
expect 0 wqy-microhei.ttc check --files later.scene
expect 0 '' check later.scene --set prompt=Passphrase
"$FBSCENE" render east.scene -o east.ppm
must "$FBSCENE" render east.scene --expect east.ppm >stdout 2>stderr
must says stderr 'fontconfig chose'

command -v pango-view >/dev/null || skip "the rest needs pango-view"

# like_pango FAMILY TEXT: the same lines at several widths, and the same width unbroken.
like_pango() {
    for width in 130 165 200 9999; do
        must env LC_ALL=C.UTF-8 pango-view -q --pixels --font="$1 16" --width=$width --wrap=word --subpixel-positions \
            --hinting=none --hint-metrics=off --text="$2" --serialize-to=layout.json -o pango.png
        lines=$(awk '/"start-index"/ { start = $3 + 0 }
            /"length"/ && start != "" { print start + 1 "-" start + $3; start = "" }' layout.json |
            while read -r range; do printf '%s\n' "$2" | cut -b "$range" | sed 's/ *$//'; done)
        alike "family=\"$1\" wrap=$width" "$2" "family=\"$1\"" "$lines"
    done
    width=$(awk '/"output"/ { on = 1 } on && /"width"/ { print $3 / 1024; exit }' layout.json)
    holds "family=\"$1\"" "abs(textwidth(\"$2\") - $width) < 0.5"
}

like_pango 'DejaVu Sans' 'The well-known train (number 12) leaves at 9:45, and/or later!'
like_pango 'DejaVu Sans' 'Το τρένο για τη Θεσσαλονίκη φεύγει σε δέκα λεπτά.'
like_pango 'DejaVu Sans' 'Поезд на Санкт-Петербург отходит через десять минут.'
like_pango 'DejaVu Sans' 'يغادر القطار إلى الإسكندرية بعد عشر دقائق من الآن'
like_pango 'Noto Sans Hebrew' 'הרכבת לירושלים יוצאת בעוד עשר דקות מהרציף'
like_pango 'Noto Sans Devanagari' 'दिल्ली की गाड़ी दस मिनट में प्लेटफ़ॉर्म से छूटेगी'
like_pango 'Noto Sans Thai' 'รถไฟไปเชียงใหม่จะออกเดินทางในอีกสิบนาทีโปรดเตรียมตัว'
like_pango 'WenQuanYi Micro Hei' '次の駅は「東京」です。お出口は、左側です。'
