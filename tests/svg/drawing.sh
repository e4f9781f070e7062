#!/bin/sh
# Each SVG feature draws what a scene that spells it out does.
# shellcheck source=tests/svg/common.sh
. "$TOP_SRCDIR/tests/svg/common.sh"

# like SCENE [STATEMENT]: the statement, which draws a.svg, gives that scene's picture.
like() {
    expect 0 '' render -e "$(printf 'background white\n%b' "$1")" --size 20x20 -o want.ppm
    expect 0 '0 of' render -e "$(printf 'background white\n%b' "${2-image 0 0 \"a.svg\"}")" \
        --size 20x20 --tolerance 2 --expect want.ppm
}

box='width="10" height="10"' all='width="20" height="20"' red='rect 0 0 10 10 fill=red'
stops='<stop stop-color="red"/><stop offset="1" stop-color="blue"/>'

# Shapes, units and viewports.
svg '<circle cx="50%" cy="7.5pt" r=".5em" font-size="12" fill="red" stroke="blue"/>'
like 'circle 10 10 6 fill=red stroke=blue width=1'
svg "<rect $box fill='red' transform='translate(20) rotate(90)'/>"
like 'rect 10 0 10 10 fill=red'
svg '<svg x="10" width="10" viewBox="0 0 1 1" preserveAspectRatio="xMinYMax"><rect width="9" height="9"/></svg>'
like 'rect 10 10 10 10 fill=black'
svg "<symbol id='s' viewBox='0 0 1 1'><rect width='1' height='1'/></symbol><use xlink:href='#s' $box fill='red'/>"
like "$red"
svg "<switch><rect $all systemLanguage='fr'/><rect $box fill='red'/><rect $all/></switch>"
like "$red"
svg '<marker id="m" orient="auto" markerWidth="9"><rect width="4" height="1" fill="context-stroke"/></marker>
<path d="M10 0V5" stroke="red" stroke-width="2" marker-end="url(#m)"/>'
like 'rect 9 0 2 5 fill=red\nrect 8 5 2 8 fill=red'
svg "<rect x='5' y='5' $box fill='red' stroke='blue' stroke-width='4' paint-order='stroke'/>"
like 'rect 3 3 14 14 fill=blue\nrect 5 5 10 10 fill=red'

# The cascade, colours and entities.
for sheet in '#r{fill:red}.a{fill:blue}rect{fill:lime}' 'g>rect:first-child{fill:hsl(0,100%,50%)}' \
    '*{fill:rgb(100% 0% 0%)!important}#r{fill:blue}' '[class~=b]{fill:#f00;/*;*/fill:wrong}' \
    '.b{fill:blue}.a{fill:red}' '.a{fill:blue}.b{fill:red}.c,.a.c,g.a{fill:blue}' \
    '[class="a b"]{fill:red}' '[class^=a]{fill:red}' '<![CDATA[<!-- rect{fill:red} -->]]>'; do
    svg "<style>$sheet</style><g><rect id='r' class='a b' fill='green' $box/></g>"
    like "$red"
done
svg "<style>circle~rect{fill:red}</style><rect $box x='10'/><rect $box x='10'/><circle/>
<rect $box/><g><rect $box x='10' y='10'/></g><rect $box y='10'/><rect $box y='10'/>"
like 'rect 0 0 10 20 fill=red\nrect 10 0 10 20 fill=black'
# Trying each rule on each element would be over the limit on work.
svg "<style>$(seq 9999 | sed 's/.*/.c&,rect#i&{fill:red}/')circle~rect{fill:blue}</style>
$(seq 9999 | sed 's/.*/<rect class="c&"\/>/')<rect id='i7' $box/>"
like "$red"
echo "<!DOCTYPE svg [<!ENTITY st 'fill:red'>]><svg $all><rect style='&st;' $box/></svg>" >a.svg
like "$red"

# Paints.
svg "<linearGradient id='a'>$stops</linearGradient><linearGradient id='b' href='#a' x2='.5' spreadMethod='reflect'/>
<rect $all fill='url(#b)'/>"
like 'gradient g linear 0 0 20 0  0 red  .5 blue  1 red\nrect 0 0 20 20 fill=g'
svg "<radialGradient id='a' fr='25%'>$stops</radialGradient><rect $all fill='url(#a)'/>"
like 'gradient g radial 10 10 10  .5 red  1 blue\nrect 0 0 20 20 fill=g'
svg "<pattern id='p' width='.5' height='1'><rect width='5' height='20' fill='red'/></pattern><rect $all fill='url(#p)'/>"
like 'rect 0 0 5 20 fill=red\nrect 10 0 5 20 fill=red'
svg "<rect $box fill='url(#none) red'/>"
like "$red"

# Clips, masks, opacity and filters.
svg "<clipPath id='c'><rect $box/><rect x='10' y='10' $box/></clipPath><rect $all fill='red' clip-path='url(#c)'/>"
like "$red\nrect 10 10 10 10 fill=red"
svg "<mask id='m'><rect $box fill='#808080'/></mask><rect $all fill='red' mask='url(#m)'/>"
like "$red opacity=.5"
svg "<g opacity='.5'><rect $box/><rect $box fill='red'/></g>"
like "$red opacity=.5"
svg "<filter id='f' width='3' height='3'><feGaussianBlur stdDeviation='1'/></filter><rect $box fill='red' filter='url(#f)'/>"
like "layer blur=1 {\n$red\n}"
black='0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0'
svg "<filter id='f' width='3' height='3'><feFlood flood-opacity='0' result='b'/>
<feColorMatrix in='SourceAlpha' values='$black 127 0' result='h'/><feOffset dx='4' dy='4'/>
<feComposite in2='h' operator='out'/><feColorMatrix values='$black .5 0'/><feBlend in2='b' result='s'/>
<feBlend in='SourceGraphic' in2='s'/></filter><rect $box fill='red' opacity='1' fill-opacity='.5' filter='url(#f)'/>"
like "$red opacity=.5\npath \"M10 4h4v10H4v-4h6z\" fill=#00000080"

# Shapes share a pattern's tile. One each would be over the frame's limit of steps.
svg "<pattern id='p' patternUnits='userSpaceOnUse' width='1000' height='1000'><rect $box fill='red'/></pattern>
$(seq 300 | sed "s|.*|<rect $all fill='url(#p)'/>|")"
like "$red"

# A title is no stop, and an id may hold a blank.
svg "<linearGradient id='a'><stop stop-color='red'/></linearGradient>
<linearGradient id='b' href='#a'><title>Red</title></linearGradient><rect $box fill='url(#b)'/>"
like "$red"
svg "<defs><rect id='Layer 1' $box fill='red'/></defs><use href='#Layer 1 '/>"
like "$red"

# Embedded images and text.
svg "<image $box href='data:;base64,$(echo 'P3 1 1 1 1 0 0' | base64)'/>"
like "$red"
if configured HAVE_FREETYPE; then
    svg '<text x="2" y="15" font-size="12"> <tspan fill="red">Hi</tspan> </text>'
    like 'text 2 15 "Hi" size=12 fill=red'
fi

# What the statement adds.
svg "<rect $box/><rect $box stroke='currentColor' stroke-width='0'/><rect x='10' $box fill='currentColor'/>" 'viewBox="0 0 20 10"'
like 'rect 0 0 20 10 fill=red opacity=.5' 'image 0 0 "a.svg" fill=red opacity=.5'
like 'rect 0 5 20 10 fill=black' 'image 0 0 20 20 "a.svg"'
like 'rect 0 0 10 20 fill=black' 'image 0 0 10 20 "a.svg" fit=cover'
like 'rect 0 0 10 20 fill=black' 'image 0 0 10 20 "a.svg" fit=stretch'
like 'rect 0 0 20 20 fill=black' 'pattern p image "a.svg"\nrect 0 0 20 20 fill=p'
if configured HAVE_ZLIB; then
    gzip <a.svg >a.png
    like 'rect 0 0 20 10 fill=black' 'var name "a.png"\nimage 0 0 "{name}"'
fi
