#include "cli/plymouth_connection.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "daemon/control/client.h"

int fbs_plymouth_connect(void)
{
    struct sockaddr_un address;
    socklen_t size = fbs_plymouth_address(&address);
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

    /* Any user can bind an abstract name that is free. */
    if (fd < 0 || (connect(fd, (struct sockaddr *)&address, size) == 0 &&
                   fbs_peer_access(fd) == FBS_ACCESS_OWNER))
        return fd;
    close(fd);
    return -1;
}

static bool receive(int fd, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = recv(fd, (char *)bytes + done, size - done, 0);

        if (count == 0 || (count < 0 && errno != EINTR))
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

int fbs_plymouth_call(int fd, char command, const char *text, struct fbs_plymouth_answer *answer)
{
    char request[FBS_PLYMOUTH_MAX_REQUEST];
    size_t size = fbs_plymouth_encode(request, command, text);
    uint8_t kind, count[4];

    if (fd < 0 || send(fd, request, size, MSG_NOSIGNAL) != (ssize_t)size || !receive(fd, &kind, 1))
        return FBS_PLYMOUTH_HUNG_UP;
    if (kind != FBS_PLYMOUTH_ANSWER && kind != FBS_PLYMOUTH_ANSWERS)
        return kind;
    if (!answer || !receive(fd, count, sizeof count))
        return FBS_PLYMOUTH_HUNG_UP;
    explicit_bzero(answer, sizeof *answer);
    answer->size = count[0] | count[1] << 8 | count[2] << 16 | (uint32_t)count[3] << 24;
    if (answer->size >= sizeof answer->bytes || !receive(fd, answer->bytes, answer->size))
        return FBS_PLYMOUTH_HUNG_UP;
    return kind;
}

void fbs_plymouth_wait(int fd)
{
    for (char unused; fd >= 0 && receive(fd, &unused, 1);)
        continue;
}
