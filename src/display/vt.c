#include "display/vt.h"

#include <dirent.h>
#include <errno.h>
#include <linux/kd.h>
#include <linux/major.h>
#include <linux/vt.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/device_file.h"
#include "base/error.h"

#define SWITCH_TIMEOUT_MS 3000
#define SWITCH_STEP_MS 5
#define OFFER_MARK 0x66

/* A getty that starts on our terminal hangs up every descriptor of it, but a new one works. */
static int control(struct fbs_vt *vt, unsigned long request, unsigned long argument)
{
    int result = fbs_device_file_control(vt->fd, request, argument);

    if (result == 0 || errno != EIO)
        return result;

    int fd = fbs_device_file_open(vt->path);

    if (fd < 0)
        return -1;
    close(vt->fd);
    vt->fd = fd;
    vt->echo_off = false; /* the settings are the getty's now */
    return fbs_device_file_control(fd, request, argument);
}

/* The terminal in front, or 0. */
static int active_number(struct fbs_vt *vt)
{
    struct vt_stat state;

    return control(vt, VT_GETSTATE, (unsigned long)&state) == 0 ? state.v_active : 0;
}

static enum fbs_status fail(const struct fbs_vt *vt, const char *action)
{
    bool denied = errno == EACCES || errno == EPERM;

    return fbs_fail(FBS_ERROR_DEVICE, "cannot %s %s: %s%s", action, vt->path, strerror(errno),
                    denied ? "; log in on that terminal, or run as root" : "");
}

static enum fbs_status attach(struct fbs_vt *vt, int number)
{
    *vt = (struct fbs_vt){0};
    snprintf(vt->path, sizeof vt->path, "/dev/tty%d", number);
    vt->fd = fbs_device_file_open(vt->path);
    if (vt->fd < 0)
        return fail(vt, "open");
    vt->number = number;
    return FBS_OK;
}

static enum fbs_status bring_to_front(struct fbs_vt *vt)
{
    int active = active_number(vt);

    if (active == vt->number)
        return FBS_OK;
    if (active == 0 || control(vt, VT_ACTIVATE, vt->number) < 0)
        return fail(vt, "switch to");
    vt->previous = active;
    /* VT_WAITACTIVE would wait for ever on an owner that does not answer. */
    for (int waited = 0; waited < SWITCH_TIMEOUT_MS; waited += SWITCH_STEP_MS) {
        if (fbs_vt_is_active(vt))
            return FBS_OK;
        poll(NULL, 0, SWITCH_STEP_MS);
    }
    return fbs_fail(FBS_ERROR_DEVICE, "cannot switch to %s: the program on tty%d does not let go",
                    vt->path, active);
}

enum fbs_status fbs_vt_open(struct fbs_vt *vt, int number)
{
    FBS_TRY(attach(vt, number));

    enum fbs_status status = bring_to_front(vt);

    if (status != FBS_OK)
        fbs_vt_close(vt);
    return status;
}

/* The virtual terminal that controls a process, named as in /proc; or 0. */
static int terminal_of(const char *process)
{
    char path[300], line[256];

    snprintf(path, sizeof path, "/proc/%s/stat", process);

    FILE *file = fopen(path, "re");

    if (!file)
        return 0;

    /* After the name come the state, the parent, the group, the session and the terminal. */
    const char *field = fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;

    fclose(file);
    for (int i = 0; field && i < 5; i++)
        field = strchr(field + 1, ' ');

    long device = field ? strtol(field, NULL, 10) : 0;

    return device >> 8 == TTY_MAJOR && (device & 255) <= FBS_VT_MAX ? (int)(device & 255) : 0;
}

/* Whether it controls this process and has it in the foreground, so that Ctrl-C comes to us. */
static bool sends_us_signals(const struct fbs_vt *vt)
{
    return tcgetpgrp(vt->fd) == getpgrp();
}

/* Whether keys typed there would go to a shell or a login prompt, whatever we do. */
static bool is_read_by_others(const struct fbs_vt *vt)
{
    if (sends_us_signals(vt))
        return false;

    DIR *processes = opendir("/proc");
    bool found = false;

    if (!processes)
        return false;
    for (const struct dirent *entry; !found && (entry = readdir(processes));)
        found = entry->d_name[0] >= '1' && entry->d_name[0] <= '9' &&
                terminal_of(entry->d_name) == vt->number;
    closedir(processes);
    return found;
}

static void warn_of_text(void)
{
    fbs_warn("the console may draw over the picture: %s", fbs_error_message());
}

/* Having no terminal, or no right to one, is common enough to pass without a warning. */
static bool is_worth_a_warning(int error)
{
    return error != ENOENT && error != ENODEV && error != ENXIO && error != ENOTTY &&
           error != EINVAL && error != EACCES && error != EPERM;
}

/* Only root may open tty0; a user on a console has /dev/tty. */
static bool attach_active(struct fbs_vt *vt)
{
    static const char *const paths[] = {"/dev/tty0", "/dev/tty"};
    struct vt_stat state = {0};
    int trouble = 0;

    for (int i = 0; i < 2 && state.v_active == 0; i++) {
        int fd = fbs_device_file_open(paths[i]);

        if ((fd < 0 || fbs_ioctl(fd, VT_GETSTATE, &state) < 0) && is_worth_a_warning(errno))
            trouble = errno;
        if (fd >= 0)
            close(fd);
    }
    if (state.v_active != 0) {
        if (attach(vt, state.v_active) == FBS_OK)
            return true;
        trouble = is_worth_a_warning(errno) ? errno : 0;
    }
    if (trouble) {
        fbs_set_error("cannot open the terminal in front: %s", strerror(trouble));
        warn_of_text();
    }
    return false;
}

/*
 * Turning the keyboard off would keep keys from another reader, but also Alt+Fn from the kernel,
 * and a crash would strand the user. A terminal of our own has neither fault.
 */
static bool move_to_spare(struct fbs_vt *vt)
{
    struct fbs_vt spare;
    int number = 0;

    if (control(vt, VT_OPENQRY, (unsigned long)&number) < 0 || number < 1 ||
        fbs_vt_open(&spare, number) != FBS_OK)
        return false;
    fbs_vt_close(vt);
    *vt = spare;
    return true;
}

/*
 * A full input queue stops all keys, even Ctrl-C, unless it holds just one unfinished line: then
 * the kernel drops the excess. So no key may end a line, stop the output or quote the next key.
 */
static void discard_keys(struct termios *settings)
{
    settings->c_iflag = (settings->c_iflag & ~(tcflag_t)(ICRNL | IXON)) | INLCR;
    settings->c_lflag = (settings->c_lflag & ~(tcflag_t)IEXTEN) | ICANON;
    settings->c_cc[VEOF] = settings->c_cc[VEOL] = _POSIX_VDISABLE;
    /* A stopped process could not allow a switch of terminals. */
    settings->c_cc[VSUSP] = _POSIX_VDISABLE;
}

/* Keys wait unseen in the input queue, which is emptied at the end. */
static void disable_echo(struct fbs_vt *vt)
{
    if (vt->echo_off || tcgetattr(vt->fd, &vt->settings) < 0)
        return;

    struct termios quiet = vt->settings;
    bool discards = sends_us_signals(vt);

    quiet.c_lflag &= ~(tcflag_t)(ECHO | ECHONL);
    /* Elsewhere lines must still end: an initramfs may be asking there for a passphrase. */
    if (discards)
        discard_keys(&quiet);
    vt->echo_off = tcsetattr(vt->fd, TCSANOW, &quiet) == 0;
    if (discards)
        tcflush(vt->fd, TCIFLUSH);
}

static void restore_echo(struct fbs_vt *vt)
{
    if (!vt->echo_off)
        return;
    tcflush(vt->fd, TCIFLUSH);
    vt->echo_off = tcsetattr(vt->fd, TCSANOW, &vt->settings) < 0;
}

/* The kernel does not tell who owns a terminal, but keeps `waitv`, for which it has no use. */
static int set_owner(struct fbs_vt *vt, char mark)
{
    struct vt_mode mode = {.mode = VT_PROCESS,
                           .waitv = mark,
                           .relsig = vt->is_silent ? 0 : FBS_VT_LEAVE_SIGNAL,
                           .acqsig = vt->is_silent ? 0 : FBS_VT_ENTER_SIGNAL};

    return control(vt, VT_SETMODE, (unsigned long)&mode);
}

static enum fbs_status enter_graphics(struct fbs_vt *vt)
{
    /* In this order: graphics with no owning process would block switching for good. */
    if (set_owner(vt, 0) < 0)
        return fail(vt, "take");
    vt->taken = true;
    if (control(vt, KDSETMODE, KD_GRAPHICS) < 0)
        return fail(vt, "turn off the text of");
    vt->text_off = true;
    return FBS_OK;
}

static enum fbs_status take(struct fbs_vt *vt, bool silently)
{
    bool named = vt->number != 0;

    if (!named && !attach_active(vt))
        return FBS_OK;

    bool shared = is_read_by_others(vt) && (named || !move_to_spare(vt));

    vt->is_silent = silently;

    enum fbs_status status = enter_graphics(vt);

    if (status != FBS_OK) {
        fbs_vt_close(vt);
        if (named)
            return status;
        warn_of_text();
    } else if (shared) {
        fbs_warn("another program reads %s, and will get the keys typed there", vt->path);
    } else {
        disable_echo(vt);
    }
    return FBS_OK;
}

enum fbs_status fbs_vt_take(struct fbs_vt *vt)
{
    return take(vt, false);
}

enum fbs_status fbs_vt_take_silently(struct fbs_vt *vt)
{
    return take(vt, true);
}

bool fbs_vt_hear_switches(struct fbs_vt *vt)
{
    vt->is_silent = false;
    return set_owner(vt, 0) == 0;
}

void fbs_vt_offer(struct fbs_vt *vt)
{
    if (!vt->taken || vt->offered)
        return;
    vt->offered = set_owner(vt, OFFER_MARK) == 0;
    /* A successor would take our settings for the ones to put back. */
    restore_echo(vt);
}

void fbs_vt_take_back(struct fbs_vt *vt)
{
    if (!vt->offered)
        return;
    vt->offered = false;
    if (enter_graphics(vt) != FBS_OK)
        warn_of_text();
    else if (!is_read_by_others(vt))
        disable_echo(vt);
}

void fbs_vt_inherit(struct fbs_vt *vt)
{
    if (fbs_vt_is_ours(vt))
        set_owner(vt, OFFER_MARK);
}

/* 1 if another program has taken the terminal over, 0 if none has, -1 if there is no telling. */
static int was_taken_over(struct fbs_vt *vt)
{
    struct vt_mode mode;

    if (!vt->offered)
        return 0;
    if (control(vt, VT_GETMODE, (unsigned long)&mode) < 0)
        return -1;
    return mode.mode != VT_PROCESS || mode.waitv != OFFER_MARK;
}

bool fbs_vt_is_ours(struct fbs_vt *vt)
{
    return vt->taken && was_taken_over(vt) == 0;
}

bool fbs_vt_is_active(struct fbs_vt *vt)
{
    int active = vt->number ? active_number(vt) : 0;

    return active == 0 || active == vt->number;
}

void fbs_vt_allow_leave(struct fbs_vt *vt)
{
    if (vt->taken)
        control(vt, VT_RELDISP, 1);
}

/* Always to text: graphics that we found would be the remains of a killed program. */
static void leave_graphics(struct fbs_vt *vt)
{
    /* If it stays in graphics, the kernel recovers only from an owner that has died. */
    if (control(vt, KDSETMODE, KD_TEXT) == 0 || !vt->text_off)
        control(vt, VT_SETMODE, (unsigned long)&(struct vt_mode){.mode = VT_AUTO});
}

void fbs_vt_close(struct fbs_vt *vt)
{
    if (vt->number == 0)
        return;
    if (was_taken_over(vt) == 1)
        vt->previous = 0;
    else if (vt->taken)
        leave_graphics(vt);
    restore_echo(vt);
    if (vt->previous && fbs_vt_is_active(vt))
        control(vt, VT_ACTIVATE, vt->previous);
    close(vt->fd);
    *vt = (struct fbs_vt){0};
}
