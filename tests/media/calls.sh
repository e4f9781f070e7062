#!/bin/sh
# Fails each system call in turn, with strace, from reading an image to replacing the output.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

[ -z "$EMULATOR" ] || skip "strace would see the emulator's calls"
case $CFLAGS in *-fsanitize*) skip "LeakSanitizer does not run under strace" ;; esac
strace -o calls true 2>/dev/null || skip "strace is absent, or may not trace"

# The end of this header has the reader seek, and the link has the writer follow one.
printf 'P6 2 1 255\r\nabcdef' >in.ppm
ln -s kept.ppm out.ppm

traced() {
    echo precious >kept.ppm
    strace -o calls -e trace=%file,%desc "$@" \
        "$FBSCENE" render --threads 1 --size 2x1 -e 'image 0 0 "in.ppm"' -o out.ppm 2>stderr
}

must traced
cp kept.ppm right.ppm
same "$(tail -c 6 right.ppm)" abcdef
# Each call's name, and which of that name it is.
awk -F'(' '{ count[$1]++ } /^open.*"in.ppm"/ { on = 1 }
    on && NF > 1 && $1 !~ /^mmap/ { print $1, count[$1] } /^rename/ { exit }' calls >list
must grep -q '^rename' list

while read -r call count; do
    echo "failing $call $count"
    if traced -e "inject=$call:error=EIO:when=$count"; then
        # The C library can do without some of its own calls, and closing the input loses nothing.
        case $call in
        *stat* | fcntl* | ioctl | *lseek | read | readv) ;;
        close) must test "$(sed '/INJECTED/q' calls | grep -c O_EXCL)" = 0 ;;
        *) fail "a failed $call was ignored" ;;
        esac
        must cmp kept.ppm right.ppm
    else
        same $? 1
        must grep -Eq 'cannot (read in|write out).ppm: I(nput)?/[Oo](utput)? error' stderr
        same "$(cat kept.ppm)" precious
    fi
    must grep -q INJECTED calls
    same "$(find . -name '.fbscene*')" ''
done <list

# A crash costs nothing either, though it leaves the new file behind.
for call in write,writev fsync; do
    traced -e "inject=$call:signal=KILL"
    must grep -q SIGKILL calls
    same "$(cat kept.ppm)" precious
done
