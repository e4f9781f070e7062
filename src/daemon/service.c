#include "daemon/service.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/control/protocol.h"

static _Noreturn void await_child(pid_t child, int pipe_fd)
{
    char ready;
    int status;

    if (read(pipe_fd, &ready, 1) == 1)
        _exit(EXIT_SUCCESS);
    if (waitpid(child, &status, 0) != child)
        _exit(EXIT_FAILURE);
    /* One that exits has given its own reason. */
    if (WIFSIGNALED(status))
        fbs_warn("the daemon died before its first frame: %s", strsignal(WTERMSIG(status)));
    _exit(WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE);
}

enum fbs_status fbs_service_fork(int *parent)
{
    int ends[2];
    bool piped = pipe2(ends, O_CLOEXEC) == 0;
    pid_t child = piped ? fork() : -1;

    if (child < 0)
        fbs_set_error("cannot go into the background: %s", strerror(errno));
    if (!piped)
        return FBS_ERROR_IO;
    if (child != 0)
        close(ends[1]);
    if (child > 0)
        await_child(child, ends[0]);
    close(ends[0]);
    if (child < 0)
        return FBS_ERROR_IO;
    setsid();
    *parent = ends[1];
    return FBS_OK;
}

void fbs_service_detach(int parent)
{
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);

    for (int fd = 0; nothing >= 0 && fd <= STDERR_FILENO; fd++) {
        struct stat node;

        /* Nobody waits for the end of a log file, so warnings may go on arriving there. */
        if (fstat(fd, &node) < 0 || !S_ISREG(node.st_mode))
            dup2(nothing, fd);
    }
    if (nothing >= 0)
        close(nothing);
    if (write(parent, "", 1) != 1)
        fbs_warn("nobody was waiting for the first frame");
    close(parent);
}

void fbs_service_notify(const char *state)
{
    const char *path = getenv("NOTIFY_SOCKET");
    struct sockaddr_un address;

    if (!path || (*path != '/' && *path != '@') || fbs_socket_address(path, &address) != FBS_OK)
        return;
    if (*path == '@')
        address.sun_path[0] = '\0';

    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    socklen_t size = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + strlen(path));

    if (fd < 0 ||
        sendto(fd, state, strlen(state), MSG_NOSIGNAL, (struct sockaddr *)&address, size) < 0)
        fbs_warn("cannot notify %s: %s", path, strerror(errno));
    if (fd >= 0)
        close(fd);
}
