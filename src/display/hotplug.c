#include "display/hotplug.h"

#include <errno.h>
#include <linux/netlink.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define KERNEL_GROUP 1
#define EVENT_SIZE 4096 /* the kernel allows an event 2048 bytes after its heading */

int fbs_hotplug_open(void)
{
    struct sockaddr_nl address = {.nl_family = AF_NETLINK, .nl_groups = KERNEL_GROUP};
    int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT);

    if (fd >= 0 && bind(fd, (struct sockaddr *)&address, sizeof address) < 0) {
        int cause = errno;

        close(fd);
        errno = cause;
        return -1;
    }
    return fd;
}

/* An event is a run of KEY=VALUE strings. */
static const char *find_value(const char *event, size_t size, const char *key)
{
    for (const char *field = event; field < event + size; field += strlen(field) + 1)
        if (strncmp(field, key, strlen(key)) == 0)
            return field + strlen(key);
    return "";
}

static enum fbs_hotplug interpret(const char *event, size_t size, dev_t ours)
{
    const char *subsystem = find_value(event, size, "SUBSYSTEM=");
    const char *action = find_value(event, size, "ACTION=");
    dev_t device = makedev((unsigned)strtoul(find_value(event, size, "MAJOR="), NULL, 10),
                           (unsigned)strtoul(find_value(event, size, "MINOR="), NULL, 10));

    if (device == 0 || (strcmp(subsystem, "drm") != 0 && strcmp(subsystem, "graphics") != 0))
        return FBS_HOTPLUG_NOTHING;
    if (device != ours)
        return FBS_HOTPLUG_OTHER;
    if (strcmp(action, "remove") == 0)
        return FBS_HOTPLUG_REMOVED;
    return strcmp(action, "change") == 0 ? FBS_HOTPLUG_CHANGED : FBS_HOTPLUG_NOTHING;
}

enum fbs_hotplug fbs_hotplug_read(int fd, const struct fbs_device *device)
{
    struct stat node;
    dev_t ours = device && fstat(device->fd, &node) == 0 ? node.st_rdev : 0;
    enum fbs_hotplug result = FBS_HOTPLUG_NOTHING;

    for (;;) {
        char event[EVENT_SIZE];
        ssize_t size = recv(fd, event, sizeof event - 1, MSG_DONTWAIT);
        /* After an overflow anything may have happened, and looking again finds out. */
        enum fbs_hotplug latest = FBS_HOTPLUG_CHANGED;

        if (size > 0) {
            event[size] = '\0';
            latest = interpret(event, (size_t)size, ours);
        } else if (size == 0 || errno != ENOBUFS) {
            return result;
        }
        if (latest > result)
            result = latest;
    }
}
