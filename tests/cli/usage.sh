#!/bin/sh
# Help, the version, and mistakes in the command line.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

expect 0 "fbscene $VERSION" --version
expect 0 'Usage: fbscene COMMAND' --help
commands=$(sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' stdout)
must test -n "$commands"
manual=$(cat "$TOP_SRCDIR/docs/commands.md")
for command in $commands; do
    expect 0 "Usage: fbscene $command" help "$command"
    expect 0 "Usage: fbscene $command" "$command" --help
    sed -n 's/^  \(--*[a-z-]*\).*/\1/p' stdout >options
    while read -r option; do
        case $manual in *\`"$option"[\`\ ]*) ;; *) fail "commands.md lacks $option" ;; esac
    done <options
    expect 2 "Try 'fbscene $command --help'" "$command" --no-such-option
done

expect 2 'Usage: fbscene COMMAND'
expect 2 "unknown command 'rendr'; did you mean 'render'?" rendr
expect 2 "did you mean '--version'?" --verison
expect 2 "as in 'fbscene show boot.scene'" boot.scene
expect 2 "unknown command 'a\\x1b[2Jb'" "$(printf 'a\033[2Jb')"
expect 2 "unknown command '°\\xc2\\x9b2Jś'" "$(printf '°\302\2332Jś')"

refuses() {
    text=$1
    shift
    expect 2 "$text" render -e 'point 0 0' -o out.ppm "$@"
}

refuses "did you mean '--size'?" --szie 8x8
refuses "did you mean '--threads'?" --thread=2
refuses '--size needs a value' --size
for size in 8 8x x8 8x8x8 -8x8 8.5x8 '8 x8' 99999999999x1 ''; do
    refuses 'expected WIDTHxHEIGHT' --size "$size"
done
refuses 'has no pixels' --size 0x8
refuses 'limit of 16384' --size 16385x1
refuses 'rgb565' --format rgb566
refuses 'expected one of on|off' --dither yes
refuses 'expected one of 0|90|180|270' --rotate 45
refuses 'expected a whole number' --threads -1
refuses 'expected NAME=VALUE' --set progress
refuses 'expected NAME=VALUE' --set =1
for time in soon 1s -1 1e999 nan; do
    refuses 'expected seconds' --time "$time"
done
refuses 'expected the form' --clock 2000-01-01
refuses 'expected the form' --clock 2000-01-01T00:00:00Z
refuses 'no such date' --clock 1900-02-29T00:00:00
refuses 'no such date' --clock 2000-13-01T00:00:00
refuses 'no such time' --clock 2000-01-01T24:00:00
refuses 'need --expect' --tolerance 0
refuses 'need --expect' --diff diff.png
refuses 'from 0 to 255' --expect golden.png --tolerance 256
refuses 'does not end in .bmp, .pbm, .pgm, .png, .ppm or .raw' -o out.jpg
refuses 'expected FILE' -o ''
refuses 'name the same file' --expect golden.png --diff out.ppm
refuses '--diff: ' --expect golden.png --diff diff.gif
refuses 'not both' a.scene
expect 2 'no scene was given' render -o out.ppm
expect 2 'no scene was given' check
expect 2 "unexpected argument 'b.scene'" bench a.scene b.scene
expect 2 '-o FILE' render -e 'point 0 0'
must test ! -e out.ppm
expect 2 'takes no value' ctl --socket socket --keep=yes quit
expect 2 "unexpected argument 'all'" info all

show_refuses() {
    text=$1
    shift
    expect 2 "$text" show a.scene --device absent --socket socket "$@"
}

show_refuses 'a screen takes --mode' --backend auto --size 8x8
show_refuses 'is for --backend kms' --backend fbdev --connector HDMI-A-1
show_refuses 'cannot --watch' --once --watch
