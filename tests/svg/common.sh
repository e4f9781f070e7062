# shellcheck shell=sh
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

configured HAVE_EXPAT || skip "this build has no expat"

# svg CONTENT [ATTRIBUTES]: writes a.svg, which is 20 pixels a side unless the attributes say.
svg() {
    printf '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" %s>%s</svg>' \
        "${2-width='20' height='20'}" "$1" >a.svg
}
