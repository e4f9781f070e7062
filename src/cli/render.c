/* fbscene render */
#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "cli/compare.h"
#include "cli/offscreen.h"
#include "cli/picture.h"
#include "cli/report.h"
#include "scene/fonts.h"

#define GOLDEN_CLOCK ((struct tm){.tm_year = 100, .tm_mday = 1}) /* 2000-01-01T00:00:00 */

/* An --at, with the --json and --set options that follow it. */
struct moment {
    double time;
    const char *json;
    struct fbs_words settings;
};

struct request {
    struct fbs_drawing_options drawing;
    const char *output;
    enum fbs_file_type type;
    struct fbs_expectation expectation;
    struct moment *moments; /* in the order of their times */
    size_t moment_count, moment_capacity;
    double time;
    struct tm clock; /* tm_mday is 0 if it was not given */
};

static int days_in_month(int year, int month)
{
    if (month == 2)
        return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

static enum fbs_status parse_clock(const struct fbs_option *option, const char *text)
{
    static const char form[] = "0000-00-00T00:00:00";
    enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FIELDS };
    int value[FIELDS] = {0}, field = YEAR;

    for (size_t i = 0; i < sizeof form; i++) {
        if (form[i] == '0' && isdigit((unsigned char)text[i]))
            value[field] = value[field] * 10 + (text[i] - '0');
        else if (form[i] != '0' && (text[i] == form[i] || (form[i] == 'T' && text[i] == ' ')))
            field++;
        else
            return fbs_fail(FBS_ERROR_ARGUMENT, "expected the form 2000-01-31T23:59:00");
    }
    if (value[MONTH] < 1 || value[MONTH] > 12 || value[DAY] < 1 ||
        value[DAY] > days_in_month(value[YEAR], value[MONTH]))
        return fbs_fail(FBS_ERROR_ARGUMENT, "there is no such date");
    if (value[HOUR] > 23 || value[MINUTE] > 59 || value[SECOND] > 59)
        return fbs_fail(FBS_ERROR_ARGUMENT, "there is no such time of day");
    *(struct tm *)option->target = (struct tm){.tm_year = value[YEAR] - 1900,
                                               .tm_mon = value[MONTH] - 1,
                                               .tm_mday = value[DAY],
                                               .tm_hour = value[HOUR],
                                               .tm_min = value[MINUTE],
                                               .tm_sec = value[SECOND]};
    return FBS_OK;
}

static void exchange_values(struct fbs_drawing_options *drawing, struct moment *moment)
{
    struct moment held = *moment;

    *moment = (struct moment){held.time, drawing->json, drawing->settings};
    drawing->json = held.json;
    drawing->settings = held.settings;
}

/* Until parsing ends, each moment holds the values that came before it. */
static enum fbs_status parse_moment(const struct fbs_option *option, const char *text)
{
    struct request *request = option->target;
    struct moment moment = {0};
    size_t count = request->moment_count;

    FBS_TRY(fbs_parse_seconds(&(struct fbs_option){.target = &moment.time}, text));
    if (count > 0 && moment.time < request->moments[count - 1].time)
        return fbs_fail(FBS_ERROR_ARGUMENT, "expected a time no earlier than the --at before");
    FBS_TRY(FBS_RESERVE(request->moments, request->moment_capacity, count + 1));
    exchange_values(&request->drawing, &moment);
    request->moments[request->moment_count++] = moment;
    return FBS_OK;
}

static enum fbs_status parse_tolerance(const struct fbs_option *option, const char *text)
{
    return fbs_parse_between(option, text, 0, 255);
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;

    if (!a || !b)
        return false;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return strcmp(a, b) == 0;
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static void check_request(struct request *request)
{
    const struct fbs_expectation *expectation = &request->expectation;
    enum fbs_file_type diff_type;

    if (!expectation->path && (expectation->diff_path || expectation->tolerance >= 0))
        fbs_cli_usage_error("--diff and --tolerance need --expect GOLDEN.png");
    if (!request->output && !expectation->path)
        fbs_cli_usage_error("say where the picture goes with -o FILE, or compare it with --expect");
    if (request->output && fbs_cli_picture_type(request->output, &request->type) != FBS_OK)
        fbs_cli_usage_error("-o: %s", fbs_error_message());
    if (expectation->diff_path && fbs_file_type_for(expectation->diff_path, &diff_type) != FBS_OK)
        fbs_cli_usage_error("--diff: %s", fbs_error_message());
    if (is_same_file(expectation->path, request->output) ||
        is_same_file(expectation->path, expectation->diff_path))
        fbs_cli_usage_error("the golden picture '%s' would be overwritten", expectation->path);
    if (is_same_file(request->output, expectation->diff_path))
        fbs_cli_usage_error("-o and --diff name the same file");
}

static void parse_request(struct request *request, char **words)
{
    struct fbs_expectation *expectation = &request->expectation;
    const struct fbs_option options[] = {
        {"-o", "FILE", ".png, .bmp, .ppm, .pgm, .pbm or .raw; - is PNG on stdout", fbs_parse_text,
         &request->output},
        {"--expect", "GOLDEN.png", "Compare with a picture, and exit with 3 if they differ",
         fbs_parse_text, &expectation->path},
        {"--tolerance", "N", "Let each channel differ by N (0)", parse_tolerance,
         &expectation->tolerance},
        {"--diff", "OUT.png", "Draw the pixels that differ in red", fbs_parse_text,
         &expectation->diff_path},
        {"--time", "SECONDS", "The value of t (0)", fbs_parse_seconds, &request->time},
        {"--at", "SECONDS", "The --set and --json after this happen at that time", parse_moment,
         request},
        {"--clock", "2000-01-01T00:00:00", "The date and time (now; with --expect, this one)",
         parse_clock, &request->clock},
        {0},
    };

    *request = (struct request){.type = FBS_FILE_PNG, .expectation.tolerance = -1};
    fbs_drawing_options_parse(&request->drawing, words, options);
    for (size_t i = request->moment_count; i-- > 0;)
        exchange_values(&request->drawing, &request->moments[i]);
    check_request(request);
    if (expectation->tolerance < 0)
        expectation->tolerance = 0;
    if (expectation->path && request->clock.tm_mday == 0)
        request->clock = GOLDEN_CLOCK;
    if (!request->drawing.has_format)
        request->drawing.format = fbs_cli_picture_format(request->type);
}

static void warn_of_font(const char *path, bool installed, void *context)
{
    (void)context;
    if (installed)
        fbs_warn("fontconfig chose %s, so the picture may differ on another machine; name it with "
                 "font=",
                 path);
}

/* Applies the moments up to --time or, if `later`, the rest. */
static enum fbs_status play_moments(const struct request *request, struct fbs_scene *scene,
                                    bool later)
{
    for (size_t i = 0; i < request->moment_count; i++) {
        const struct moment *moment = &request->moments[i];

        if ((moment->time > request->time) != later)
            continue;
        fbs_scene_set_time(scene, moment->time);
        FBS_TRY(fbs_cli_set_values(scene, moment->json, &moment->settings));
    }
    return FBS_OK;
}

static enum fbs_exit render(const struct request *request, struct fbs_scene *scene)
{
    struct fbs_offscreen offscreen;
    bool differs = false;
    enum fbs_status status = fbs_offscreen_init(&offscreen, scene, &request->drawing);

    if (status == FBS_OK)
        status = play_moments(request, scene, false);
    fbs_scene_set_time(scene, request->time);
    fbs_scene_set_clock(scene, request->clock.tm_mday ? &request->clock : NULL);
    if (status == FBS_OK)
        status = fbs_cli_load_images(&request->drawing, scene);
    if (status == FBS_OK)
        status = fbs_offscreen_draw(&offscreen);
    /* They are not in the picture, but a mistake in them should not pass. */
    if (status == FBS_OK)
        status = play_moments(request, scene, true);
    if (status == FBS_OK && request->expectation.path)
        fbs_scene_visit_fonts(scene, warn_of_font, NULL);
    if (status == FBS_OK && request->expectation.path)
        status = fbs_cli_compare(offscreen.surface, &request->expectation,
                                 fbs_cli_is_stream(request->output) ? stderr : stdout, &differs);
    /* Last, so that no failure leaves it replaced. */
    if (status == FBS_OK)
        status = fbs_cli_flush();
    if (status == FBS_OK && request->output)
        status = fbs_cli_save(offscreen.surface, request->output);
    fbs_offscreen_finish(&offscreen);
    return status == FBS_OK && differs ? FBS_EXIT_DIFFERENT : fbs_cli_finish(status);
}

static enum fbs_exit run(char **words)
{
    struct request request;
    struct fbs_scene *scene;

    parse_request(&request, words);

    enum fbs_exit result = fbs_cli_load_scene(&request.drawing, &scene);

    if (result == FBS_EXIT_DONE)
        result = render(&request, scene);
    fbs_scene_destroy(scene);
    for (size_t i = 0; i < request.moment_count; i++)
        free(request.moments[i].settings.at);
    free(request.moments);
    fbs_drawing_options_finish(&request.drawing);
    return result;
}

const struct fbs_command fbs_render_command = {
    .name = "render",
    .operands = "SCENE (-o FILE | --expect GOLDEN.png) [OPTION]...",
    .summary = "Draw a scene into a file, or compare it with one.",
    .run = run,
};
