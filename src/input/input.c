#include "input/input.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "base/library.h"
#include "input/evdev.h"

#define FOLDER "/dev/input"
#define MAX_DEVICES 64

/* In the epoll set, a device's tag is its place in the table. The other tags follow. */
enum { WATCH_TAG = MAX_DEVICES, PENDING_TAG, TAG_COUNT };

struct fbs_input_set {
    struct fbs_evdev_context context;
    struct {
        struct fbs_evdev *device; /* or NULL */
        char name[32];
    } table[MAX_DEVICES];
    int epoll_fd;
    int watch_fd;   /* inotify, or -1 while inactive */
    int pending_fd; /* an eventfd, readable while `pending` */
    bool pending;   /* there may be events that no other descriptor tells of */
    bool warned;    /* of a device that cannot be opened */
};

static bool poll_on(struct fbs_input_set *input, int fd, unsigned tag)
{
    struct epoll_event wanted = {.events = EPOLLIN, .data.u32 = tag};

    return epoll_ctl(input->epoll_fd, EPOLL_CTL_ADD, fd, &wanted) == 0;
}

static void set_pending(struct fbs_input_set *input, bool pending)
{
    if (pending && !input->pending)
        eventfd_write(input->pending_fd, 1);
    if (!pending && input->pending)
        eventfd_read(input->pending_fd, &(eventfd_t){0});
    input->pending = pending;
}

static bool has_mouse(const struct fbs_input_set *input)
{
    for (int i = 0; i < MAX_DEVICES; i++) {
        const struct fbs_evdev *device = input->table[i].device;

        if (device && (device->pointing.kind == FBS_POINTING_MOUSE ||
                       device->pointing.kind == FBS_POINTING_TOUCHPAD))
            return true;
    }
    return false;
}

static void remove_device(struct fbs_input_set *input, int place)
{
    struct fbs_evdev *device = input->table[place].device;

    if (!device)
        return;
    /* Closing would not do, if a child process has the descriptor too. */
    epoll_ctl(input->epoll_fd, EPOLL_CTL_DEL, device->fd, NULL);
    fbs_evdev_close(device);
    input->table[place].device = NULL;
    input->context.screen.pointer_shown &= has_mouse(input);
}

static void read_device(struct fbs_input_set *input, int place)
{
    if (input->table[place].device && !fbs_evdev_read(input->table[place].device))
        remove_device(input, place);
}

/* Returns 0 or an errno. */
static int add_device(struct fbs_input_set *input, const char *name)
{
    char path[sizeof FOLDER + sizeof input->table->name];
    int place = -1;

    for (int i = MAX_DEVICES - 1; i >= 0; i--) {
        /* Reading finds out if the name has passed to another device. */
        if (input->table[i].device && strcmp(input->table[i].name, name) == 0) {
            read_device(input, i);
            if (input->table[i].device)
                return 0;
        }
        if (!input->table[i].device)
            place = i;
    }
    if (place < 0)
        return EMFILE;
    snprintf(input->table[place].name, sizeof input->table->name, "%.31s", name);
    snprintf(path, sizeof path, FOLDER "/%.31s", name);

    int error = fbs_evdev_open(&input->context, path, place, &input->table[place].device);

    if (!error && !poll_on(input, input->table[place].device->fd, place)) {
        error = errno;
        remove_device(input, place);
    }
    read_device(input, place);
    return error;
}

static void warn_once(struct fbs_input_set *input, const char *name, int error)
{
    if (!input->warned)
        fbs_warn("cannot open " FOLDER "/%s: %s%s", name, strerror(error),
                 error == EACCES ? "; join the input group" : "");
    input->warned = true;
}

/* A node that has just appeared is root's alone until udev gets to it, which needs no warning. */
static void scan(struct fbs_input_set *input, bool after_change)
{
    DIR *folder = opendir(FOLDER);

    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        int error = strncmp(entry->d_name, "event", 5) == 0 ? add_device(input, entry->d_name) : 0;

        if (error && error != ENODEV && error != ENOENT && (error != EACCES || !after_change))
            warn_once(input, entry->d_name, error);
    }
    closedir(folder);
}

/* The folder comes with the first device, and goes with the last. Returns false on failure. */
static bool watch_folder(struct fbs_input_set *input)
{
    /* The parent first, so that the folder cannot appear unseen. */
    int parent = inotify_add_watch(input->watch_fd, "/dev", IN_CREATE);

    if (inotify_add_watch(input->watch_fd, FOLDER, IN_CREATE | IN_ATTRIB | IN_MOVED_TO) < 0)
        return errno == ENOENT && parent >= 0;
    return true;
}

static void on_folder_change(struct fbs_input_set *input)
{
    char events[4096];

    while (read(input->watch_fd, events, sizeof events) > 0)
        continue;
    watch_folder(input);
    scan(input, true);
}

static void start(struct fbs_input_set *input)
{
    input->watch_fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
    if (input->watch_fd < 0 || !poll_on(input, input->watch_fd, WATCH_TAG) || !watch_folder(input))
        fbs_warn("cannot watch for input devices being plugged in: %s", strerror(errno));
    scan(input, false);
}

static void stop(struct fbs_input_set *input)
{
    struct fbs_input_queue *queue = &input->context.queue;
    size_t kept = 0;

    for (int i = 0; i < MAX_DEVICES; i++)
        remove_device(input, i);
    if (input->watch_fd >= 0) {
        epoll_ctl(input->epoll_fd, EPOLL_CTL_DEL, input->watch_fd, NULL);
        close(input->watch_fd);
    }
    input->watch_fd = -1;
    /* Of the events that wait, only the ends of contacts are still wanted, and none as a tap. */
    for (size_t i = queue->taken; i < queue->count; i++) {
        if (queue->at[i].kind == FBS_INPUT_RELEASE || queue->at[i].kind == FBS_INPUT_CANCEL) {
            queue->at[kept] = queue->at[i];
            queue->at[kept++].kind = FBS_INPUT_CANCEL;
        }
    }
    queue->taken = 0;
    queue->count = kept;
}

static void set_screen(struct fbs_input_set *input, const struct fbs_input_setup *setup)
{
    struct fbs_input_screen *screen = &input->context.screen;

    if (setup->width == screen->width && setup->height == screen->height &&
        setup->rotation == screen->rotation)
        return;
    screen->width = setup->width;
    screen->height = setup->height;
    screen->rotation = setup->rotation;
    screen->pointer_x = setup->width / 2.0;
    screen->pointer_y = setup->height / 2.0;
    for (int i = 0; i < MAX_DEVICES; i++)
        if (input->table[i].device)
            fbs_pointing_cancel(&input->table[i].device->pointing, &input->context.queue);
}

static void update_grabs(struct fbs_input_set *input)
{
    for (int i = 0; i < MAX_DEVICES; i++)
        if (input->table[i].device)
            fbs_evdev_update_grab(input->table[i].device);
}

static void drain(struct fbs_input_set *input)
{
    for (int i = 0; i < MAX_DEVICES; i++) {
        do
            read_device(input, i);
        while (input->table[i].device && input->table[i].device->has_more);
    }
}

void fbs_input_configure(struct fbs_input_set *input, const struct fbs_input_setup *setup)
{
    struct fbs_evdev_context *context = &input->context;
    bool was_active = context->setup.active;

    /* Keys that were typed for the console must not come out as events afterwards. */
    if (context->setup.ignore_keys && !setup->ignore_keys)
        drain(input);
    context->setup = *setup;
    if (setup->active)
        set_screen(input, setup);
    if (setup->active && !was_active)
        start(input);
    if (!setup->active && was_active)
        stop(input);
    update_grabs(input);
    set_pending(input, input->pending || context->queue.count > 0);
}

static void read_ready(struct fbs_input_set *input)
{
    struct epoll_event ready[TAG_COUNT];
    int count = epoll_wait(input->epoll_fd, ready, TAG_COUNT, 0);

    for (int i = 0; i < MAX_DEVICES; i++)
        if (input->table[i].device && input->table[i].device->has_more)
            read_device(input, i);
    for (int i = 0; i < count; i++) {
        if (ready[i].data.u32 == WATCH_TAG)
            on_folder_change(input);
        else if (ready[i].data.u32 < MAX_DEVICES)
            read_device(input, (int)ready[i].data.u32);
    }
    if (input->context.gave_up_keys)
        update_grabs(input);
}

bool fbs_input_next(struct fbs_input_set *input, struct fbs_input_event *event)
{
    if (input->context.queue.count == 0)
        read_ready(input);
    set_pending(input, fbs_input_queue_take(&input->context.queue, event));
    return input->pending;
}

int fbs_input_fd(const struct fbs_input_set *input)
{
    return input->epoll_fd;
}

bool fbs_input_pointer(const struct fbs_input_set *input, int *x, int *y)
{
    const struct fbs_input_screen *screen = &input->context.screen;

    *x = (int)screen->pointer_x;
    *y = (int)screen->pointer_y;
    return screen->pointer_shown;
}

enum fbs_status fbs_input_open(const double *calibration, struct fbs_input_set **input)
{
    static const double identity[FBS_CALIBRATION_SIZE] = {1, 0, 0, 0, 1, 0};

    FBS_TRY(fbs_library_load(FBS_LIBRARY_EVDEV));

    struct fbs_input_set *opened = fbs_allocate(1, sizeof *opened);

    if (!opened)
        return FBS_ERROR_MEMORY;
    memcpy(opened->context.screen.calibration, calibration ? calibration : identity,
           sizeof identity);
    opened->watch_fd = -1;
    opened->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
    opened->pending_fd = opened->epoll_fd < 0 ? -1 : eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (opened->pending_fd < 0 || !poll_on(opened, opened->pending_fd, PENDING_TAG)) {
        fbs_set_error("cannot poll input devices: %s", strerror(errno));
        fbs_input_close(opened);
        return FBS_ERROR_IO;
    }
    *input = opened;
    return FBS_OK;
}

void fbs_input_close(struct fbs_input_set *input)
{
    if (!input)
        return;
    stop(input);
    if (input->pending_fd >= 0)
        close(input->pending_fd);
    if (input->epoll_fd >= 0)
        close(input->epoll_fd);
    fbs_keymap_release(input->context.keymap);
    free(input->context.queue.at);
    free(input);
}
