#include "daemon/watch.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/feature.h"
#include "base/memory.h"

/* Not IN_MODIFY: a file is only worth reading once its writer has finished. */
#define FILE_EVENTS (IN_CLOSE_WRITE | IN_MOVED_TO | IN_CREATE | IN_ATTRIB)
#define FOLDER_EVENTS (IN_DELETE_SELF | IN_MOVE_SELF)

/* An editor saves in several steps, and a checkout writes several files. */
#define CHANGE_DELAY (30 * FBS_MILLISECOND)

/* As many as the kernel follows in one path. */
#define MAX_LINKS 40

struct fbs_watched {
    int folder; /* inotify's number for it */
    char *path;
    bool used;
};

static enum fbs_status add_entry(struct fbs_watch *watch, int folder, const char *path)
{
    for (size_t i = 0; i < watch->count; i++) {
        if (watch->entries[i].folder == folder && strcmp(watch->entries[i].path, path) == 0) {
            watch->entries[i].used = true;
            return FBS_OK;
        }
    }
    FBS_TRY(FBS_RESERVE(watch->entries, watch->capacity, watch->count + 1));

    char *copy = fbs_duplicate(path);

    if (!copy)
        return FBS_ERROR_MEMORY;
    watch->entries[watch->count++] = (struct fbs_watched){folder, copy, true};
    return FBS_OK;
}

/* Where folders are missing, it waits for the first of them. */
static enum fbs_status add_name(struct fbs_watch *watch, const char *name)
{
    char path[PATH_MAX], folder[PATH_MAX];

    snprintf(path, sizeof path, "%s", name);
    for (;;) {
        char *slash = strrchr(path, '/');

        snprintf(folder, sizeof folder, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);

        int number = inotify_add_watch(watch->source.fd, folder, FILE_EVENTS | FOLDER_EVENTS);

        if (number >= 0)
            return add_entry(watch, number, path);
        if (!slash || (errno != ENOENT && errno != ENOTDIR))
            return fbs_fail(FBS_ERROR_IO, "%s", strerror(errno));
        *slash = '\0';
    }
}

/* Notices only that a folder is renamed or removed. One that we may not read is passed over. */
static enum fbs_status add_ancestor(struct fbs_watch *watch, const char *path)
{
    int number = inotify_add_watch(watch->source.fd, path, FOLDER_EVENTS | IN_MASK_ADD);

    /* No event has the empty name. */
    return number >= 0 ? add_entry(watch, number, "") : FBS_OK;
}

/* Replaces the link at the start of `path`, which is `length` long. False if it does not fit. */
static bool expand_link(char path[PATH_MAX], const char *link, size_t length)
{
    char target[PATH_MAX], expanded[PATH_MAX];
    ssize_t size = readlink(link, target, sizeof target);
    const char *slash = strrchr(link, '/');
    int folder_length = size > 0 && slash && target[0] != '/' ? (int)(slash + 1 - link) : 0;

    if (size <= 0 || snprintf(expanded, PATH_MAX, "%.*s%.*s%s", folder_length, link, (int)size,
                              target, path + length) >= PATH_MAX)
        return false;
    memcpy(path, expanded, strlen(expanded) + 1);
    return true;
}

/* Any link on the way to a file can be pointed elsewhere, and any folder can be swapped. */
static enum fbs_status add_path(struct fbs_watch *watch, const char *name)
{
    char path[PATH_MAX], start[PATH_MAX];
    struct stat node;
    int links = 0;

    snprintf(path, sizeof path, "%s", name);
    for (size_t length = 0; path[length];) {
        length += strspn(path + length, "/");
        length += strcspn(path + length, "/");
        snprintf(start, sizeof start, "%.*s", (int)length, path);
        if (lstat(start, &node) < 0)
            break;
        if (S_ISLNK(node.st_mode)) {
            FBS_TRY(add_name(watch, start));
            if (++links > MAX_LINKS || !expand_link(path, start, length))
                return FBS_OK;
            length = 0;
        } else if (path[length]) {
            FBS_TRY(add_ancestor(watch, start));
        }
    }
    return add_name(watch, path);
}

void fbs_watch_add(struct fbs_watch *watch, const char *path)
{
    if (FBS_WITH_WATCH && watch->on_change && add_path(watch, path) != FBS_OK)
        fbs_warn("cannot watch %s: %s", path, fbs_error_message());
}

void fbs_watch_mark_unused(struct fbs_watch *watch)
{
    for (size_t i = 0; i < watch->count; i++)
        watch->entries[i].used = false;
    watch->synced = false;
}

static void remove_entry(struct fbs_watch *watch, size_t index)
{
    int folder = watch->entries[index].folder;

    free(watch->entries[index].path);
    watch->entries[index] = watch->entries[--watch->count];
    for (size_t i = 0; i < watch->count; i++)
        if (watch->entries[i].folder == folder)
            return;
    inotify_rm_watch(watch->source.fd, folder);
}

static void remove_unused(struct fbs_watch *watch)
{
    for (size_t i = watch->count; i-- > 0;)
        if (!watch->entries[i].used)
            remove_entry(watch, i);
}

void fbs_watch_only(struct fbs_watch *watch, const char *path)
{
    fbs_watch_mark_unused(watch);
    fbs_watch_add(watch, path);
    remove_unused(watch);
}

void fbs_watch_sync(struct fbs_watch *watch, const struct fbs_scene *scene)
{
    uint64_t version = fbs_scene_files_version(scene);

    if (watch->synced && watch->version == version)
        return;
    /* Names that insert a value come and go. */
    if (watch->synced && !watch->reload_failed)
        fbs_watch_mark_unused(watch);
    watch->synced = true;
    watch->version = version;
    for (size_t i = 0; fbs_scene_file(scene, i); i++)
        fbs_watch_add(watch, fbs_scene_file(scene, i));
    remove_unused(watch);
}

static bool concerns(const struct inotify_event *event, const struct fbs_watched *entry)
{
    const char *slash = strrchr(entry->path, '/');
    struct stat node;

    if (event->wd != entry->folder)
        return false;
    if (event->len == 0)
        return event->mask & FOLDER_EVENTS;
    if (strcmp(event->name, slash ? slash + 1 : entry->path) != 0)
        return false;
    /* A new plain file is still being written, unless it is another name for an old one. */
    return !(event->mask & IN_CREATE) ||
           (lstat(entry->path, &node) == 0 && (!S_ISREG(node.st_mode) || node.st_nlink > 1));
}

static void on_ready(void *context)
{
    struct fbs_watch *watch = context;
    _Alignas(struct inotify_event) char events[4096];
    ssize_t size = read(watch->source.fd, events, sizeof events);
    bool changed = false;

    for (ssize_t at = 0; at < size;) {
        const struct inotify_event *event = (const void *)(events + at);

        changed |= (event->mask & IN_Q_OVERFLOW) != 0;
        for (size_t i = 0; i < watch->count; i++)
            changed |= concerns(event, &watch->entries[i]);
        at += (ssize_t)(sizeof *event + event->len);
    }
    if (changed && watch->source.deadline == FBS_NEVER)
        watch->source.deadline = fbs_now() + CHANGE_DELAY;
}

static void on_timer(void *context)
{
    struct fbs_watch *watch = context;

    watch->on_change(watch->context);
}

enum fbs_status fbs_watch_open(struct fbs_watch *watch, struct fbs_poller *poller,
                               void (*on_change)(void *context), void *context)
{
    FBS_NEEDS(WATCH);

    int fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);

    if (fd < 0)
        return fbs_fail(FBS_ERROR_IO, "cannot watch files: %s", strerror(errno));
    *watch = (struct fbs_watch){
        .source = {.on_ready = on_ready, .on_timer = on_timer, .context = watch, .fd = fd},
        .on_change = on_change,
        .context = context};
    fbs_poller_add(poller, &watch->source);
    return FBS_OK;
}

void fbs_watch_close(struct fbs_watch *watch)
{
    for (size_t i = 0; i < watch->count; i++)
        free(watch->entries[i].path);
    free(watch->entries);
    fbs_poller_remove(&watch->source);
    if (watch->on_change)
        close(watch->source.fd);
}
