#!/bin/sh
# A failed write is an error and costs nothing; pipes and links are respected.
# shellcheck source=tests/cli/common.sh
. "$TOP_SRCDIR/tests/cli/common.sh"

red() {
    "$FBSCENE" render --size 1x1 -e 'background red' "$@"
}

echo precious >kept.ppm
expect 1 'error:' render -e 'circle 1' -o kept.ppm
expect 1 'missing.ppm' render -e 'point 0 0' --expect missing.ppm -o kept.ppm
must red -o golden.ppm
cannot_print render --size 1x1 -e 'background blue' --expect golden.ppm -o kept.ppm
cannot_print trace line 0 0 9 5 -o kept.ppm
same "$(cat kept.ppm)" precious
cannot_print trace line 0 0 900 500 --steps 1000
cannot_print --version
cannot_print render --help
! configured HAVE_PNG || cannot_print render -e 'point 0 0' -o -

cannot_fill render -e 'background red' -o
cannot_fill trace line 0 0 9 5 -o
must "$FBSCENE" render --size 99x99 -e 'point 0 0' -o golden.ppm
cannot_fill render --size 99x99 -e 'background red' --expect golden.ppm --diff

expect 1 'cannot write nowhere/a.ppm: No such file' render -e 'point 0 0' -o nowhere/a.ppm
mkdir folder.ppm
expect 1 'Is a directory' render -e 'point 0 0' -o folder.ppm
ln -s loop.ppm loop.ppm
expect 1 'cannot write loop.ppm' render -e 'point 0 0' -o loop.ppm

chmod 604 kept.ppm
must red -o kept.ppm
same "$(stat -c %a kept.ppm) $(pixels kept.ppm)" '604 ff0000'
(umask 027 && red -o new.ppm)
same "$(stat -c %a new.ppm)" 640

mkdir links
ln -s ../target.ppm links/a.ppm
must red -o links/a.ppm
must test -L links/a.ppm
same "$(pixels target.ppm)" ff0000

mkfifo pipe.ppm
timeout 20 cat pipe.ppm >received &
must red -o pipe.ppm
wait
must test -p pipe.ppm
same "$(pixels received)" ff0000

# The reader leaves after one byte of far more than a pipe holds.
timeout 20 head -c 1 pipe.ppm >received &
expect 1 'cannot write pipe.ppm: Broken pipe' render -e 'background red' -o pipe.ppm
wait

"$FBSCENE" --version >&- 2>stderr
same $? 1
must says stderr 'cannot write standard output'
