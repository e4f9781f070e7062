#include "daemon/splash/fifo.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define PSPLASH_FIFO "psplash_fifo"
#define PSPLASH_MODE 0660

/* Enough to empty a pipe of the usual size, and few enough that a flood stalls nothing. */
#define READS_PER_TURN 32

static const char *psplash_folder(void)
{
    const char *folder = getenv("PSPLASH_FIFO_DIR");

    return folder && *folder ? folder : "/run";
}

static enum fbs_status fail_psplash(enum fbs_status status, const char *action, const char *reason)
{
    return fbs_fail(status, "cannot %s %s/" PSPLASH_FIFO ": %s", action, psplash_folder(), reason);
}

/* Returns NULL, or why not. It looks before it opens too, since opening a device has effects. */
static const char *open_fifo(int folder_fd, const char *name, int access, int *fd)
{
    struct stat file;

    *fd = -1;
    if (fstatat(folder_fd, name, &file, AT_SYMLINK_NOFOLLOW) < 0)
        return strerror(errno);
    if (S_ISFIFO(file.st_mode)) {
        *fd = openat(folder_fd, name, access | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
        if (*fd < 0)
            return strerror(errno);
        if (fstat(*fd, &file) == 0 && S_ISFIFO(file.st_mode))
            return NULL;
        close(*fd);
        *fd = -1;
    }
    errno = EINVAL;
    return S_ISLNK(file.st_mode) ? "it is a symbolic link, not a FIFO" : "it is not a FIFO";
}

static void close_fd(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

/* A writer must not be able to fill the log. */
static void warn_once(struct fbs_splash_fifo *splash, const char *cause)
{
    if (!splash->warned)
        fbs_warn("ignoring a splash command: %s", cause);
    splash->warned = true;
}

/* Empties `value`. A scene need not have both variables. */
static void set_variable(struct fbs_splash_fifo *splash, const char *name, char *value)
{
    /* The next value may be read while this one is evaluated. */
    char taken[FBS_MAX_SPLASH_COMMAND];

    snprintf(taken, sizeof taken, "%s", value);
    *value = '\0';
    if (*taken && fbs_scene_has_variable(splash->player->scene, name)) {
        enum fbs_status status =
            fbs_player_set(splash->player, &(struct fbs_setting){name, taken}, 1, NULL);

        if (status != FBS_OK && status != FBS_ERROR_INTERRUPTED)
            warn_once(splash, fbs_error_message());
    }
}

static void apply_values(void *context)
{
    struct fbs_splash_fifo *splash = context;

    set_variable(splash, "progress", splash->progress);
    set_variable(splash, "message", splash->message);
}

/* fbsplash leaves its picture, and psplash gives the console back. */
static void quit(struct fbs_splash_fifo *splash)
{
    fbs_state_advance(splash->state,
                      splash->protocol == FBS_FBSPLASH ? FBS_EVENT_QUIT_KEEP : FBS_EVENT_QUIT);
}

/* Returns false if it was the command to quit. */
static bool run_command(struct fbs_splash_fifo *splash, const char *bytes, size_t size)
{
    struct fbs_splash_command command = {.verb = FBS_SPLASH_IGNORE};

    if (!splash->overlong)
        command = fbs_splash_parse(splash->protocol, bytes, size);
    splash->overlong = false;
    if (command.verb == FBS_SPLASH_PROGRESS)
        snprintf(splash->progress, sizeof splash->progress, "%d", command.progress);
    else if (command.verb == FBS_SPLASH_MESSAGE)
        snprintf(splash->message, sizeof splash->message, "%.*s", (int)command.length,
                 command.message);
    else if (command.verb == FBS_SPLASH_QUIT)
        quit(splash);
    return command.verb != FBS_SPLASH_QUIT;
}

/* Runs the commands that have ended, and leaves room for more. Returns false after a quit. */
static bool run_pending(struct fbs_splash_fifo *splash)
{
    const char *at = splash->pending;
    size_t left = splash->pending_size, length;

    splash->pending_size = 0;
    while ((length = fbs_splash_measure(at, left)) < left) {
        if (!run_command(splash, at, length))
            return false;
        at += length + 1;
        left -= length + 1;
    }
    if (left == sizeof splash->pending) {
        warn_once(splash, "it is longer than 4095 bytes");
        splash->overlong = true;
    } else {
        memmove(splash->pending, at, left);
        splash->pending_size = left;
    }
    return true;
}

/* The last writer has gone. That ends a command too, as in `printf QUIT >psplash_fifo`. */
static void on_eof(struct fbs_splash_fifo *splash)
{
    run_command(splash, splash->pending, splash->pending_size);
    splash->pending_size = 0;
    close_fd(&splash->source.fd);
    if (splash->protocol == FBS_FBSPLASH) {
        quit(splash);
        return;
    }

    /* That descriptor would stay hung up, but a new one waits. `lock_fd` has held the data. */
    const char *problem = open_fifo(splash->folder_fd, PSPLASH_FIFO, O_RDONLY, &splash->source.fd);

    if (problem)
        fbs_warn("no more splash commands can come: " PSPLASH_FIFO ": %s", problem);
}

static void read_commands(void *context)
{
    struct fbs_splash_fifo *splash = context;
    /* fbsplash's may be standard input, which is left blocking: only one read is safe. */
    int reads = splash->protocol == FBS_FBSPLASH ? 1 : READS_PER_TURN;

    while (reads-- > 0) {
        ssize_t size = read(splash->source.fd, splash->pending + splash->pending_size,
                            sizeof splash->pending - splash->pending_size);

        if (size <= 0) {
            if (size == 0 || (errno != EAGAIN && errno != EINTR))
                on_eof(splash);
            break;
        }
        splash->pending_size += size;
        if (!run_pending(splash))
            break;
    }
}

static enum fbs_status claim_psplash_fifo(struct fbs_splash_fifo *splash)
{
    bool made = mkfifoat(splash->folder_fd, PSPLASH_FIFO, PSPLASH_MODE) == 0;

    if (!made && errno != EEXIST)
        return fail_psplash(FBS_ERROR_IO, "make", strerror(errno));

    const char *problem = open_fifo(splash->folder_fd, PSPLASH_FIFO, O_RDONLY, &splash->lock_fd);

    /* Two readers would share the commands out, and the first to end would remove the FIFO. */
    if (!problem && flock(splash->lock_fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
        return fail_psplash(FBS_ERROR_IO, "use", "another splash is reading it");
    if (!problem && made && fchmod(splash->lock_fd, PSPLASH_MODE) < 0) /* whatever the umask */
        problem = strerror(errno);
    if (!problem)
        problem = open_fifo(splash->folder_fd, PSPLASH_FIFO, O_RDONLY, &splash->source.fd);
    /* With no reader, `echo >psplash_fifo` would wait for ever. */
    if (problem && made)
        unlinkat(splash->folder_fd, PSPLASH_FIFO, 0);
    return problem ? fail_psplash(FBS_ERROR_IO, "use", problem) : FBS_OK;
}

static void prepare(void *context)
{
    struct fbs_splash_fifo *splash = context;

    splash->source.events = fbs_state_takes_requests(*splash->state) ? POLLIN : 0;
    splash->source.deadline = fbs_splash_fifo_has_values(splash) ? 0 : FBS_NEVER;
}

static void start_reading(struct fbs_splash_fifo *splash, struct fbs_poller *poller,
                          enum fbs_splash_protocol protocol)
{
    splash->source = (struct fbs_event_source){.prepare = prepare,
                                               .on_ready = read_commands,
                                               .on_timer = apply_values,
                                               .context = splash,
                                               .fd = splash->source.fd,
                                               .urgent = true};
    splash->protocol = protocol;
    splash->is_open = true;
    fbs_poller_add(poller, &splash->source);
}

enum fbs_status fbs_psplash_open(struct fbs_splash_fifo *splash, struct fbs_poller *poller)
{
    splash->lock_fd = -1;
    splash->folder_fd = open(psplash_folder(), O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (splash->folder_fd < 0)
        return fail_psplash(FBS_ERROR_IO, "make", strerror(errno));

    enum fbs_status status = claim_psplash_fifo(splash);

    if (status == FBS_OK) {
        start_reading(splash, poller, FBS_PSPLASH);
    } else {
        close_fd(&splash->lock_fd);
        close_fd(&splash->folder_fd);
    }
    return status;
}

enum fbs_status fbs_fbsplash_open(struct fbs_splash_fifo *splash, struct fbs_poller *poller,
                                  const char *path)
{
    bool is_stdin = strcmp(path, "-") == 0;
    const char *problem;

    if (is_stdin) {
        splash->source.fd = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
        problem = splash->source.fd < 0 ? strerror(errno) : NULL;
    } else {
        /* Being a writer too, we never see the end of the file. */
        problem = open_fifo(AT_FDCWD, path, O_RDWR, &splash->source.fd);
    }
    if (problem)
        return fbs_fail(FBS_ERROR_IO, "cannot use %s: %s%s", is_stdin ? "standard input" : path,
                        problem, errno == ENOENT ? "; make it with mkfifo" : "");
    start_reading(splash, poller, FBS_FBSPLASH);
    return FBS_OK;
}

static void remove_psplash_fifo(struct fbs_splash_fifo *splash)
{
    struct stat ours, named;

    if (fstat(splash->lock_fd, &ours) == 0 &&
        fstatat(splash->folder_fd, PSPLASH_FIFO, &named, AT_SYMLINK_NOFOLLOW) == 0 &&
        ours.st_dev == named.st_dev && ours.st_ino == named.st_ino)
        unlinkat(splash->folder_fd, PSPLASH_FIFO, 0);
    close_fd(&splash->lock_fd);
    close_fd(&splash->folder_fd);
}

void fbs_splash_fifo_close(struct fbs_splash_fifo *splash)
{
    if (!splash->is_open)
        return;
    if (splash->protocol == FBS_PSPLASH)
        remove_psplash_fifo(splash);
    fbs_poller_remove(&splash->source);
    close_fd(&splash->source.fd);
    splash->is_open = false;
}

enum fbs_status fbs_psplash_send(const char *command)
{
    size_t size = strlen(command) + 1;

    if (size > FBS_MAX_SPLASH_COMMAND)
        return fbs_fail(FBS_ERROR_LIMIT, "a command is at most %d bytes long",
                        FBS_MAX_SPLASH_COMMAND - 1);

    int folder_fd = open(psplash_folder(), O_PATH | O_DIRECTORY | O_CLOEXEC), fd = -1;
    const char *problem =
        folder_fd < 0 ? strerror(errno) : open_fifo(folder_fd, PSPLASH_FIFO, O_WRONLY, &fd);

    if (!problem && write(fd, command, size) < 0)
        problem = errno == EAGAIN ? "it is full" : strerror(errno);

    bool absent = errno == ENOENT || errno == ENXIO || errno == EPIPE;

    close_fd(&fd);
    close_fd(&folder_fd);
    if (problem)
        return fail_psplash(absent ? FBS_ERROR_DEVICE : FBS_ERROR_IO, "write to", problem);
    return FBS_OK;
}
