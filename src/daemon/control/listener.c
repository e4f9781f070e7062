#include "daemon/control/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/feature.h"

#define NO_GROUP ((gid_t)-1)
#define SOCKET_TYPE (SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK)

/* Anyone who can read a folder can lock it, so the wait has an end. In milliseconds. */
#define LOCK_TIMEOUT 1000
#define LOCK_PAUSE 10

static enum fbs_status find_group(const char *name, gid_t *id)
{
    const struct group *group = getgrnam(name);
    char *end;
    unsigned long long number = strtoull(name, &end, 10);

    if (!group && (*end || number >= NO_GROUP))
        return fbs_fail(FBS_ERROR_ARGUMENT, "there is no group '%s'", name);
    *id = group ? group->gr_gid : (gid_t)number;
    return FBS_OK;
}

static enum fbs_status fail(const char *path)
{
    return fbs_fail(FBS_ERROR_IO, "cannot create %s: %s", path, strerror(errno));
}

/* Anyone may enter its folder, since the socket's own mode decides. */
static enum fbs_status prepare_default(struct sockaddr_un *address)
{
    FBS_TRY(geteuid() == 0 ? fbs_socket_address(FBS_ROOT_SOCKET, address)
                           : fbs_user_socket_address(address));

    struct sockaddr_un folder = *address;
    mode_t mask = umask(0);

    *strrchr(folder.sun_path, '/') = '\0';

    bool exists = mkdir(folder.sun_path, 0755) == 0 || errno == EEXIST;

    umask(mask);
    return exists ? FBS_OK : fail(folder.sun_path);
}

static enum fbs_status remove_if_dead(const struct sockaddr_un *address)
{
    const char *path = address->sun_path;
    struct stat node;

    if (lstat(path, &node) < 0)
        return FBS_OK;
    if (!S_ISSOCK(node.st_mode))
        return fbs_fail(FBS_ERROR_ARGUMENT, "%s exists, and is not a socket", path);

    int probe = socket(AF_UNIX, SOCKET_TYPE, 0);

    if (probe < 0)
        return fail(path);

    int error = connect(probe, (const struct sockaddr *)address, sizeof *address) < 0 ? errno : 0;

    close(probe);
    if (error == 0 || error == EAGAIN)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "%s is in use by a running daemon; change its scene with `fbscene ctl "
                        "load`, end it with `fbscene ctl quit`, or give this one another --socket",
                        path);
    if (error != ECONNREFUSED && error != ENOENT)
        return fbs_fail(FBS_ERROR_ARGUMENT, "cannot tell whether %s is in use: %s", path,
                        strerror(error));
    return unlink(path) == 0 || errno == ENOENT ? FBS_OK : fail(path);
}

/* IO means that no socket can be there; other failures, that something is in the way. */
static enum fbs_status listen_at(struct fbs_listener *listener, gid_t group)
{
    const char *path = listener->address.sun_path;

    FBS_TRY(remove_if_dead(&listener->address));
    listener->fd = socket(AF_UNIX, SOCKET_TYPE, 0);
    if (listener->fd < 0)
        return fail(path);

    /* Nobody can connect before listen(), by when the group is the right one. */
    mode_t mask = umask(group == NO_GROUP ? 0177 : 0117);
    int bound = bind(listener->fd, (struct sockaddr *)&listener->address, sizeof listener->address);

    umask(mask);
    if (bound < 0 || lstat(path, &listener->node) < 0)
        return fail(path);
    if (group != NO_GROUP && lchown(path, (uid_t)-1, group) < 0)
        return fbs_fail(FBS_ERROR_IO, "cannot give %s to its group: %s", path, strerror(errno));
    return listen(listener->fd, SOMAXCONN) == 0 ? FBS_OK : fail(path);
}

/*
 * Between bind() and listen() a socket looks dead, so daemons that start together take turns.
 * Returns what to close, or -1. Without the lock, only that race is left.
 */
static int lock_folder(struct sockaddr_un address)
{
    int fd = open(dirname(address.sun_path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    for (int waited = 0; fd >= 0 && waited < LOCK_TIMEOUT; waited += LOCK_PAUSE) {
        if (flock(fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            break;
        poll(NULL, 0, LOCK_PAUSE);
    }
    return fd;
}

enum fbs_status fbs_listener_open(struct fbs_listener *listener,
                                  const struct fbs_socket_options *options)
{
    gid_t group = NO_GROUP;

    *listener = (struct fbs_listener){.fd = -1};
    if (!options->wanted || (!FBS_WITH_CONTROL && !options->path && !options->group))
        return FBS_OK;
    FBS_NEEDS(CONTROL);
    if (options->group)
        FBS_TRY(find_group(options->group, &group));

    enum fbs_status status = options->path ? fbs_socket_address(options->path, &listener->address)
                                           : prepare_default(&listener->address);

    if (status == FBS_OK) {
        int lock = lock_folder(listener->address);

        status = listen_at(listener, group);
        if (lock >= 0)
            close(lock);
    }
    if (status != FBS_ERROR_IO || options->path || options->group)
        return status;
    fbs_warn("`fbscene ctl` cannot reach this daemon: %s; name a socket with --socket",
             fbs_error_message());
    fbs_listener_close(listener);
    return FBS_OK;
}

void fbs_listener_close(struct fbs_listener *listener)
{
    struct stat node;

    if (listener->fd < 0)
        return;
    if (lstat(listener->address.sun_path, &node) == 0 && node.st_dev == listener->node.st_dev &&
        node.st_ino == listener->node.st_ino)
        unlink(listener->address.sun_path);
    close(listener->fd);
    listener->fd = -1;
}
