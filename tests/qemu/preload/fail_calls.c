/*
 * Runs the program once for each call that FAIL_CALLS="LASTING CALL..." names, with that call
 * failing, and if LASTING all later ones of its kind. Call 0 is none. Each run is led through a
 * switch of terminals, back, and SIGTERM, and gets a line of JSON on what the kernel was left with.
 * The runs are forked from here, since loading the program would take longer than they do.
 */
#undef _FORTIFY_SOURCE

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include <drm.h>

#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))
#define CONTROL(fd, request, argument) syscall(SYS_ioctl, fd, request, argument)
#define PATIENCE_MS 10000

struct state {
    int mode;
    struct vt_mode switching;
    struct termios settings;
    unsigned buffer; /* on the first CRTC, if there is a card */
    unsigned short palette[3][256];
};

/* Shared with the process that reports. */
static struct run {
    int calls;
    char failed[32];
    bool terminal_excused, display_excused; /* a call that would have restored it has failed */
    bool shown;                             /* the picture was on screen at the end */
} * run;

static long doomed, lasting;
static pid_t victim;
static int terminal, framebuffer;
static struct state original;

static bool fails(const char *name)
{
    if (getpid() != victim)
        return false;
    if (++run->calls == doomed)
        snprintf(run->failed, sizeof run->failed, "%s", name);
    else if (!lasting || strcmp(name, run->failed) != 0)
        return false;
    errno = ENOMEM;
    return true;
}

#define FALLIBLE(type, name, parameters, failure, ...)                                             \
    type name parameters                                                                           \
    {                                                                                              \
        return fails(#name) ? (failure) : REAL(name)(__VA_ARGS__);                                 \
    }

/* clang-format off */
FALLIBLE(pid_t, fork, (void), -1, )
FALLIBLE(int, pipe2, (int pipedes[2], int flags), -1, pipedes, flags)
FALLIBLE(int, signalfd, (int fd, const sigset_t *mask, int flags), -1, fd, mask, flags)
FALLIBLE(int, socket, (int domain, int type, int protocol), -1, domain, type, protocol)
FALLIBLE(int, bind, (int fd, __CONST_SOCKADDR_ARG addr, socklen_t len), -1, fd, addr, len)
FALLIBLE(int, listen, (int fd, int n), -1, fd, n)
FALLIBLE(int, flock, (int fd, int operation), -1, fd, operation)
FALLIBLE(int, fsync, (int fd), -1, fd)
FALLIBLE(int, tcflush, (int fd, int queue_selector), -1, fd, queue_selector)
FALLIBLE(int, tcgetattr, (int fd, struct termios *termios_p), -1, fd, termios_p)
FALLIBLE(DIR *, opendir, (const char *name), NULL, name)
FALLIBLE(ssize_t, read, (int fd, void *buf, size_t nbytes), -1, fd, buf, nbytes)
FALLIBLE(void *, mmap, (void *addr, size_t len, int prot, int flags, int fd, off_t offset),
         MAP_FAILED, addr, len, prot, flags, fd, offset)
/* clang-format on */

int tcsetattr(int fd, int optional_actions, const struct termios *termios_p)
{
    if (!fails("tcsetattr"))
        return REAL(tcsetattr)(fd, optional_actions, termios_p);
    run->terminal_excused |= (termios_p->c_lflag & ECHO) != 0;
    return -1;
}

int open(const char *file, int oflag, ...)
{
    va_list arguments;

    va_start(arguments, oflag);

    int mode = oflag & O_CREAT ? va_arg(arguments, int) : 0;

    va_end(arguments);
    if (strncmp(file, "/dev/", 5) == 0 && access(file, F_OK) == 0 && fails("open"))
        return -1;
    return REAL(open)(file, oflag, mode);
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    char name[32];

    va_start(arguments, request);

    void *argument = va_arg(arguments, void *);

    va_end(arguments);
    snprintf(name, sizeof name, "ioctl %#x", (unsigned)request);
    if (!fails(name))
        return (int)CONTROL(fd, request, argument);
    run->terminal_excused |=
        (request == KDSETMODE && (long)argument == KD_TEXT) ||
        (request == VT_SETMODE && ((struct vt_mode *)argument)->mode == VT_AUTO);
    run->display_excused |=
        request == FBIOPUTCMAP && memcmp(((struct fb_cmap *)argument)->red, original.palette[0],
                                         sizeof original.palette[0]) == 0;
    return -1;
}

static unsigned buffer_on_screen(void)
{
    int card = REAL(open)("/dev/dri/card0", O_RDWR);
    struct drm_mode_crtc crtc = {0};
    struct drm_mode_card_res resources = {.crtc_id_ptr = (unsigned long)&crtc.crtc_id,
                                          .count_crtcs = 1};

    if (card >= 0) {
        CONTROL(card, DRM_IOCTL_MODE_GETRESOURCES, &resources);
        CONTROL(card, DRM_IOCTL_MODE_GETCRTC, &crtc);
        close(card);
    }
    return crtc.fb_id;
}

static void transfer_palette(unsigned request, struct state *state)
{
    struct fb_cmap map = {0, 256, state->palette[0], state->palette[1], state->palette[2], NULL};

    CONTROL(framebuffer, request, &map);
}

static void read_state(struct state *state)
{
    memset(state, 0, sizeof *state);
    CONTROL(terminal, KDGETMODE, &state->mode);
    CONTROL(terminal, VT_GETMODE, &state->switching);
    transfer_palette(FBIOGETCMAP, state);
    tcgetattr(terminal, &state->settings);
    state->buffer = buffer_on_screen();
}

/* The scene is white, and the console black. */
static bool is_shown(void)
{
    unsigned char pixel = 0;

    return buffer_on_screen() != original.buffer ||
           (pread(framebuffer, &pixel, 1, 0) == 1 && pixel == 0xff);
}

/* Until it is in front, or one of `sources` is ready. */
static bool switch_to(int number, struct pollfd *sources, nfds_t count)
{
    struct vt_stat state;

    CONTROL(terminal, VT_ACTIVATE, number);
    for (int waited = 0; waited < PATIENCE_MS; waited++)
        if ((CONTROL(terminal, VT_GETSTATE, &state) == 0 && state.v_active == number) ||
            poll(sources, count, 1) > 0)
            return true;
    return false;
}

/* Where the program would sleep, the next thing happens to it instead. */
int ppoll(struct pollfd *fds, nfds_t nfds, const struct timespec *timeout, const sigset_t *ss)
{
    static int step;

    (void)ss;
    if (fails("ppoll"))
        return -1;
    if ((!timeout || timeout->tv_sec || timeout->tv_nsec) && poll(fds, nfds, 0) == 0) {
        if (step < 2) {
            switch_to(2 - step++, fds, nfds);
        } else {
            run->shown = is_shown();
            raise(SIGTERM);
        }
    }
    return poll(fds, nfds, 0);
}

static void report(int status, int messages)
{
    struct state now;
    char message[1024] = "";

    read_state(&now);

    /* The kernel takes a terminal from a dead owner at the next switch, and no sooner. */
    bool switches =
        switch_to(1, NULL, 0) && ((now.mode == KD_TEXT && now.switching.mode == VT_AUTO) ||
                                  (switch_to(2, NULL, 0) && switch_to(1, NULL, 0)));

    if (pread(messages, message, sizeof message - 1, 0) < 0)
        abort();
    for (char *c = message; (c = strpbrk(c, "\"\\\n"));)
        *c = ' ';
    dprintf(STDOUT_FILENO,
            "{\"call\": %ld, \"calls\": %d, \"failed\": \"%s\", \"status\": %d, \"shown\": %d, "
            "\"terminal_excused\": %d, \"display_excused\": %d, "
            "\"switches\": %d, \"terminal_restored\": %d, "
            "\"display_restored\": %d, \"message\": \"%s\"}\n",
            doomed, run->calls, run->failed, WIFEXITED(status) ? WEXITSTATUS(status) : -1,
            run->shown, run->terminal_excused, run->display_excused, switches,
            now.mode == KD_TEXT && now.switching.mode == VT_AUTO &&
                now.settings.c_lflag == original.settings.c_lflag,
            now.buffer == original.buffer &&
                memcmp(now.palette, original.palette, sizeof now.palette) == 0,
            message);
}

/* So that the next run starts as the first did. */
static void repair(void)
{
    if (run->terminal_excused) {
        /* Only a way through graphics mode makes the kernel draw text again. */
        CONTROL(terminal, KDSETMODE, KD_GRAPHICS);
        CONTROL(terminal, KDSETMODE, KD_TEXT);
    }
    transfer_palette(FBIOPUTCMAP, &original);
    tcsetattr(terminal, TCSANOW, &original.settings);
}

/* Returns only in the processes that are to run the program. */
__attribute__((constructor)) static void run_each(void)
{
    char *plan = getenv("FAIL_CALLS");

    lasting = strtol(plan, &plan, 10);
    run = mmap(NULL, sizeof *run, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    terminal = open("/dev/tty1", O_RDWR | O_NOCTTY);
    framebuffer = open("/dev/fb0", O_RDONLY);
    if (run == MAP_FAILED || terminal < 0 || framebuffer < 0)
        abort();
    read_state(&original);
    while (*plan) {
        int messages = memfd_create("messages", 0), status;

        doomed = strtol(plan, &plan, 10);
        *run = (struct run){0};

        pid_t child = fork();

        if (child == 0) {
            victim = getpid();
            dup2(messages, STDERR_FILENO);
            return;
        }
        if (waitpid(child, &status, 0) < 0)
            abort();
        report(status, messages);
        close(messages);
        repair();
    }
    syscall(SYS_exit_group, 0);
}
