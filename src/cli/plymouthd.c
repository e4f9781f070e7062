/* The program under the name plymouthd. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "cli/options.h"
#include "cli/report.h"
#include "cli/show.h"
#include "display/vt.h"

#define DEFAULT_SCENE FBS_DATA_FOLDER "/splash/boot.scene"
#define SPLASH_FPS 30
#define MAX_SHOW_WORDS 64

static enum fbs_status parse_mode(const struct fbs_option *option, const char *text)
{
    if (!fbs_boot_find_mode(text))
        return fbs_fail(FBS_ERROR_ARGUMENT, "expected boot, shutdown, reboot or updates");
    return fbs_parse_text(option, text);
}

/* int. Any other terminal than a virtual one leaves it 0; the consoles get the prompts anyway. */
static enum fbs_status parse_tty(const struct fbs_option *option, const char *text)
{
    const char *name = strncmp(text, "/dev/", 5) == 0 ? text + 5 : text;

    if (strncmp(name, "tty", 3) != 0 || name[3] < '1' || name[3] > '9')
        return FBS_OK;
    return fbs_parse_between(option, name + 3, 1, FBS_VT_MAX);
}

/* An initramfs has no other log. */
static void warn_in_kernel_log(const char *message, void *context)
{
    int log = open("/dev/kmsg", O_WRONLY | O_NOCTTY | O_CLOEXEC);

    if (log < 0 || dprintf(log, "<28>plymouthd: %.900s\n", message) < 0)
        fbs_cli_print_warning(message, context);
    if (log >= 0)
        close(log);
}

static void redirect_warnings(const char *path)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOCTTY | O_CLOEXEC, 0600);

    if (fd < 0 || dup2(fd, STDERR_FILENO) < 0)
        fbs_warn("cannot write %s: %s", path, strerror(errno));
    if (fd >= 0)
        close(fd);
}

/* Splits `text` in place at blanks, as systemd does with $SPLASH_OPTIONS. */
static void add_words(char **words, char *text)
{
    size_t count = 0;

    while (words[count])
        count++;
    for (char *rest, *word = strtok_r(text, " \t\n", &rest); word;
         word = strtok_r(NULL, " \t\n", &rest)) {
        if (count == MAX_SHOW_WORDS)
            fbs_cli_usage_error("SPLASH_OPTIONS has too many words");
        words[count++] = word;
    }
}

static enum fbs_exit run(char **words)
{
    struct fbs_daemon_options options = {
        .fps = SPLASH_FPS, .threads = 1, .boot = {.wanted = true, .starts_hidden = true}};
    bool stays = false, unused_flag;
    const char *log = NULL, *unused_text;
    const struct fbs_option own[] = {
        {"--mode", "boot|shutdown|reboot|updates", "What the machine is doing", parse_mode,
         &options.boot.mode},
        {"--pid-file", "FILE", "Write the daemon's process number there", fbs_parse_text,
         &options.boot.pid_file},
        {"--tty", "ttyN", "Show the splash on this virtual terminal", parse_tty, &options.tty},
        {"--no-daemon", NULL, "Stay in the foreground", fbs_parse_flag, &stays},
        {"--debug-file", "FILE", "Append warnings there, and not to the kernel's log",
         fbs_parse_text, &log},
        {"--attach-to-session", NULL, "Ignored", fbs_parse_flag, &unused_flag},
        {"--debug", NULL, "Ignored", fbs_parse_flag, &unused_flag},
        {"--graphical-boot", NULL, "Ignored", fbs_parse_flag, &unused_flag},
        {"--ignore-serial-consoles", NULL, "Ignored", fbs_parse_flag, &unused_flag},
        {"--no-boot-log", NULL, "Ignored", fbs_parse_flag, &unused_flag},
        {"--boot-log", "FILE", "Ignored", fbs_parse_any_text, &unused_text},
        {"--kernel-command-line", "TEXT", "Ignored", fbs_parse_any_text, &unused_text},
        {0},
    };

    fbs_cli_parse(words, (const struct fbs_option *[]){own, NULL}, NULL);
    options.daemonize = !stays;
    /* At a change of root, and at shutdown, systemd spares processes whose name starts so. */
    program_invocation_name[0] = '@';
    if (log)
        redirect_warnings(log);
    else if (!stays)
        fbs_set_warning_handler(warn_in_kernel_log, NULL);

    static char default_scene[] = DEFAULT_SCENE, statement_flag[] = "-e";
    char *scene = getenv("SPLASH_SCENE"), *given = getenv("SPLASH_OPTIONS");
    char *show_words[MAX_SHOW_WORDS + 1] = {scene && *scene ? scene : default_scene};
    char *copy = fbs_duplicate(given ? given : "");

    if (!copy)
        return fbs_cli_finish(FBS_ERROR_MEMORY);
    if (show_words[0] == default_scene && access(default_scene, F_OK) != 0) {
        show_words[0] = statement_flag;
        show_words[1] = (char *)(uintptr_t)fbs_built_in_splash;
    }
    add_words(show_words, copy);

    enum fbs_exit result = fbs_cli_show(show_words, options);

    free(copy);
    return result;
}

const struct fbs_command fbs_plymouthd_program = {
    .name = "plymouthd",
    .operands = "[OPTION]...",
    .summary = "Serve Plymouth's protocol, with the scene $SPLASH_SCENE and the options of\n"
               "`fbscene show` in $SPLASH_OPTIONS.",
    .run = run,
};
