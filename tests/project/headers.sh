#!/bin/sh
# Each public header compiles alone as strict C and C++, and fbscene.h includes it. Each function has
# a comment of its own, which lists its errors if it can fail.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

flags="-Wall -Wextra -Werror -pedantic -fsyntax-only"
command -v "${CXX:=c++}" >/dev/null || CXX=

for header in "$TOP_SRCDIR"/include/fbscene/*.h; do
    line="#include <fbscene/${header##*/}>"
    printf '%s\n%s\n' "$line" "$line" >twice.c
    # shellcheck disable=SC2086
    must $CC -std=c11 $flags -I"$TOP_SRCDIR/include" twice.c
    # shellcheck disable=SC2086
    [ -z "$CXX" ] || must $CXX -x c++ -std=c++11 $flags -I"$TOP_SRCDIR/include" twice.c
    [ "${header##*/}" = fbscene.h ] || must says "$TOP_SRCDIR/include/fbscene/fbscene.h" "$line"
    same "$(awk '/^\/\*/ { comment = "" } { comment = comment $0 } /^$/ { comment = "" }
        /^FBS_API/ { if (comment !~ /^\/\*/ || ($3 == "fbs_status" && comment !~ /Errors:/)) print
            comment = "" }' "$header")" ''
done
[ -n "$CXX" ] || skip "there is no C++ compiler; C alone was checked"
