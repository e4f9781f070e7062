#include "display/vt_relay.h"

#include <errno.h>
#include <sched.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/device_file.h"

#define STACK_SIZE 32768

/*
 * Each message is one int. The program sends one, once it has taken the terminal, and gets 0 or an
 * errno. After that it gets the number of each signal.
 */
static bool send_number(int fd, int number)
{
    return send(fd, &number, sizeof number, MSG_NOSIGNAL) > 0;
}

static ssize_t receive_number(int fd, int *number, int flags)
{
    ssize_t size;

    do
        size = recv(fd, number, sizeof *number, flags);
    while (size < 0 && errno == EINTR);
    return size;
}

struct child {
    const struct fbs_vt *vt;
    int socket;
    int descriptor_limit;
};

/* The socket becomes descriptor 0. */
static void close_other_descriptors(const struct child *child)
{
    dup2(child->socket, 0);
#ifdef SYS_close_range
    if (syscall(SYS_close_range, 1, ~0u, 0) == 0)
        return;
#endif
    for (int fd = 1; fd < child->descriptor_limit; fd++)
        close(fd);
}

/* A copy, since the descriptor in the shared one is the program's. */
static struct fbs_vt reopen(const struct fbs_vt *shared)
{
    struct fbs_vt vt = *shared;

    vt.fd = vt.number ? fbs_device_file_open(vt.path) : -1;
    return vt;
}

static int become_owner(const struct fbs_vt *shared, int *signals)
{
    sigset_t switches;

    sigemptyset(&switches);
    sigaddset(&switches, FBS_VT_LEAVE_SIGNAL);
    sigaddset(&switches, FBS_VT_ENTER_SIGNAL);
    *signals = signalfd(-1, &switches, 0);
    if (*signals < 0)
        return errno;

    struct fbs_vt vt = reopen(shared);
    int error = vt.fd >= 0 && fbs_vt_hear_switches(&vt) ? 0 : errno;

    close(vt.fd);
    return error;
}

/* The program may have had threads, so this calls only what a signal handler may. */
static int run_relay(void *context)
{
    const struct child *child = context;
    struct pollfd fds[] = {{0, POLLIN, 0}, {-1, POLLIN, 0}};
    struct signalfd_siginfo info;

    /* Out of the way of a SIGKILL for the program's name, or for its group. */
    prctl(PR_SET_NAME, "vt-guard");
    setpgid(0, 0);
    close_other_descriptors(child);
    for (int request;;) {
        if (poll(fds, 2, -1) < 0)
            continue;
        if (fds[1].revents && read(fds[1].fd, &info, sizeof info) > 0)
            send_number(0, (int)info.ssi_signo);
        if (!fds[0].revents)
            continue;
        if (receive_number(0, &request, 0) <= 0)
            break;
        send_number(0, become_owner(child->vt, &fds[1].fd));
    }

    struct fbs_vt vt = reopen(child->vt);

    fbs_vt_close(&vt);
    _exit(0);
}

/* Unlike fork(), it runs none of the program's handlers, and the child's end raises no SIGCHLD. */
static pid_t start_child(struct child *child)
{
    _Alignas(16) char stack[STACK_SIZE];
    sigset_t all, before;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);

    pid_t pid = clone(run_relay, stack + sizeof stack, 0, child);

    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return pid;
}

static void on_switch(void *context)
{
    struct fbs_vt_relay *relay = context;
    int number = 0;
    ssize_t size = receive_number(relay->source.fd, &number, MSG_DONTWAIT);

    if (number == FBS_VT_LEAVE_SIGNAL)
        fbs_seat_on_leave(relay->seat);
    else if (number == FBS_VT_ENTER_SIGNAL && !fbs_seat_is_ready(relay->seat))
        fbs_seat_on_enter(relay->seat);
    if (size > 0 || (size < 0 && errno == EAGAIN))
        return;
    fbs_warn("vt-guard has ended, so switches of terminals go unnoticed");
    relay->source.fd = -1;
}

enum fbs_status fbs_vt_relay_start(struct fbs_vt_relay *relay, struct fbs_seat *seat,
                                   struct fbs_poller *poller)
{
    int ends[2];

    FBS_TRY(fbs_vt_guard_init(&relay->guard));
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0)
        return fbs_fail(FBS_ERROR_IO, "cannot make a socket for vt-guard: %s", strerror(errno));

    pid_t pid = start_child(&(struct child){relay->guard.vt, ends[1], (int)sysconf(_SC_OPEN_MAX)});
    int error = errno;

    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return fbs_fail(FBS_ERROR_IO, "cannot start vt-guard: %s", strerror(error));
    }
    relay->guard.pid = pid;
    relay->guard.pipe_fd = ends[0];
    relay->seat = seat;
    relay->source =
        (struct fbs_event_source){.on_ready = on_switch, .context = relay, .fd = ends[0]};
    fbs_poller_add(poller, &relay->source);
    seat->vt = relay->guard.vt;
    return FBS_OK;
}

void fbs_vt_relay_take(struct fbs_vt_relay *relay)
{
    struct fbs_vt *vt = relay->guard.vt;
    int error = ESRCH;

    fbs_vt_take_silently(vt);
    if (vt->taken && send_number(relay->source.fd, 0))
        receive_number(relay->source.fd, &error, 0);
    /* With nobody to hear of them, no switch would ever be allowed. */
    if (vt->taken && error) {
        fbs_warn("the console may draw over the picture: vt-guard cannot take %s: %s", vt->path,
                 strerror(error));
        fbs_vt_close(vt);
    }
    fbs_seat_on_enter(relay->seat);
}

void fbs_vt_relay_stop(struct fbs_vt_relay *relay)
{
    struct fbs_vt_guard *guard = &relay->guard;

    fbs_poller_remove(&relay->source);
    if (guard->pid) {
        /* A child of the program may have the socket open too. */
        shutdown(guard->pipe_fd, SHUT_RDWR);
        close(guard->pipe_fd);
        while (waitpid(guard->pid, NULL, __WALL) < 0 && errno == EINTR)
            continue;
        guard->pid = 0;
    }
    if (guard->vt)
        fbs_vt_guard_finish(guard);
}
