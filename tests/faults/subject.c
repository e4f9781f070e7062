#include "faults/subject.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/device_file.h"
#include "base/memory.h"
#include "display/hotplug.h"

#define CLOCK_SPEED 1000
#define PATIENCE 120 /* seconds for one command; then SIGALRM ends the test */
#define MOST_DESCRIPTORS 40

/* What main() would define. */
const struct fbs_command *fbs_running_command;
const char *fbs_command_prefix = "";

const char *trial = "setting up";

/* In memory that the subjects see too. */
static struct {
    _Atomic(const char *) call;
    atomic_int error;
    atomic_long number, attempts, failed_allocations, failed_calls;
    atomic_bool lasting, closes_output, returned, leaked;
} * plan;

struct order {
    const struct fbs_command *command;
    const char *const *words;
};

static pid_t subject;
static int line; /* orders go down it, and exit statuses come back */
static jmp_buf way_out;
static char folder[] = "/tmp/fbscene-XXXXXX";
static struct fault latest;
static bool in_command;
static time_t epoch;
static void *blocks[1024];
static size_t block_count;

void require(bool condition, const char *complaint)
{
    if (condition)
        return;
    fprintf(stderr, "%s, with %s %ld failing%s: %s\nthe log in %s: %s\n", trial,
            latest.call ? latest.call : "attempt", latest.number, latest.lasting ? " for good" : "",
            complaint, folder, read_file("log").bytes);
    _Exit(1);
}

void inject(struct fault fault)
{
    latest = fault.number ? fault : latest;
    plan->number = 0;
    plan->call = fault.call;
    plan->error = fault.error ? fault.error : ENOMEM;
    plan->lasting = fault.lasting;
    plan->closes_output = fault.closes_output;
    plan->attempts = 0;
    plan->number = fault.number;
}

long count_attempts(void)
{
    return plan->attempts;
}

bool next_fault(struct fault *fault, bool reached)
{
    const char *rounds = getenv("FBSCENE_TEST_ROUNDS");
    double share = rounds ? strtod(rounds, NULL) : 1;

    require(reached || fault->number != 1, "nothing comes this way to be failed");
    if (fault->number == 0)
        fault->number = 1;
    else if (!(fault->lasting = !fault->lasting))
        fault->number += share > 0 && share < 1 ? (long)(1 / share) : 1;
    return reached;
}

enum kind { ALLOCATION, SETUP, TRAFFIC };

static bool must_fail(enum kind kind, const char *name)
{
    long number = in_command ? plan->number : 0;
    const char *call = number ? plan->call : NULL;

    if (number == 0 || (call ? strcmp(call, name) != 0 : kind == TRAFFIC))
        return false;

    long attempt = ++plan->attempts;

    if (attempt == number && !plan->lasting)
        ++*(kind == ALLOCATION ? &plan->failed_allocations : &plan->failed_calls);
    if (attempt < number || (attempt > number && !plan->lasting))
        return false;
    errno = plan->error;
    return true;
}

/* Notes that one block has become another. Either may be NULL, and `old` may be the C library's. */
static void *track(const void *old, void *block)
{
    for (size_t i = block_count; i-- > 0;)
        if (blocks[i] == old || blocks[i] == block)
            blocks[i] = blocks[--block_count];
    if (block && in_command) {
        require(block_count < FBS_COUNT(blocks), "too many blocks to keep track of");
        blocks[block_count++] = block;
    }
    return block;
}

#if defined __GLIBC__ && defined __USE_TIME_BITS64
/* glibc's names for these on a 32-bit machine. */
#define __wrap_ppoll __wrap___ppoll64
#define __real_ppoll __real___ppoll64
#define __wrap_clock_gettime __wrap___clock_gettime64
#define __real_clock_gettime __real___clock_gettime64
#endif

/* Each needs its --wrap in files.am. Where a header renames a call, it is just never failed. */
#define WRAP(type, name, parameters)                                                               \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters

#define FAIL(kind, failure, type, name, parameters, arguments)                                     \
    WRAP(type, name, parameters)                                                                   \
    {                                                                                              \
        return must_fail(kind, #name) ? (failure) : __real_##name arguments;                       \
    }

/* clang-format off */
FAIL(SETUP, -1, int, socket, (int a, int b, int c), (a, b, c))
FAIL(SETUP, -1, int, bind, (int a, const void *b, socklen_t c), (a, b, c))
FAIL(SETUP, -1, int, listen, (int a, int b), (a, b))
FAIL(SETUP, -1, int, connect, (int a, const void *b, socklen_t c), (a, b, c))
FAIL(SETUP, -1, int, setsockopt, (int a, int b, int c, const void *d, socklen_t e), (a, b, c, d, e))
FAIL(SETUP, -1, int, pipe2, (int *a, int b), (a, b))
FAIL(SETUP, -1, pid_t, fork, (void), ())
FAIL(SETUP, -1, int, signalfd, (int a, const sigset_t *b, int c), (a, b, c))
FAIL(SETUP, -1, int, inotify_init1, (int a), (a))
FAIL(SETUP, -1, int, inotify_add_watch, (int a, const char *b, uint32_t c), (a, b, c))
FAIL(SETUP, -1, int, mkfifoat, (int a, const char *b, mode_t c), (a, b, c))
FAIL(SETUP, -1, int, openat, (int a, const char *b, int c), (a, b, c))
FAIL(SETUP, -1, int, fchmod, (int a, mode_t b), (a, b))
FAIL(SETUP, -1, int, rename, (const char *a, const char *b), (a, b))
FAIL(SETUP, NULL, char *, getcwd, (char *a, size_t b), (a, b))
FAIL(SETUP, NULL, FILE *, fdopen, (int a, const char *b), (a, b))
FAIL(SETUP, NULL, FILE *, open_memstream, (char **a, size_t *b), (a, b))
FAIL(SETUP, -1, ssize_t, getline, (char **a, size_t *b, FILE *c), (a, b, c))
FAIL(SETUP, -1, ssize_t, __getdelim, (char **a, size_t *b, int c, FILE *d), (a, b, c, d))
FAIL(TRAFFIC, -1, int, accept4, (int a, void *b, socklen_t *c, int d), (a, b, c, d))
FAIL(TRAFFIC, -1, int, getsockopt, (int a, int b, int c, void *d, socklen_t *e), (a, b, c, d, e))
FAIL(TRAFFIC, -1, ssize_t, read, (int a, void *b, size_t c), (a, b, c))
FAIL(TRAFFIC, -1, ssize_t, recv, (int a, void *b, size_t c, int d), (a, b, c, d))
FAIL(TRAFFIC, -1, ssize_t, send, (int a, const void *b, size_t c, int d), (a, b, c, d))
FAIL(TRAFFIC, -1, int, ppoll, (struct pollfd *a, nfds_t b, const void *c, const void *d), (a, b, c, d))
/* clang-format on */

WRAP(void *, malloc, (size_t size))
{
    return must_fail(ALLOCATION, "") ? NULL : track(NULL, __real_malloc(size));
}

WRAP(void *, calloc, (size_t count, size_t size))
{
    return must_fail(ALLOCATION, "") ? NULL : track(NULL, __real_calloc(count, size));
}

WRAP(void *, realloc, (void *old, size_t size))
{
    return must_fail(ALLOCATION, "") ? NULL : track(old, __real_realloc(old, size));
}

WRAP(void, free, (void *old))
{
    track(old, NULL);
    __real_free(old);
}

/* Waiting for the disk would take most of the time. */
WRAP(int, fsync, (int fd))
{
    (void)fd;
    return must_fail(SETUP, "fsync") ? -1 : 0;
}

WRAP(int, clock_gettime, (clockid_t clock, struct timespec *time))
{
    int result = __real_clock_gettime(clock, time);

    if (clock == CLOCK_MONOTONIC) {
        int64_t fast = ((time->tv_sec - epoch) * FBS_SECOND + time->tv_nsec) * CLOCK_SPEED;

        *time = (struct timespec){(time_t)(fast / FBS_SECOND), (long)(fast % FBS_SECOND)};
    }
    return result;
}

WRAP(int, fbs_device_file_open, (const char *path))
{
    (void)path;
    errno = ENOENT;
    return -1;
}

WRAP(int, fbs_hotplug_open, (void))
{
    errno = EAFNOSUPPORT;
    return -1;
}

/* The subject outlives its commands. A process that one of them has forked does not. */
static void leave_command(int status)
{
    if (getpid() == subject && in_command)
        longjmp(way_out, 1 + status);
}

WRAP(void, exit, (int status))
{
    leave_command(status);
    in_command = false;
    __real_exit(status);
}

WRAP(void, _exit, (int status))
{
    leave_command(status);
    __real__exit(status);
}

/* Closes those that the command has left open, and counts them. */
static int close_descriptors(const struct pollfd *before)
{
    struct pollfd now[MOST_DESCRIPTORS];
    int count = 0;

    poll(memcpy(now, before, sizeof now), MOST_DESCRIPTORS, 0);
    for (int fd = 0; fd < MOST_DESCRIPTORS; fd++)
        if (before[fd].revents & ~now[fd].revents & POLLNVAL)
            count += close(fd) == 0;
    return count;
}

static int obey(struct order order, const struct pollfd *descriptors)
{
    int jumped = setjmp(way_out);

    if (jumped) {
        /* What an early exit() leaves is no leak. */
        in_command = false;
        fflush(stdout);
        close_descriptors(descriptors);
        while (block_count > 0)
            __wrap_free(blocks[0]);
        return jumped - 1;
    }
    fbs_running_command = order.command;
    optind = 1;
    in_command = true;

    enum fbs_exit status = order.command->run((char **)order.words + 1);
    /* After a failure, a daemon keeps its parent waiting until it has exited. */
    int spared = getpid() != subject && status != FBS_EXIT_DONE;

    plan->leaked = block_count > 0 || close_descriptors(descriptors) > spared;
    plan->returned = true;
    fbs_cli_exit(status);
}

static void redirect(int stream, const char *path, int flags)
{
    int fd = open(path, flags | O_CREAT, 0600);

    require(fd >= 0 && dup2(fd, stream) == stream && close(fd) == 0, "cannot redirect a stream");
}

static void connect_output(void)
{
    int ends[2];

    clearerr(stdout);
    if (!plan->closes_output)
        redirect(STDOUT_FILENO, "output", O_WRONLY | O_APPEND);
    else
        require(pipe(ends) == 0 && dup2(ends[1], STDOUT_FILENO) >= 0 && close(ends[0]) == 0 &&
                    close(ends[1]) == 0,
                "cannot make a pipe");
}

static _Noreturn void serve(void)
{
    struct pollfd descriptors[MOST_DESCRIPTORS];
    struct order order;

    subject = getpid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    redirect(STDIN_FILENO, "input", O_RDONLY);
    redirect(STDERR_FILENO, "log", O_WRONLY | O_APPEND);
    for (int fd = 0; fd < MOST_DESCRIPTORS; fd++)
        descriptors[fd] = (struct pollfd){.fd = fd};
    poll(descriptors, MOST_DESCRIPTORS, 0);
    while (read(line, &order, sizeof order) == sizeof order) {
        lseek(STDIN_FILENO, 0, SEEK_SET);
        connect_output();

        char status = (char)obey(order, descriptors);

        require(write(line, &status, 1) == 1, "nobody is waiting");
    }
    exit(0);
}

void start_command(const struct fbs_command *command, const char *const *words)
{
    struct order order = {command, words};

    alarm(PATIENCE);
    plan->returned = plan->leaked = false;
    write_file("output", "");
    write_file("log", "");
    require(write(line, &order, sizeof order) == sizeof order, "it has crashed");
}

bool command_has_exited(void)
{
    return poll(&(struct pollfd){line, POLLIN, 0}, 1, 0) > 0;
}

int await_command(void)
{
    char status;

    require(read(line, &status, 1) == 1, "it has crashed");
    command_has_returned();
    return status;
}

bool command_has_returned(void)
{
    bool returned = plan->returned;

    require(!plan->leaked, "memory or a descriptor has leaked");
    return returned;
}

void enter_trials(void)
{
    struct timespec now;
    int ends[2];

    plan = mmap(NULL, sizeof *plan, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    require(plan != MAP_FAILED && mkdtemp(folder) && chdir(folder) == 0, "no temporary folder");
    __real_clock_gettime(CLOCK_MONOTONIC, &now);
    epoch = now.tv_sec - 1;
    setenv("PSPLASH_FIFO_DIR", folder, 1);
    unsetenv("NOTIFY_SOCKET");
    signal(SIGPIPE, SIG_IGN);
    fbs_set_warning_handler(fbs_cli_print_warning, NULL);
    require(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0, "cannot make a pair of sockets");

    pid_t child = fork();

    require(child >= 0, "cannot fork");
    line = ends[child == 0];
    close(ends[child != 0]);
    if (child == 0)
        serve();
    subject = child;
}

void leave_trials(const char *const *files)
{
    int status;

    trial = "tidying up";
    shutdown(line, SHUT_WR);
    require(waitpid(subject, &status, 0) == subject && status == 0, "the subject ends badly");
    while (*files)
        unlink(*files++);
    unlink("input");
    unlink("output");
    unlink("log");
    require(rmdir(folder) == 0, "a file was left behind");
    printf("%ld allocations and %ld calls were failed\n", (long)plan->failed_allocations,
           (long)plan->failed_calls);
}

struct content read_file(const char *path)
{
    struct content content = {0};
    int fd = open(path, O_RDONLY);

    if (fd >= 0) {
        lseek(fd, 1 - (off_t)sizeof content.bytes, SEEK_END);

        ssize_t size = read(fd, content.bytes, sizeof content.bytes - 1);

        content.size = size > 0 ? (size_t)size : 0;
        close(fd);
    }
    return content;
}

void write_file(const char *path, const char *text)
{
    int fd = open(path, O_WRONLY | O_CREAT, 0600);
    ssize_t size = (ssize_t)strlen(text);

    /* Cut last, since some file systems go to the disk for a file that is emptied and written. */
    require(fd >= 0 && write(fd, text, size) == size && ftruncate(fd, size) == 0 && close(fd) == 0,
            "cannot write a file");
}

bool is_same(const struct content *a, const struct content *b)
{
    return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

bool log_says(const char *words)
{
    struct content log = read_file("log");

    return strcasestr(log.bytes, words) != NULL;
}
