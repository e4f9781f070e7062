/* The program under the name of busybox's fbsplash. */
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "cli/options.h"
#include "cli/picture.h"
#include "cli/report.h"
#include "cli/show.h"
#include "daemon/splash/theme.h"

#define MAX_INI_BYTES 65536

struct arguments {
    const char *image, *device, *ini, *fifo;
    bool hide_cursor;
};

/* By getopt(), since scripts may join these flags as busybox lets them: -cs IMAGE, -d/dev/fb1. */
static struct arguments parse_arguments(char **words)
{
    struct arguments arguments = {0};
    const struct fbs_option own[] = {
        {"-s", "IMAGE", "The picture: PPM, or any that scenes take", fbs_parse_text,
         &arguments.image},
        {"-c", NULL, "Hide the cursor while reading commands", fbs_parse_flag,
         &arguments.hide_cursor},
        {"-d", "DEVICE", "The framebuffer", fbs_parse_text, &arguments.device},
        {"-i", "INI", "Where the picture and the bar go", fbs_parse_text, &arguments.ini},
        {"-f", "FIFO", "Read lines of 0 to 100, or exit", fbs_parse_text, &arguments.fifo},
        {0},
    };
    int count = 0, letter;

    while (words[count])
        count++;
    if (count == 1 && fbs_cli_is_help(words[0]))
        fbs_cli_parse(words, (const struct fbs_option *[]){own, NULL}, NULL);
    /* The program's name is just before `words`. */
    while ((letter = getopt(count + 1, words - 1, ":s:cd:i:f:")) != -1) {
        if (letter == ':')
            fbs_cli_usage_error("-%c needs a value", optopt);
        if (letter == '?')
            fbs_cli_usage_error("unknown option '-%c'", optopt);
        for (const struct fbs_option *option = own; option->name; option++)
            if (option->name[1] == letter && option->parse(option, optarg) != FBS_OK)
                fbs_cli_usage_error("%s: %s", option->name, fbs_error_message());
    }
    if (!arguments.image)
        fbs_cli_usage_error("no picture was given: name one with -s");
    if (fbs_cli_is_stream(arguments.image) + fbs_cli_is_stream(arguments.ini) +
            fbs_cli_is_stream(arguments.fifo) >
        1)
        fbs_cli_usage_error("only one of -s, -i and -f can be standard input");
    return arguments;
}

static enum fbs_status read_theme(const char *path, struct fbs_splash_theme *theme)
{
    static char bytes[MAX_INI_BYTES + 1];
    FILE *file = fbs_cli_is_stream(path) ? stdin : fopen(path, "re");
    size_t size = file ? fread(bytes, 1, sizeof bytes, file) : 0;
    int error = !file || ferror(file) ? errno : 0;

    if (file && file != stdin)
        fclose(file);
    if (error)
        return fbs_fail(FBS_ERROR_IO, "cannot read %s: %s", path, strerror(error));
    if (size > MAX_INI_BYTES)
        return fbs_fail(FBS_ERROR_LIMIT, "%s is longer than %d bytes", path, MAX_INI_BYTES);
    return fbs_splash_theme_parse(theme, bytes, size, path);
}

/* The program that turns `image` into a plain file, or NULL if it is one. */
static const char *find_filter(const char *image)
{
    static const char *const filters[][2] = {{".gz", "zcat"}, {".bz2", "bzcat"}, {".xz", "xzcat"}};
    const char *ending = strrchr(image, '.');

    for (size_t i = 0; ending && i < FBS_COUNT(filters); i++)
        if (strcmp(ending, filters[i][0]) == 0)
            return filters[i][1];
    return fbs_cli_is_stream(image) ? "cat" : NULL;
}

/* Returns 0 or an error number. */
static int start_filter(const char *filter, const char *image, int output_fd, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);

    if (error)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, output_fd, STDOUT_FILENO);
    if (!error && !fbs_cli_is_stream(image))
        error = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, image, O_RDONLY, 0);
    if (!error)
        error =
            posix_spawnp(child, filter, &actions, NULL, (char *[]){(char *)filter, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Scenes take only regular files, so the output goes to one in memory, which is open until exit. */
static enum fbs_status filter_image(const char *filter, const char *image, char *path, size_t size)
{
    int fd = memfd_create("fbsplash", MFD_CLOEXEC), status;
    pid_t child = 0;
    int error = fd < 0 ? errno : start_filter(filter, image, fd, &child);

    if (error)
        return fbs_fail(FBS_ERROR_IO, "cannot read %s with %s: %s", image, filter, strerror(error));
    if (waitpid(child, &status, 0) < 0 || status != 0)
        return fbs_fail(FBS_ERROR_IO, "cannot read %s: %s failed", image, filter);
    snprintf(path, size, "/proc/self/fd/%d", fd);
    return FBS_OK;
}

static enum fbs_status compose_scene(const struct arguments *arguments, char **scene)
{
    struct fbs_splash_theme theme = {0};
    const char *filter = find_filter(arguments->image);
    char filtered[32];

    if (arguments->ini)
        FBS_TRY(read_theme(arguments->ini, &theme));
    if (filter)
        FBS_TRY(filter_image(filter, arguments->image, filtered, sizeof filtered));
    return fbs_splash_theme_scene(&theme, filter ? filtered : arguments->image,
                                  arguments->fifo != NULL, scene);
}

static void show_cursor(bool shown)
{
    fputs(shown ? "\033[?25h" : "\033[?25l", stdout);
    fflush(stdout);
}

static enum fbs_exit run(char **words)
{
    struct arguments arguments = parse_arguments(words);
    struct fbs_daemon_options options = {.display = {.device = arguments.device,
                                                     .dither = FBS_DITHER_OFF,
                                                     .persistent = true,
                                                     .shared = true},
                                         .fps = FBS_DEFAULT_FPS,
                                         .fbsplash = arguments.fifo};
    bool hides_cursor = arguments.hide_cursor && arguments.fifo;
    char *scene = NULL;
    enum fbs_exit result = fbs_cli_finish(compose_scene(&arguments, &scene));

    if (result != FBS_EXIT_DONE)
        return result;
    if (hides_cursor)
        show_cursor(false);
    result = fbs_cli_show_splash(&options, "fbsplash", scene);
    if (hides_cursor)
        show_cursor(true);
    free(scene);
    return result;
}

const struct fbs_command fbs_fbsplash_program = {
    .name = "fbsplash",
    .operands = "-s IMAGE [OPTION]...",
    .summary = "Show a picture and a progress bar. Any one file may be - for standard input.",
    .run = run,
};
