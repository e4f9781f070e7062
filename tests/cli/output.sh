#!/bin/sh
# A failed write is an error and costs nothing; pipes and links are respected.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

red() {
    "$FBSCENE" render --size 1x1 -e 'background red' "$@"
}

echo precious >kept.ppm
expect 1 'error:' render -e 'circle 1' -o kept.ppm
# A limit on the size of files fails a write part of the way through, as a full disk does.
(ulimit -f 8 && "$FBSCENE" render -e 'background red' -o kept.ppm 2>stderr)
same $? 1
must says stderr 'cannot write kept.ppm: File too large'
same "$(cat kept.ppm)" precious
same "$(find . -name '.fbscene*')" ''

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
