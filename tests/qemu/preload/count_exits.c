/* Counts of coverage are written by exit(), which the program's forked processes go round. */
#include <stdlib.h>
#include <unistd.h>

void _exit(int status)
{
    exit(status);
}
