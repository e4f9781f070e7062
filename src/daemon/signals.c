#include "daemon/signals.h"

#include <errno.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/memory.h"
#include "display/memory.h"
#include "terminal/emulator.h"

static const int quit_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGXCPU};
static const int crash_signals[] = {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP};

static struct fbs_vt *volatile terminal;
static struct sigaction crash_actions[FBS_COUNT(crash_signals)];

static void restore_crash_actions(void)
{
    for (size_t i = 0; i < FBS_COUNT(crash_signals); i++)
        sigaction(crash_signals[i], &crash_actions[i], NULL);
}

static void on_crash(int number)
{
    restore_crash_actions();
    fbs_vt_close(terminal);
    fbs_emulator_leave_on_crash();
    raise(number);
}

/* `nohup` ignores SIGHUP, and blocking it would have it delivered all the same. */
static bool is_ignored(int number)
{
    struct sigaction action;

    return number == SIGHUP && sigaction(number, NULL, &action) == 0 &&
           action.sa_handler == SIG_IGN;
}

static void on_ready(void *context)
{
    struct fbs_signals *signals = context;
    struct signalfd_siginfo info;

    while (read(signals->source.fd, &info, sizeof info) > 0) {
        int number = (int)info.ssi_signo;

        signals->leave_pending |= number == FBS_VT_LEAVE_SIGNAL;
        signals->enter_pending |= number == FBS_VT_ENTER_SIGNAL;
        for (size_t i = 0; i < FBS_COUNT(quit_signals); i++)
            if (number == quit_signals[i])
                fbs_state_advance(signals->state, FBS_EVENT_QUIT);
    }
    /* Going on would leave a daemon that ignores SIGTERM, and blocks every switch of terminals. */
    if (errno != EAGAIN && errno != EINTR) {
        signals->error = errno;
        fbs_state_advance(signals->state, FBS_EVENT_QUIT);
    }
    signals->source.deadline = 0;
}

/* Apart from on_ready(), which may run while a frame is using the display. */
static void switch_terminal(void *context)
{
    struct fbs_signals *signals = context;

    if (signals->leave_pending)
        fbs_seat_on_leave(signals->seat);
    else if (signals->enter_pending && !fbs_seat_is_ready(signals->seat))
        fbs_seat_on_enter(signals->seat);
    signals->leave_pending = signals->enter_pending = false;
}

enum fbs_status fbs_signals_open(struct fbs_signals *signals, struct fbs_poller *poller,
                                 enum fbs_state *state, struct fbs_seat *seat)
{
    sigset_t set;

    sigemptyset(&set);
    for (size_t i = 0; i < FBS_COUNT(quit_signals); i++)
        if (!is_ignored(quit_signals[i]))
            sigaddset(&set, quit_signals[i]);
    sigaddset(&set, FBS_VT_LEAVE_SIGNAL);
    sigaddset(&set, FBS_VT_ENTER_SIGNAL);
    /* These are dropped: a stopped process could not answer a switch of terminals. */
    if (!fbs_display_wants_terminal(&seat->options))
        sigaddset(&set, SIGTSTP);
    sigaddset(&set, SIGTTOU);

    int fd = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);

    if (fd < 0)
        return fbs_fail(FBS_ERROR_IO, "cannot listen for signals: %s", strerror(errno));
    sigprocmask(SIG_BLOCK, &set, NULL);
    *signals = (struct fbs_signals){.source = {.on_ready = on_ready,
                                               .on_timer = switch_terminal,
                                               .context = signals,
                                               .fd = fd,
                                               .urgent = true},
                                    .state = state,
                                    .seat = seat};
    fbs_poller_add(poller, &signals->source);

    terminal = seat->vt;
    for (size_t i = 0; i < FBS_COUNT(crash_signals); i++)
        sigaction(crash_signals[i], &(struct sigaction){.sa_handler = on_crash}, &crash_actions[i]);
    return FBS_OK;
}

enum fbs_status fbs_signals_close(struct fbs_signals *signals)
{
    restore_crash_actions();
    terminal = NULL;
    fbs_poller_remove(&signals->source);
    close(signals->source.fd);
    if (signals->error)
        return fbs_fail(FBS_ERROR_IO, "cannot read signals: %s", strerror(signals->error));
    return FBS_OK;
}
