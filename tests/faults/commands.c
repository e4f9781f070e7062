/*
 * Fails each allocation and each setting-up call in turn, in the commands that run and end. The
 * outcome must be what it is without a fault, or an error that names memory and spoils no file.
 */
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "faults/subject.h"

#define CTL "ctl", "--socket=socket", "--timeout=0"
#define PRECIOUS "precious"

static const char scene[] = "size 24 16\nvar n 3\nvar s \"a\"\nimage 9 9 \"tile.ppm\"\n"
                            "polyline 0 0 (n) 9 20 2 stroke=red width=2\n";

static const struct run {
    const struct fbs_command *command;
    const char *words[16];
    const char *file;    /* that it replaces */
    enum fbs_exit exit;  /* without a fault */
    const char *sign;    /* is in its output, which is otherwise different each time */
    const char *warning; /* is in its log */
} runs[] = {
    {&fbs_render_command, .words = {"render", "a.scene", "--set=n=5", "-o", "out.ppm"},
     .file = "out.ppm"},
    {&fbs_render_command,
     .words = {"render", "-e", "point 0 0", "--size=1x1", "--expect=tile.ppm", "--diff=diff.ppm",
               "-o", "out.raw"},
     .file = "out.raw", .exit = FBS_EXIT_DIFFERENT},
#ifdef HAVE_PNG
    {&fbs_render_command, .words = {"render", "-e", "size 2 2", "-o", "-"}},
    {&fbs_ctl_command, .words = {CTL, "screenshot", "out.png"}, .file = "out.png"},
#endif
    {&fbs_render_command,
     .words = {"render", "-e", "background red", "--size=2x2", "--palette=#000,#fff",
               "--dither=blue", "-o", "out.bmp"},
     .file = "out.bmp"},
#ifdef HAVE_JANSSON
    {&fbs_render_command,
     .words = {"render", "a.scene", "--at=1", "--json=a.json", "--time=2", "-o", "out.ppm"},
     .file = "out.ppm"},
    {&fbs_ctl_command, .words = {CTL, "set", "--json=a.json"}},
#endif
    {&fbs_check_command, .words = {"check", "a.scene", "--files"}},
    {&fbs_check_command, .words = {"check", "a.scene", "-e", "point 0 0"}},
    {&fbs_bench_command, .words = {"bench", "-e", "size 2 2"}, .sign = "\nmedian_ms="},
    {&fbs_trace_command, .words = {"trace", "line", "0,0", "1,0", "-o", "out.ppm"},
     .file = "out.ppm"},
    {&fbs_trace_command, .words = {"trace", "scanline", "0,0", "4,1", "2,3"}},
    {&fbs_trace_command, .words = {"trace", "liang-barsky", "0,0,4,4", "-1,1,5,2"}},
    {&fbs_trace_command,
     .words = {"trace", "weiler-atherton", "--window=0,0,4,0,0,4", "1,1,5,1,1,5"}},
    {&fbs_trace_command,
     .words = {"trace", "sutherland-hodgman", "--window=0,0,4,0,0,4", "1,1,5,1,1,5"}},
    {&fbs_info_command, .words = {"info"}},
    {&fbs_show_command, .words = {"show", "-e", "size 2 2", "--backend=memory", "--once"}},
    {&fbs_show_command, .words = {"show", "-e", "size 2 2\nvar n 0", "--backend=memory",
                                  "--socket=other", "--state=state", "--once"}},
    /* These get as far as looking for a screen. The first starts the guard of the terminal. */
    {&fbs_show_command, .words = {"show", "-e", "size 2 2", "--socket=other", "--device=absent"},
     .exit = FBS_EXIT_FAILED, .warning = "cannot watch for screens"},
    {&fbs_fbsplash_program, .words = {"fbsplash", "-s", "tile.ppm", "-dabsent"},
     .exit = FBS_EXIT_FAILED},
    {&fbs_ctl_command, .words = {CTL, "set", "n=4", "s=two words"}},
    {&fbs_ctl_command, .words = {CTL, "get", "s"}},
    {&fbs_ctl_command, .words = {CTL, "draw", "point", "1", "1"}},
    {&fbs_ctl_command, .words = {CTL, "load", "a.scene"}},
    {&fbs_ctl_command, .words = {CTL, "screenshot", "out.ppm"}, .file = "out.ppm"},
    {&fbs_ctl_command, .words = {CTL, "-"}},
};

struct outcome {
    int exit;
    struct content output, log, file, diff;
};

static struct outcome attempt(const struct run *run, struct fault fault)
{
    const char *file = run->file ? run->file : "out.ppm";

    write_file(file, PRECIOUS);
    write_file("diff.ppm", PRECIOUS);
    inject(fault);
    start_command(run->command, run->words);

    int exit = await_command();

    return (struct outcome){exit, read_file("output"), read_file("log"), read_file(file),
                            read_file("diff.ppm")};
}

static void judge(const struct run *run, const struct outcome *got, const struct outcome *right)
{
    require(is_same(&got->diff, &right->diff) || strcmp(got->diff.bytes, PRECIOUS) == 0,
            "the picture of differences is spoilt");
    require(access("other", F_OK) != 0, "the socket is left");
    if (got->exit == FBS_EXIT_FAILED) {
        require(log_says("memory") || is_same(&got->log, &right->log), "the cause is not named");
        require(got->log.size > 0, "there is no message");
        require(strcmp(got->file.bytes, PRECIOUS) == 0, "the output file was replaced");
        return;
    }
    require(got->exit == right->exit, "the exit status is wrong");
    require(run->sign ? strstr(got->output.bytes, run->sign) != NULL
                      : is_same(&got->output, &right->output),
            "the output is wrong");
    require(is_same(&got->file, &right->file) && is_same(&got->diff, &right->diff),
            "a file is wrong");
}

static void try_run(const struct run *run)
{
    struct outcome right = attempt(run, (struct fault){0}), got;
    struct fault fault = {0};

    require(right.exit == (int)run->exit, "it goes wrong without a fault");
    require(!run->warning || log_says(run->warning), "a warning is missing");
    require((strcmp(right.file.bytes, PRECIOUS) != 0) == (run->file != NULL), "no file is written");
    /* This one allocates nothing. */
    for (bool reached = run->command != &fbs_info_command; next_fault(&fault, reached);) {
        got = attempt(run, fault);
        reached = count_attempts() >= fault.number;
        judge(run, &got, &right);
    }
    if (right.output.size > 0) {
        got = attempt(run, (struct fault){.closes_output = true});
        require(got.exit == FBS_EXIT_FAILED && log_says("standard output: Broken pipe"),
                "a closed pipe is no error");
        require(strcmp(got.file.bytes, PRECIOUS) == 0, "the output file was replaced");
    }
    if (run->command == &fbs_ctl_command) {
        got = attempt(run, (struct fault){1, .call = "send"});
        judge(run, &got, &right);
    }
}

/* For `ctl` to talk to. Nothing fails in it. */
static pid_t start_daemon(void)
{
    static const char *const words[] = {"a.scene", "--backend=memory", "--socket=socket", NULL};
    pid_t child = fork();

    require(child >= 0, "cannot fork");
    if (child > 0)
        return child;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    fbs_cli_exit(fbs_show_command.run((char **)words));
}

int main(void)
{
    static const struct run ask = {&fbs_ctl_command, .words = {CTL, "status"}};

    enter_trials();
    write_file("a.scene", scene);
    write_file("tile.ppm", "P6 1 1 255 abc");
    write_file("a.json", "{\"n\": 6, \"s\": \"K\366ln\"}");
    write_file("state", "set n=1\n");
    write_file("input", "set n=1\nset n=2\nget n\n");

    pid_t daemon = start_daemon();
    int status;

    while (attempt(&ask, (struct fault){0}).exit != FBS_EXIT_DONE)
        continue;
    for (size_t i = 0; i < FBS_COUNT(runs); i++) {
        trial = runs[i].words[runs[i].command == &fbs_ctl_command ? 3 : 0];
        try_run(&runs[i]);
    }
    require(kill(daemon, SIGTERM) == 0 && waitpid(daemon, &status, 0) == daemon && status == 0,
            "the daemon has suffered");
    leave_trials((const char *[]){"a.scene", "tile.ppm", "out.ppm", "out.png", "out.raw", "out.bmp",
                                  "a.json", "state", "diff.ppm", NULL});
    return 0;
}
