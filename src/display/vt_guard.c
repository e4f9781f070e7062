#include "display/vt_guard.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/device_file.h"
#include "base/error.h"

enum fbs_status fbs_vt_guard_init(struct fbs_vt_guard *guard)
{
    void *shared =
        mmap(NULL, sizeof *guard->vt, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

    if (shared == MAP_FAILED)
        return fbs_out_of_memory();
    *guard = (struct fbs_vt_guard){.vt = shared};
    return FBS_OK;
}

/* Until the terminal is switched or taken over, or the guard is told to end. */
static void keep_text_off(struct fbs_vt *vt)
{
    sigset_t awaited;

    sigemptyset(&awaited);
    sigaddset(&awaited, FBS_VT_LEAVE_SIGNAL);
    sigaddset(&awaited, SIGTERM);
    fbs_vt_inherit(vt);
    while (fbs_vt_is_ours(vt)) {
        if (sigtimedwait(&awaited, NULL, &(struct timespec){.tv_sec = 5}) > 0) {
            fbs_vt_allow_leave(vt);
            break;
        }
    }
}

static _Noreturn void run_guard(struct fbs_vt *vt, const int ends[2])
{
    sigset_t all;
    char unused;

    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
    prctl(PR_SET_NAME, "vt-guard"); /* out of the way of `killall -9 fbscene` */
    /* And of `kill -9 $(pidof plymouthd)`. The mark that has systemd spare it stays. */
    if (*program_invocation_name == '@')
        strncpy(program_invocation_name, "@vt-guard", strlen(program_invocation_name));
    /* New descriptors take the lowest numbers, so this is all that the program has opened. */
    for (int fd = 0; fd <= ends[1]; fd++)
        if (fd != ends[0])
            close(fd);
    /* At boot, /dev moves to a new root and this one is emptied. A working folder moves along. */
    bool is_in_dev = chdir("/dev") == 0;

    if (read(ends[0], &unused, 1) == 0 && vt->number != 0) {
        if (is_in_dev)
            snprintf(vt->path, sizeof vt->path, "tty%d", vt->number);
        vt->fd = fbs_device_file_open(vt->path);
        if (vt->handed_over)
            keep_text_off(vt);
        fbs_vt_close(vt);
    }
    _exit(0);
}

void fbs_vt_guard_start(struct fbs_vt_guard *guard)
{
    int ends[2];
    bool piped = pipe2(ends, O_CLOEXEC) == 0;
    pid_t pid = piped ? fork() : -1;

    if (pid == 0)
        run_guard(guard->vt, ends);
    if (pid < 0)
        fbs_warn("nothing will restore the console after a SIGKILL: %s", strerror(errno));
    if (!piped)
        return;
    close(ends[0]);
    if (pid < 0) {
        close(ends[1]);
        return;
    }
    guard->pid = pid;
    guard->pipe_fd = ends[1];
}

void fbs_vt_guard_finish(struct fbs_vt_guard *guard)
{
    if (guard->pid) {
        close(guard->pipe_fd);
        if (!guard->vt->handed_over)
            waitpid(guard->pid, NULL, 0);
    }
    munmap(guard->vt, sizeof *guard->vt);
}
