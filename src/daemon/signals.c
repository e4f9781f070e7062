#include "daemon/signals.h"

#include <errno.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/memory.h"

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
    raise(number);
}

/* `nohup` ignores SIGHUP, and blocking it would have it delivered all the same. */
static bool is_declined(int number)
{
    struct sigaction action;

    return number == SIGHUP && sigaction(number, NULL, &action) == 0 &&
           action.sa_handler == SIG_IGN;
}

enum fbs_status fbs_signals_open(struct fbs_vt *vt, int *fd)
{
    sigset_t set;

    sigemptyset(&set);
    for (size_t i = 0; i < FBS_COUNT(quit_signals); i++)
        if (!is_declined(quit_signals[i]))
            sigaddset(&set, quit_signals[i]);
    sigaddset(&set, FBS_VT_LEAVE_SIGNAL);
    sigaddset(&set, FBS_VT_ENTER_SIGNAL);
    /* These are dropped: a stopped process could not answer a switch of terminals. */
    sigaddset(&set, SIGTSTP);
    sigaddset(&set, SIGTTOU);

    *fd = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
    if (*fd < 0)
        return fbs_fail(FBS_ERROR_IO, "cannot listen for signals: %s", strerror(errno));
    sigprocmask(SIG_BLOCK, &set, NULL);

    terminal = vt;
    for (size_t i = 0; i < FBS_COUNT(crash_signals); i++)
        sigaction(crash_signals[i], &(struct sigaction){.sa_handler = on_crash}, &crash_actions[i]);
    return FBS_OK;
}

void fbs_signals_close(int fd)
{
    restore_crash_actions();
    terminal = NULL;
    close(fd);
}

static struct fbs_signals interpret(const sigset_t *set)
{
    struct fbs_signals signals = {.leave_terminal = sigismember(set, FBS_VT_LEAVE_SIGNAL) == 1,
                                  .enter_terminal = sigismember(set, FBS_VT_ENTER_SIGNAL) == 1};

    for (size_t i = 0; i < FBS_COUNT(quit_signals); i++)
        signals.quit |= sigismember(set, quit_signals[i]) == 1;
    return signals;
}

struct fbs_signals fbs_signals_read(int fd)
{
    struct signalfd_siginfo info;
    sigset_t arrived;

    sigemptyset(&arrived);
    while (read(fd, &info, sizeof info) == sizeof info)
        sigaddset(&arrived, (int)info.ssi_signo);
    return interpret(&arrived);
}

struct fbs_signals fbs_signals_peek(void)
{
    sigset_t pending;

    sigpending(&pending);
    return interpret(&pending);
}
