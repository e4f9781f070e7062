/* The program under the name plymouth: a client of Plymouth's protocol. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "cli/options.h"
#include "cli/plymouth_ask.h"
#include "cli/plymouth_connection.h"
#include "cli/report.h"
#include "scene/suggest.h"

/* As Plymouth's own client has it. */
#define EXIT_HUNG_UP 2

#define MAX_REQUESTS 16

/* What the command line asks for. */
struct plan {
    struct fbs_plymouth_request requests[MAX_REQUESTS]; /* a text may be NULL */
    size_t count;
    struct fbs_plymouth_query query; /* if it has a command */
    const char *value;               /* of the subcommand's --status, --text or --progress */
    bool retain, wait;
};

struct subcommand {
    const char *name;
    char command;        /* 0 if its options are the requests */
    const char *options; /* those that it takes, each with a blank after it */
    bool needs_value;
    const char *help;
};

/* clang-format off */
static const struct subcommand subcommands[] = {
    {"show-splash", FBS_PLYMOUTH_SHOW_SPLASH, "", false, "Show the picture"},
    {"hide-splash", FBS_PLYMOUTH_HIDE_SPLASH, "", false, "Show the console's text"},
    {"update", FBS_PLYMOUTH_STATUS, "--status ", true, "Set status"},
    {"display-message", FBS_PLYMOUTH_SHOW_MESSAGE, "--text ", true, "Set message"},
    {"message", FBS_PLYMOUTH_SHOW_MESSAGE, "--text ", true, "The same"},
    {"hide-message", FBS_PLYMOUTH_HIDE_MESSAGE, "--text ", true, "Take that message away"},
    {"system-update", FBS_PLYMOUTH_SYSTEM_UPDATE, "--progress ", true, "Set progress"},
    {"change-mode", 0, "--boot-up --shutdown --reboot --updates --system-upgrade "
     "--firmware-upgrade --system-reset ", false, "Set mode"},
    {"update-root-fs", 0, "--new-root-dir --read-write ", false, "Follow the root file system"},
    {"ask-for-password", FBS_PLYMOUTH_PASSWORD,
     "--prompt --command --number-of-tries --dont-pause-progress ", false, "Ask, unseen"},
    {"ask-question", FBS_PLYMOUTH_QUESTION, "--prompt --command --dont-pause-progress ", false,
     "Ask, and show what is typed"},
    {"watch-keystroke", FBS_PLYMOUTH_WATCH_KEYS, "--keys --command ", false, "Wait for a key"},
    {"ignore-keystroke", FBS_PLYMOUTH_IGNORE_KEYS, "--keys ", false, "End that wait"},
    {"pause-progress", FBS_PLYMOUTH_PAUSE, "", false, "Stop the bar"},
    {"unpause-progress", FBS_PLYMOUTH_UNPAUSE, "", false, "Let it go on"},
    {"report-error", FBS_PLYMOUTH_REPORT_ERROR, "", false, "Does nothing"},
    {"reload", FBS_PLYMOUTH_RELOAD, "", false, "Read the scene again"},
    {"deactivate", FBS_PLYMOUTH_DEACTIVATE, "", false, "Leave the screen to a display manager"},
    {"reactivate", FBS_PLYMOUTH_REACTIVATE, "", false, "Take it back"},
    {"quit", FBS_PLYMOUTH_QUIT, "--retain-splash ", false, "End the splash"},
};
/* clang-format on */

/* The target of an option that is a request by itself. */
struct shorthand {
    struct plan *plan;
    char command;
};

static void add_request(struct plan *plan, char command, const char *text)
{
    if (plan->count == MAX_REQUESTS)
        fbs_cli_usage_error("there are over %d requests", MAX_REQUESTS);
    if (command == FBS_PLYMOUTH_PASSWORD || command == FBS_PLYMOUTH_QUESTION ||
        command == FBS_PLYMOUTH_WATCH_KEYS)
        plan->query.command = command;
    else
        plan->requests[plan->count++] = (struct fbs_plymouth_request){command, text};
}

/* The flag of a mode is the mode's name. */
static enum fbs_status parse_request(const struct fbs_option *option, const char *text)
{
    const struct shorthand *shorthand = option->target;

    add_request(shorthand->plan, shorthand->command,
                shorthand->command == FBS_PLYMOUTH_CHANGE_MODE ? option->name + 2 : text);
    return FBS_OK;
}

static enum fbs_status parse_percent(const struct fbs_option *option, const char *text)
{
    FBS_TRY(fbs_parse_between(&(struct fbs_option){.target = &(int){0}}, text, 0, 100));
    return fbs_parse_text(option, text);
}

#define REQUEST(name, value, help, command)                                                        \
    {                                                                                              \
        name, value, help, parse_request, &(struct shorthand)                                      \
        {                                                                                          \
            plan, FBS_PLYMOUTH_##command                                                           \
        }                                                                                          \
    }

static const struct subcommand *find_subcommand(const char *name)
{
    struct fbs_suggestion suggestion = {.wrong = {name, strlen(name)}};

    for (size_t i = 0; i < FBS_COUNT(subcommands); i++) {
        if (strcmp(name, subcommands[i].name) == 0)
            return &subcommands[i];
        fbs_suggest(&suggestion, subcommands[i].name);
    }
    fbs_cli_unknown_word("command", name, suggestion.best.text);
}

static void parse(char **words, struct plan *plan, struct fbs_words *operands)
{
    struct fbs_plymouth_query *query = &plan->query;
    const struct fbs_option options[] = {
        REQUEST("--ping", NULL, "Succeed if a splash is running", PING),
        REQUEST("--has-active-vt", NULL, "Succeed if its terminal is in front", HAS_ACTIVE_VT),
        {"--wait", NULL, "Wait until it has quit", fbs_parse_flag, &plan->wait},
        {"--status", "TEXT", "The unit that is being started", fbs_parse_any_text, &plan->value},
        {"--text", "TEXT", "The message", fbs_parse_any_text, &plan->value},
        {"--progress", "PERCENT", "From 0 to 100", parse_percent, &plan->value},
        {"--prompt", "TEXT", "What to ask", fbs_parse_any_text, &query->text},
        {"--keys", "KEYS", "Any one of these characters", fbs_parse_any_text, &query->text},
        {"--command", "COMMAND", "Give it the answer on its standard input", fbs_parse_text,
         &query->program},
        {"--number-of-tries", "N", "Ask so often, until COMMAND succeeds", fbs_parse_count,
         &query->tries},
        {"--dont-pause-progress", NULL, "Let the bar move while COMMAND runs", fbs_parse_flag,
         &query->keeps_progress},
        {"--retain-splash", NULL, "Hold the picture until a successor shows its own",
         fbs_parse_flag, &plan->retain},
        REQUEST("--new-root-dir", "FOLDER", "This is about to become the root", NEW_ROOT),
        REQUEST("--read-write", NULL, "The root has become writable", READ_WRITE),
        REQUEST("--boot-up", NULL, "The mode boot", CHANGE_MODE),
        REQUEST("--shutdown", NULL, "The mode shutdown", CHANGE_MODE),
        REQUEST("--reboot", NULL, "The mode reboot", CHANGE_MODE),
        REQUEST("--updates", NULL, "The mode updates", CHANGE_MODE),
        REQUEST("--system-upgrade", NULL, "The same", CHANGE_MODE),
        REQUEST("--firmware-upgrade", NULL, "The same", CHANGE_MODE),
        REQUEST("--system-reset", NULL, "The same", CHANGE_MODE),
        REQUEST("--show-splash", NULL, "The command of that name", SHOW_SPLASH),
        REQUEST("--hide-splash", NULL, "The command of that name", HIDE_SPLASH),
        REQUEST("--ask-for-password", NULL, "The command of that name", PASSWORD),
        REQUEST("--ignore-keystroke", "KEYS", "The command of that name", IGNORE_KEYS),
        REQUEST("--update", "TEXT", "The command of that name", STATUS),
        REQUEST("--quit", NULL, "The command of that name", QUIT),
        REQUEST("--newroot", "FOLDER", "The same as --new-root-dir", NEW_ROOT),
        REQUEST("--sysinit", NULL, "The same as --read-write", READ_WRITE),
        REQUEST("--details", NULL, "The same as report-error", REPORT_ERROR),
        {"--debug", NULL, "Ignored", fbs_parse_flag, &(bool){false}},
        {0},
    };

    fbs_cli_parse(words, (const struct fbs_option *[]){options, NULL}, operands);
}

static void plan_subcommand(struct plan *plan, const struct subcommand *subcommand)
{
    int length = (int)strlen(subcommand->options) - 1;

    if ((subcommand->needs_value && !plan->value) || (!subcommand->command && plan->count == 0))
        fbs_cli_usage_error("%s needs %s%.*s", subcommand->name,
                            subcommand->command ? "" : "one of ", length, subcommand->options);
    if (subcommand->command)
        add_request(plan, subcommand->command,
                    subcommand->command == FBS_PLYMOUTH_IGNORE_KEYS ? plan->query.text
                    : subcommand->needs_value                       ? plan->value
                                                                    : NULL);
}

/* Scripts call it whether or not a splash runs, so that failure is silent. */
static int carry_out(const struct plan *plan, int fd)
{
    for (size_t i = 0; i < plan->count; i++) {
        struct fbs_plymouth_request request = plan->requests[i];

        if (request.command == FBS_PLYMOUTH_QUIT)
            request.text = plan->retain ? FBS_PLYMOUTH_RETAIN : "";

        int reply = fbs_plymouth_call(fd, request.command, request.text, NULL);

        if (reply == FBS_PLYMOUTH_HUNG_UP && fd >= 0 && !plan->wait) {
            fbs_cli_fail("the splash hung up without an answer");
            return EXIT_HUNG_UP;
        }
        if (reply != FBS_PLYMOUTH_ACK && !plan->wait)
            return FBS_EXIT_FAILED;
    }
    if (plan->query.command)
        return fbs_plymouth_ask(fd, &plan->query);
    if (plan->wait)
        fbs_plymouth_wait(fd);
    return FBS_EXIT_DONE;
}

static enum fbs_exit run(char **words)
{
    struct plan plan = {0};
    struct fbs_words operands = {0};

    parse(words, &plan, &operands);
    for (size_t i = 0; i < operands.count; i++)
        plan_subcommand(&plan, find_subcommand(operands.at[i]));
    free(operands.at);
    if (plan.count == 0 && !plan.query.command && !plan.wait)
        fbs_cli_usage_error("no command was given, such as show-splash or quit");

    int fd = fbs_plymouth_connect(), status = carry_out(&plan, fd);

    if (fd >= 0)
        close(fd);
    return (enum fbs_exit)status;
}

static void list_subcommands(void)
{
    for (size_t i = 0; i < FBS_COUNT(subcommands); i++)
        printf("  %-24s%s%s%s\n", subcommands[i].name, subcommands[i].help,
               *subcommands[i].options ? ": " : "", subcommands[i].options);
}

const struct fbs_command fbs_plymouth_program = {
    .name = "plymouth",
    .operands = "[OPTION]... [COMMAND]",
    .list_operands = list_subcommands,
    .summary = "Tell a boot splash how the boot is going, or have it ask for a passphrase.",
    .run = run,
};
