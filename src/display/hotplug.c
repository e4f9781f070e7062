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

/* The number of the card or framebuffer that the event is about, or 0. */
static dev_t find_display(const char *event, size_t size)
{
    const char *subsystem = find_value(event, size, "SUBSYSTEM=");

    if (strcmp(subsystem, "drm") != 0 && strcmp(subsystem, "graphics") != 0)
        return 0;
    return makedev((unsigned)strtoul(find_value(event, size, "MAJOR="), NULL, 10),
                   (unsigned)strtoul(find_value(event, size, "MINOR="), NULL, 10));
}

static void record(enum fbs_hotplug *news, const char *action)
{
    if (strcmp(action, "remove") == 0)
        *news = FBS_HOTPLUG_REMOVED;
    else if (strcmp(action, "change") == 0 && *news != FBS_HOTPLUG_REMOVED)
        *news = FBS_HOTPLUG_CHANGED;
}

/* The place of the device with that number, or -1. */
static int find_device(dev_t number, struct fbs_device *const *devices, int count)
{
    struct stat node;

    for (int i = 0; i < count; i++)
        if (fstat(devices[i]->fd, &node) == 0 && node.st_rdev == number)
            return i;
    return -1;
}

bool fbs_hotplug_read(int fd, struct fbs_device *const *devices, int count, enum fbs_hotplug *news)
{
    bool has_others = false;

    for (int i = 0; i < count; i++)
        news[i] = FBS_HOTPLUG_NOTHING;
    for (;;) {
        char event[EVENT_SIZE];
        ssize_t size = recv(fd, event, sizeof event - 1, MSG_DONTWAIT);

        if (size == 0 || (size < 0 && errno != ENOBUFS))
            return has_others;
        /* After an overflow anything may have happened, and looking again finds out. */
        if (size < 0) {
            for (int i = 0; i < count; i++)
                record(&news[i], "change");
            has_others = true;
            continue;
        }
        event[size] = '\0';

        dev_t number = find_display(event, (size_t)size);
        int place = number ? find_device(number, devices, count) : -1;

        if (place >= 0)
            record(&news[place], find_value(event, (size_t)size, "ACTION="));
        else
            has_others |= number != 0;
    }
}
