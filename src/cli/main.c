#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/feature.h"
#include "base/memory.h"
#include "cli/options.h"
#include "cli/report.h"
#include "scene/suggest.h"

/* A command that was left out of the build keeps its name, so that the error can say why. */
#define COMMAND(name, feature)                                                                     \
    {                                                                                              \
#name, FBS_WITH_##feature ? &fbs_##name##_command : NULL, #feature                         \
    }

static const struct entry {
    const char *name;
    const struct fbs_command *command;
    const char *feature;
} commands[] = {
    COMMAND(render, TOOLS), {"show", &fbs_show_command, NULL},
    COMMAND(ctl, CONTROL),  COMMAND(check, TOOLS),
    COMMAND(info, TOOLS),   COMMAND(trace, TRACE),
    COMMAND(bench, TOOLS),
};

static const struct fbs_command *const programs[] = {
    &fbs_psplash_program,  &fbs_psplash_write_program,
#if FBS_WITH_IMAGES
    &fbs_fbsplash_program,
#endif
#if FBS_WITH_PROMPTS
    &fbs_plymouth_program, &fbs_plymouthd_program,
#endif
};

const struct fbs_command *fbs_running_command;
const char *fbs_command_prefix = "fbscene ";

static void print_help(FILE *stream)
{
    fputs("Usage: fbscene COMMAND [OPTION]...\n"
          "Draws scenes on a Linux framebuffer, or into picture files.\n\nCommands:\n",
          stream);
    for (size_t i = 0; i < FBS_COUNT(commands); i++)
        if (commands[i].command)
            fprintf(stream, "  %-8s%s\n", commands[i].name, commands[i].command->summary);
    fputs("\n'fbscene COMMAND --help' lists a command's options. --version prints the version.\n"
          "Exit status: 0 done, 1 bad scene or device, 2 bad usage, 3 pictures differ.\n\n"
          "Example:\n  fbscene render -e 'circle 320 240 100 fill=tomato' -o circle.png\n",
          stream);
}

static const struct fbs_command *require_command(const struct entry *entry)
{
    if (entry->command)
        return entry->command;
    fbs_explain_left_out(entry->feature);
    fbs_cli_exit(fbs_cli_finish(FBS_ERROR_UNSUPPORTED));
}

static const struct fbs_command *find_command(const char *name)
{
    struct fbs_suggestion suggestion = {.wrong = {name, strlen(name)}};

    for (size_t i = 0; i < FBS_COUNT(commands); i++) {
        if (strcmp(name, commands[i].name) == 0)
            return require_command(&commands[i]);
        fbs_suggest(&suggestion, commands[i].name);
    }
    fbs_suggest(&suggestion, "--help");
    fbs_suggest(&suggestion, "--version");
    if (!suggestion.best.text && strstr(name, ".scene"))
        fbs_cli_usage_error("a command comes first, as in 'fbscene show %s'", name);
    fbs_cli_unknown_word(name[0] == '-' ? "option" : "command", name, suggestion.best.text);
}

static enum fbs_exit run(char **words)
{
    if (!words[0]) {
        print_help(stderr);
        return FBS_EXIT_USAGE;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("fbscene %s\n", fbs_version());
        return FBS_EXIT_DONE;
    }
    if (fbs_cli_is_help(words[0]) || strcmp(words[0], "help") == 0) {
        if (words[1]) {
            fbs_running_command = find_command(words[1]);
            return fbs_running_command->run((char *[]){(char[]){"--help"}, NULL});
        }
        print_help(stdout);
        return FBS_EXIT_DONE;
    }
    fbs_running_command = find_command(words[0]);
    return fbs_running_command->run(words + 1);
}

/* The program that a link of this name stands in for, or NULL. */
static const struct fbs_command *find_program(const char *path)
{
    const char *slash = strrchr(path, '/');

    for (size_t i = 0; i < FBS_COUNT(programs); i++)
        if (strcmp(slash ? slash + 1 : path, programs[i]->name) == 0)
            return programs[i];
    return NULL;
}

/*
 * A socket or a screen would otherwise get the number of a closed stream, and all that is printed
 * to it. Like a closed one, what holds the place fails every read and write; and it needs no /dev.
 */
static void fill_standard_streams(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 && open("/", O_PATH) != fd)
            fbs_cli_exit(fbs_cli_fail("a standard stream is closed"));
}

int main(int count, char **words)
{
    fill_standard_streams();
    /* musl would write the first line by itself, and the cause of a failure would be lost. */
    if (!isatty(STDOUT_FILENO))
        setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
    /* If it were left ignored, no child's exit status could be had. */
    signal(SIGCHLD, SIG_DFL);
    /* A closed pipe and a file size limit are then failed writes, which get reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    fbs_set_warning_handler(fbs_cli_print_warning, NULL);
    if (count < 1)
        fbs_cli_exit(run(words));
    fbs_running_command = find_program(words[0]);
    if (fbs_running_command)
        fbs_command_prefix = "";
    fbs_cli_exit(fbs_running_command ? fbs_running_command->run(words + 1) : run(words + 1));
}
