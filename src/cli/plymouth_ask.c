#include "cli/plymouth_ask.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "cli/plymouth_connection.h"
#include "cli/report.h"
#include "daemon/prompt/console.h"

#define EXIT_NOT_RUN 127
#define EXIT_SIGNAL 128

/* Blanks part the words, and nothing quotes: an initramfs need not have a shell. */
static _Noreturn void become(const char *program)
{
    char *text = fbs_duplicate(program), **words = fbs_allocate(strlen(program) + 1, sizeof *words);
    size_t count = 0;

    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    for (char *rest; text && words && (words[count] = strtok_r(count ? NULL : text, " ", &rest));)
        count++;
    if (count > 0)
        execvp(words[0], words);
    fbs_cli_fail("cannot run '%s': %s", program, count > 0 ? strerror(errno) : "it has no words");
    _exit(EXIT_NOT_RUN);
}

/* With `answer` NULL it reads our own standard input. */
static int run_program(const char *program, const char *answer)
{
    int ends[2], status;

    if (pipe2(ends, O_CLOEXEC) < 0)
        return fbs_cli_fail("cannot make a pipe: %s", strerror(errno));

    pid_t child = fork();

    if (child == 0) {
        if (answer)
            dup2(ends[0], STDIN_FILENO);
        become(program);
    }
    close(ends[0]);
    /* A program may succeed without reading. */
    while (child > 0 && answer && write(ends[1], answer, strlen(answer)) < 0 && errno == EINTR)
        continue;
    close(ends[1]);
    if (child < 0 || waitpid(child, &status, 0) < 0)
        return fbs_cli_fail("cannot run '%s': %s", program, strerror(errno));
    return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_SIGNAL + WTERMSIG(status);
}

static int pass_on(const struct fbs_plymouth_query *query, const char *answer)
{
    if (query->program)
        return run_program(query->program, answer);
    if (write(STDOUT_FILENO, answer, strlen(answer)) != (ssize_t)strlen(answer))
        return fbs_cli_fail("cannot write standard output: %s", strerror(errno));
    return FBS_EXIT_DONE;
}

/* Gives the kind of reply, which is NAK if the user has cancelled. */
static int get_answer(int fd, const struct fbs_plymouth_query *query,
                      struct fbs_plymouth_answer *answer)
{
    int reply = fbs_plymouth_call(fd, query->command, query->text, answer);

    if (query->command == FBS_PLYMOUTH_WATCH_KEYS)
        return reply;
    if (reply == FBS_PLYMOUTH_ANSWER && strcmp(answer->bytes, FBS_PLYMOUTH_CANCELLED) == 0)
        return FBS_PLYMOUTH_NAK;
    if (reply != FBS_PLYMOUTH_HUNG_UP || fd < 0)
        return reply;
    /* The splash has died, and the boot still needs the answer. */
    return fbs_ask_on_consoles(query->text ? query->text : "",
                               query->command == FBS_PLYMOUTH_QUESTION, answer->bytes)
               ? FBS_PLYMOUTH_ANSWER
               : FBS_PLYMOUTH_NAK;
}

static bool try_cached_passwords(int fd, const char *program, struct fbs_plymouth_answer *list)
{
    if (fbs_plymouth_call(fd, FBS_PLYMOUTH_CACHED_PASSWORDS, NULL, list) != FBS_PLYMOUTH_ANSWERS)
        return false;
    for (const char *at = list->bytes; at < list->bytes + list->size; at += strlen(at) + 1)
        if (run_program(program, at) == 0)
            return true;
    return false;
}

static int ask(int fd, const struct fbs_plymouth_query *query, struct fbs_plymouth_answer *answer)
{
    bool retries = query->command == FBS_PLYMOUTH_PASSWORD && query->program;

    if (retries && try_cached_passwords(fd, query->program, answer))
        return FBS_EXIT_DONE;
    for (int left = retries ? query->tries : 1;; left -= left > 0) {
        int reply = get_answer(fd, query, answer);
        bool is_answered = reply == FBS_PLYMOUTH_ANSWER;

        if (!is_answered && (!retries || reply == FBS_PLYMOUTH_NAK))
            return FBS_EXIT_FAILED;

        /* With no splash the program may ask by itself; but not for ever, in case it cannot. */
        int status =
            is_answered ? pass_on(query, answer->bytes) : run_program(query->program, NULL);

        explicit_bzero(answer, sizeof *answer);
        if (status == 0 || left == 1 || (!is_answered && left == 0))
            return status;
    }
}

int fbs_plymouth_ask(int fd, const struct fbs_plymouth_query *query)
{
    struct fbs_plymouth_answer *answer = fbs_secret_allocate(sizeof *answer);
    bool pauses = query->command != FBS_PLYMOUTH_WATCH_KEYS && !query->keeps_progress;

    if (!answer)
        return fbs_cli_finish(FBS_ERROR_MEMORY);
    if (pauses)
        fbs_plymouth_call(fd, FBS_PLYMOUTH_PAUSE, NULL, NULL);

    int status = ask(fd, query, answer);

    fbs_secret_free(answer, sizeof *answer);
    if (pauses)
        fbs_plymouth_call(fd, FBS_PLYMOUTH_UNPAUSE, NULL, NULL);
    return status;
}
