/* fbscene show: draws a scene on the display, and stays. */
#include "cli/show.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "cli/drawing.h"
#include "cli/picture.h"
#include "cli/report.h"
#include "display/memory.h"
#include "display/vt.h"
#include "input/setup.h"

#define MAX_FPS 1000

/* For a bad scene. It is never shown. */
#define STAND_IN "background black"

/* const char *, which is NULL for "auto". */
static enum fbs_status parse_backend(const struct fbs_option *option, const char *text)
{
    if (strcmp(text, "auto") == 0)
        return fbs_parse_text(option, NULL);
    /* One that this build lacks is no mistake of usage, and is reported when it is opened. */
    if (fbs_display_check_backend(text) == FBS_ERROR_ARGUMENT)
        return FBS_ERROR_ARGUMENT;
    return fbs_parse_text(option, text);
}

static enum fbs_status parse_tty(const struct fbs_option *option, const char *text)
{
    return fbs_parse_between(option, text, 1, FBS_VT_MAX);
}

static enum fbs_status parse_fps(const struct fbs_option *option, const char *text)
{
    return fbs_parse_between(option, text, 1, MAX_FPS);
}

/* const double *, to a matrix that lasts. */
static enum fbs_status parse_calibration(const struct fbs_option *option, const char *text)
{
    static double matrix[FBS_CALIBRATION_SIZE];

    for (int i = 0; i < FBS_CALIBRATION_SIZE; i++) {
        text = fbs_scan_number(text + strspn(text, " "), &matrix[i]);
        if (!text || !isfinite(matrix[i]) || *text++ != (i < FBS_CALIBRATION_SIZE - 1 ? ',' : '\0'))
            return fbs_fail(FBS_ERROR_ARGUMENT, "expected six numbers, such as 1,0,0,0,1,0");
    }
    *(const double **)option->target = matrix;
    return FBS_OK;
}

static void check_usage(const struct fbs_daemon_options *options, struct fbs_size mode,
                        const struct fbs_drawing_options *drawing)
{
    const struct fbs_display_options *display = &options->display;

    if (fbs_display_wants_memory(display) &&
        (display->device || display->connector || mode.width || options->tty))
        fbs_cli_usage_error("--backend %s takes --size and --format, and no --device, "
                            "--connector, --mode or --tty",
                            display->backend);
    if (fbs_display_wants_terminal(display) && options->daemonize)
        fbs_cli_usage_error("--backend terminal keeps its terminal, and cannot --daemonize");
    if (!fbs_display_wants_memory(display) && drawing->size.width)
        fbs_cli_usage_error(
            "--size is for --backend memory and --backend terminal; a screen takes --mode");
    if (display->connector && display->backend && strcmp(display->backend, "kms") != 0)
        fbs_cli_usage_error("--connector is for --backend kms");
    if (options->watch && !options->path && !options->json)
        fbs_cli_usage_error("--watch needs a scene in a file, or --json FILE");
    if (options->watch && display->persistent)
        fbs_cli_usage_error("--once exits after one frame, and cannot --watch");
    if (options->input && display->persistent)
        fbs_cli_usage_error("--once exits after one frame, and takes no --input");
    if ((options->psplash || options->fbsplash) && display->persistent)
        fbs_cli_usage_error("--once takes no commands, so no --psplash or --fbsplash");
    if (options->boot.wanted && display->persistent)
        fbs_cli_usage_error("--once takes no commands, so no --plymouth");
    if (options->boot.pid_file && !options->boot.wanted)
        fbs_cli_usage_error("--pid-file is for --plymouth");
    if (fbs_cli_is_stream(options->fbsplash) && fbs_cli_is_stream(drawing->path))
        fbs_cli_usage_error("the scene and --fbsplash cannot both be standard input");
    if (fbs_cli_is_stream(options->fbsplash) && fbs_cli_is_stream(drawing->json))
        fbs_cli_usage_error("--json and --fbsplash cannot both be standard input");
}

enum fbs_exit fbs_cli_show(char **words, struct fbs_daemon_options options)
{
    struct fbs_display_options *display = &options.display;
    struct fbs_size size = {0};
    const struct fbs_option own[] = {
        {"--backend", "auto|kms|fbdev|memory|terminal",
         "The kind of display; auto picks kms or fbdev", parse_backend, &display->backend},
        {"--device", "PATH", "A card or a framebuffer, such as /dev/fb1", fbs_parse_text,
         &display->device},
        {"--connector", "NAME", "Only this screen of the card, such as HDMI-A-1", fbs_parse_text,
         &display->connector},
        {"--mode", "WxH", "The screen's resolution, if not the one that is set", fbs_parse_size,
         &size},
        {"--tty", "N", "Switch to this virtual terminal, and back at the end", parse_tty,
         &options.tty},
        {"--once", NULL, "Draw, leave the picture and exit", fbs_parse_flag, &display->persistent},
        {"--wait", "SECONDS", "Wait so long for a display to appear", fbs_parse_seconds,
         &options.wait},
        {"--daemonize", NULL, "Go into the background once the first frame is up", fbs_parse_flag,
         &options.daemonize},
        {"--watch", NULL, "Follow changes to the scene, its files and --json", fbs_parse_flag,
         &options.watch},
        {"--state", "FILE", "Keep the values that are set in this file, across restarts",
         fbs_parse_text, &options.state_path},
        {"--socket", "PATH", "Where to listen for `fbscene ctl`", fbs_parse_text,
         &options.socket.path},
        {"--socket-group", "GROUP", "Let this group set and read values, tap and take screenshots",
         fbs_parse_text, &options.socket.group},
        {"--fps", "N", "The most frames a second while the scene moves (60)", parse_fps,
         &options.fps},
        {"--input", NULL, "Open input devices, even if the scene has no tap= or on", fbs_parse_flag,
         &options.input},
        {"--calibration", "A,B,C,D,E,F", "libinput's matrix, for touch screens and tablets",
         parse_calibration, &options.calibration},
        {"--psplash", NULL, "Set progress and message as psplash-write says", fbs_parse_flag,
         &options.psplash},
        {"--fbsplash", "FIFO", "Set progress from lines of 0 to 100, until exit", fbs_parse_text,
         &options.fbsplash},
        {"--plymouth", NULL, "Serve Plymouth's protocol, as a boot splash", fbs_parse_flag,
         &options.boot.wanted},
        {"--pid-file", "FILE", "With --plymouth: write the daemon's process number there",
         fbs_parse_text, &options.boot.pid_file},
        {0},
    };
    struct fbs_drawing_options drawing;
    struct fbs_scene *scene;

    fbs_drawing_options_parse(&drawing, words, own);
    options.path = fbs_cli_is_stream(drawing.path) ? NULL : drawing.path;
    options.json = fbs_cli_is_stream(drawing.json) ? NULL : drawing.json;
    options.socket.wanted = !display->persistent;
    check_usage(&options, size, &drawing);

    enum fbs_exit result = fbs_cli_load_scene(&drawing, &scene);

    if (result != FBS_EXIT_DONE && options.boot.starts_hidden) {
        options.boot.text_only = true;
        result = fbs_cli_finish(fbs_scene_parse(STAND_IN, strlen(STAND_IN), NULL, &scene));
    }
    if (result == FBS_EXIT_DONE) {
        /* Unless it stands in for a panel, the preview takes its size from the terminal. */
        if (fbs_display_wants_terminal(display)
                ? drawing.size.width || drawing.has_format || drawing.palette
                : fbs_display_wants_memory(display))
            size = fbs_cli_picture_size(&drawing, scene);
        display->width = size.width;
        display->height = size.height;
        display->layout = drawing.has_format ? fbs_format_layout(drawing.format) : NULL;
        display->rotation = drawing.rotation;
        display->dither = drawing.dither;
        display->palette = drawing.palette;
        options.threads = drawing.threads ? drawing.threads : options.threads;
        options.boot.times_file = fbs_display_wants_memory(display) ? NULL : FBS_BOOT_TIMES;
        if (!options.boot.starts_hidden)
            fbs_cli_never_wait_to_warn();
        result = fbs_cli_finish(fbs_daemon_run(&options, &scene));
        fbs_scene_destroy(scene);
    }
    fbs_drawing_options_finish(&drawing);
    return result;
}

static enum fbs_exit run(char **words)
{
    return fbs_cli_show(words, (struct fbs_daemon_options){.fps = FBS_DEFAULT_FPS});
}

enum fbs_exit fbs_cli_show_splash(const struct fbs_daemon_options *options, const char *name,
                                  const char *text)
{
    struct fbs_scene_source source = {.name = name,
                                      .text = text,
                                      .size = text ? strlen(text) : 0,
                                      .on_error = fbs_cli_print_error};
    struct fbs_scene *scene;

    if (fbs_scene_read(&source, &scene) != FBS_OK)
        return FBS_EXIT_FAILED;
    fbs_cli_never_wait_to_warn();

    enum fbs_exit result = fbs_cli_finish(fbs_daemon_run(options, &scene));

    fbs_scene_destroy(scene);
    return result;
}

const struct fbs_command fbs_show_command = {
    .name = "show",
    .operands = "SCENE [OPTION]...",
    .summary = "Draw a scene on the display, and stay until Ctrl-C.",
    .run = run,
};
