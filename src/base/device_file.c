#include "base/device_file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>

int fbs_device_file_open(const char *path)
{
    return open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
}

int fbs_device_file_control(int fd, unsigned long request, unsigned long argument)
{
    int result;

    /* The kernel reads 32 bits of the request, and musl declares it as an int. */
    do
        result = ioctl(fd, (int)request, argument);
    while (result < 0 && errno == EINTR);
    return result;
}
