/*
 * Fails each allocation and call in turn, as a daemon starts and as it takes each kind of change.
 * The change is made, or refused for want of memory; no other picture is seen; `quit` still works.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "daemon/control/protocol.h"
#include "faults/subject.h"

#define VARIABLES "size 24 16\nvar progress 3\nvar message \"\"\n"
#define SCENE                                                                                      \
    VARIABLES "if (progress > 3) {\npolyline 0 0 (progress) 9 20 2 stroke=red width=2\n}\n"        \
              "if (message != \"\") {\ntext 0 9 \"{message}\" font=builtin\n}\n"
#define BUTTON                                                                                     \
    "draw \"circle 9 9 5 fill=red tap=\\\"a{progress}\\\"\\n"                                      \
    "on tap \\\"a3\\\" set progress 9\\non tap \\\"a3\\\" set message \\\"{progress}\\\"\""
#define LIST "draw \"var xs [1, 2]\\nplot 0 0 9 9 xs\""
#define OTHER_SCENE VARIABLES "rect 0 0 (progress) 2 fill=blue\n"

static const struct step {
    const char *setup;   /* a request that comes first, and is spared */
    const char *request; /* or what is written to: */
    const char *file;
    bool keeps_picture;
} steps[] = {
    {.request = "set progress=9 message=a"},
    {.request = "set progress=9\nset progress=9\nset progress=9"},
    {.request = "get progress", .keeps_picture = true},
    {.request = "status", .keeps_picture = true},
    {.setup = "set progress=9", .request = "screenshot", .keeps_picture = true},
    {.setup = "set progress=9", .request = "screenshot raw", .keeps_picture = true},
    {.setup = "release", .request = "screenshot", .keeps_picture = true},
    {.setup = "set message=a", .request = "load other.scene"},
    {.setup = "draw point 1 1", .request = "reload"},
    {.request = "draw circle 9 9 5 width=2"},
    {.setup = "draw point 1 1", .request = "clear"},
    {.setup = BUTTON, .request = "tap 9 9"},
    {.setup = "draw on key \"Up\" set progress 9", .request = "key Up"},
    {.setup = LIST, .request = "push xs=9"},
    {.setup = LIST, .request = "get xs", .keeps_picture = true},
    {.request = "draw image 0 0 \"tile.ppm\""},
    {.request = "release", .keeps_picture = true},
    {.setup = "release", .request = "acquire", .keeps_picture = true},
    {.request = OTHER_SCENE, .file = "a.scene"},
    {.request = "PROGRESS 9\n", .file = "psplash_fifo"},
    {.request = "MSG a\n", .file = "psplash_fifo"},
    {.request = "9\n", .file = "fifo"},
};

enum manner { PLAIN, FED, DETACHED };

static void start_daemon(enum manner manner)
{
#define SHOW "show", "a.scene", "--backend=memory", "--socket=socket"
    static const char *const words[][8] = {
        [PLAIN] = {SHOW},
        [FED] = {SHOW, "--watch", "--psplash", "--fbsplash=fifo"},
        [DETACHED] = {SHOW, "--daemonize"},
    };

    write_file("a.scene", SCENE);
    start_command(&fbs_show_command, words[manner]);
}

/* Waits for the socket, and gives -1 if the daemon exits instead. */
static int dial(void)
{
    struct sockaddr_un address = {AF_UNIX, "socket"};
    int fd = socket(AF_UNIX, SOCK_STREAM, 0);

    while (connect(fd, (struct sockaddr *)&address, sizeof address) < 0) {
        if (command_has_exited()) {
            close(fd);
            return -1;
        }
        usleep(100);
    }
    return fd;
}

static void tell(int fd, const char *request)
{
    char line[256];

    send(fd, line, snprintf(line, sizeof line, "%s\n", request), 0);
}

/* With its picture, if it has one. It is empty if the daemon has hung up. */
static struct content hear(int fd, bool has_picture)
{
    struct content reply = {0};

    while (recv(fd, reply.bytes + reply.size, 1, 0) == 1 && reply.bytes[reply.size++] != '\n')
        continue;

    size_t size = has_picture && *reply.bytes == 'o' ? strtoul(reply.bytes + 2, NULL, 10) : 0;

    require(reply.size + size < sizeof reply.bytes, "the reply is too long");
    require(size == 0 || recv(fd, reply.bytes + reply.size, size, MSG_WAITALL) == (ssize_t)size,
            "the picture is cut short");
    reply.size += size;
    return reply;
}

static bool is_ok(const struct content *reply)
{
    return strncmp(reply->bytes, "ok", 2) == 0;
}

/* Of several lines, gives the reply to the last that succeeded, or else the last. */
static struct content ask(int fd, const char *request)
{
    bool has_picture = strncmp(request, "screenshot", strlen("screenshot")) == 0;

    tell(fd, request);

    struct content reply = hear(fd, has_picture);

    for (const char *at = request; (at = strchr(at, '\n')); at++) {
        struct content next = hear(fd, has_picture);

        if (is_ok(&next) || (!is_ok(&reply) && !strstr(reply.bytes, "is stored")))
            reply = next;
    }
    return reply;
}

static void must(int fd, const char *request)
{
    struct content reply = ask(fd, request);

    require(is_ok(&reply), request);
}

/* A request, even one that fails, has the daemon go round its loop. */
static void let_it_work(int fd)
{
    int64_t deadline = 0;

    for (int turn = 0; turn < 4; turn++) {
        require(ask(fd, "get progress").size > 0, "it hung up");
        if (turn == 1)
            deadline = fbs_now() + 40 * FBS_MILLISECOND; /* past the delay of --watch */
        while (fbs_now() < deadline)
            usleep(50);
    }
}

static void require_tidy(void)
{
    require(access("socket", F_OK) != 0, "the socket is left");
    require(access("psplash_fifo", F_OK) != 0, "the FIFO is left");
}

/* On a new connection, and with no memory to be had. */
static void end(void)
{
    inject((struct fault){1, .lasting = true});

    int fd = dial();

    must(fd, "quit");
    close(fd);
    require_tidy();
    require(await_command() == 0, "it exits with an error");
    inject((struct fault){0});
}

/* A step that has no reply is given one, from the log. */
static struct content take(const struct step *step, int watcher)
{
    if (!step->file) {
        int fd = dial();
        struct content reply = ask(fd, step->request);

        close(fd);
        return reply;
    }

    int fd = open(step->file, O_WRONLY | O_TRUNC);

    require(write(fd, step->request, strlen(step->request)) > 0 && close(fd) == 0, "cannot write");
    let_it_work(watcher);
    if (log_says("ignoring a splash command") || log_says("keeping the last scene"))
        return read_file("log");
    return (struct content){2, "ok"};
}

struct result {
    struct content reply, picture;
};

/* Gives whether the fault was reached. Without a fault, it fills in what is `right`. */
static bool try_step(const struct step *step, struct fault fault, struct result *right)
{
    start_daemon(step->file ? FED : PLAIN);

    int watcher = dial();

    must(watcher, step->setup ? step->setup : "status");

    struct content before = ask(watcher, "screenshot");

    inject(fault);

    struct content reply = take(step, watcher);
    bool reached = count_attempts() >= fault.number;

    inject((struct fault){0});
    if (fault.number == 0) {
        *right = (struct result){reply, ask(watcher, "screenshot")};
        require(is_ok(&reply) && is_same(&before, &right->picture) == step->keeps_picture,
                "it goes wrong without a fault");
    }
    if (!is_ok(&reply))
        require(strcasestr(reply.bytes, "memory"), "the cause is not named");
    else if (strcmp(step->request, "status") != 0) /* which has the process's number */
        require(is_same(&reply, &right->reply), "the reply is wrong");
    else
        require(strstr(reply.bytes, " frames=1\n"), "the status is cut short");

    bool made = is_ok(&reply) || strstr(reply.bytes, "the change is stored");
    const struct content *wanted = made ? &right->picture : &before;
    struct content picture;

    /* A frame that lacked memory comes by itself, once there is some. */
    while (picture = ask(watcher, "screenshot"), !is_same(&picture, wanted))
        require(is_same(&picture, &before) && log_says("memory"), "the picture is wrong");
    /* This draws the scene afresh. */
    must(watcher, "release");
    picture = ask(watcher, "screenshot");
    require(is_same(&picture, wanted), "the scene belies the picture");
    end();
    close(watcher);
    return reached;
}

static bool try_start(struct fault fault, enum manner manner, struct content *right)
{
    inject(fault);
    start_daemon(manner);
    while (manner == DETACHED && !command_has_exited())
        usleep(100);

    int fd = dial();
    bool is_up = fd >= 0 && ask(fd, "get progress").size > 0;
    bool reached = count_attempts() >= fault.number;

    inject((struct fault){0});
    if (is_up) {
        struct content picture = ask(fd, "screenshot");

        *right = fault.number ? *right : picture;
        require(is_same(&picture, right), "the picture is wrong");
        must(fd, "quit --keep");
        while (!command_has_returned())
            usleep(100);
    }
    close(fd);
    require(await_command() == !is_up, "the exit status is wrong");
    require(is_up || (fault.number && log_says("memory")), "the cause is not named");
    require_tidy();
    return reached;
}

/* Gives false, with a note, if this C library has another name for the call. */
static bool was_called(const char *call)
{
    if (count_attempts() == 0)
        fprintf(stderr, "skipped: %s cannot be failed here\n", call);
    return count_attempts() > 0;
}

static void run_out_of_descriptors(void)
{
    start_daemon(PLAIN);

    int watcher = dial();

    must(watcher, "status");
    inject((struct fault){1, .lasting = true, .call = "accept4", .error = EMFILE});

    int64_t start = fbs_now();
    int newcomer = dial();

    let_it_work(watcher);
    usleep(10000);
    require(count_attempts() > 0, "it does not accept");
    require(count_attempts() <= 2 + (fbs_now() - start) / (FBS_SECOND / 4), "it spins");
    inject((struct fault){0});
    must(newcomer, "status");
    close(newcomer);
    close(watcher);
    end();
}

/* It costs that one client its connection, or its rights. */
static void lose_a_client(const char *call, const char *reply)
{
    start_daemon(PLAIN);
    inject((struct fault){1, .call = call});

    int fd = dial();
    struct content got;

    tell(fd, "reload");
    shutdown(fd, SHUT_WR);
    got = hear(fd, false);
    if (was_called(call))
        require(*reply ? strstr(got.bytes, reply) != NULL : got.size == 0, "the reply is wrong");
    close(fd);
    end();
}

static void fail_to_poll(void)
{
    start_daemon(PLAIN);

    int fd = dial();

    must(fd, "status");
    inject((struct fault){1, .call = "ppoll"});
    ask(fd, "status\nstatus");
    ask(fd, "status");
    close(fd);
    if (!was_called("ppoll")) {
        end();
        return;
    }
    require(await_command() == 1 && log_says("memory"), "the cause is not named");
    require_tidy();
}

static void fail_to_read_signals(void)
{
    start_daemon(PLAIN);

    int fd = dial();
    struct content status = ask(fd, "status");
    const char *field = strstr(status.bytes, "pid=");
    pid_t pid = field ? (pid_t)strtol(field + strlen("pid="), NULL, 10) : 0;

    require(pid > 0, "the status has no pid");
    inject((struct fault){1, .lasting = true, .call = "read", .error = EIO});
    kill(pid, SIGTERM);

    int exit = await_command();

    close(fd);
    if (was_called("read"))
        require(exit == 1 && log_says("cannot read signals"), "the cause is not named");
    require_tidy();
}

int main(void)
{
    static struct result right;

    enter_trials();
    write_file("other.scene", OTHER_SCENE);
    write_file("tile.ppm", "P6 1 1 255 abc");
    require(mkfifo("fifo", 0600) == 0, "cannot make a FIFO");
    for (enum manner manner = FED; manner <= DETACHED; manner++) {
        struct fault fault = {0};

        trial = manner == DETACHED ? "starting with --daemonize" : "starting";
        while (next_fault(&fault, try_start(fault, manner, &right.picture)))
            continue;
    }
    for (size_t i = 0; i < FBS_COUNT(steps); i++) {
        struct fault fault = {0};

        trial = steps[i].request;
        while (next_fault(&fault, try_step(&steps[i], fault, &right)))
            continue;
    }
    trial = "serving";
    run_out_of_descriptors();
    lose_a_client("recv", "");
    lose_a_client("send", "");
    lose_a_client("getsockopt", "permission denied");
    fail_to_poll();
    fail_to_read_signals();
    leave_trials((const char *[]){"a.scene", "other.scene", "tile.ppm", "fifo", NULL});
    return 0;
}
