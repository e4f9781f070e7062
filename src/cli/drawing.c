#include "cli/drawing.h"

#include <string.h>

#include "base/memory.h"
#include "cli/picture.h"
#include "cli/report.h"
#include "pixel/format.h"
#include "scene/colors.h"
#include "scene/json_text.h"
#include "scene/loading.h"
#include "scene/scene.h"
#include "scene/value.h"

#define DEFAULT_SIZE ((struct fbs_size){640, 480})

enum fbs_status fbs_parse_setting(const struct fbs_option *option, const char *text)
{
    if (text[0] == '=' || !strchr(text, '='))
        return fbs_fail(FBS_ERROR_ARGUMENT, "expected NAME=VALUE");
    return fbs_parse_words(option, text);
}

static enum fbs_status parse_rotation(const struct fbs_option *option, const char *text)
{
    FBS_TRY(fbs_parse_choice(option, text));
    *(int *)option->target *= 90;
    return FBS_OK;
}

static enum fbs_status parse_format(const struct fbs_option *option, const char *text)
{
    struct fbs_drawing_options *options = option->target;

    options->has_format = true;
    return fbs_format_from_name(text, &options->format);
}

static enum fbs_status add_color(struct fbs_palette *palette, struct fbs_word word)
{
    double color;
    bool known = word.length > 0 && word.text[0] == '#'
                     ? fbs_color_from_hex((struct fbs_word){word.text + 1, word.length - 1}, &color)
                     : fbs_color_from_name(word, &color) && color != FBS_NO_COLOR;

    if (!known)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "'%.*s' is no colour; expected a list like '#000,white,#f00'",
                        FBS_WORD(word));
    return fbs_palette_add(palette, (fbs_color)color);
}

static enum fbs_status parse_palette(const struct fbs_option *option, const char *text)
{
    struct fbs_palette **palette = option->target;

    free(*palette);
    *palette = fbs_allocate(1, sizeof **palette);
    if (!*palette)
        return FBS_ERROR_MEMORY;
    do {
        text += strspn(text, " ");

        size_t length = strcspn(text, ","), used = length;

        while (used > 0 && text[used - 1] == ' ')
            used--;
        FBS_TRY(add_color(*palette, (struct fbs_word){text, used}));
        text += length;
    } while (*text++ == ',');
    if ((*palette)->count < 2)
        return fbs_fail(FBS_ERROR_ARGUMENT, "expected at least two different colours");
    return FBS_OK;
}

void fbs_drawing_options_parse(struct fbs_drawing_options *options, char **words,
                               const struct fbs_option *own)
{
    struct fbs_words operands = {0};
    int dither = FBS_DITHER_ORDERED;
    const struct fbs_option shared[] = {
        FBS_STATEMENT_OPTION(&options->statements),
        FBS_SET_OPTION(&options->settings),
        FBS_JSON_OPTION(&options->json),
        {"--size", "WxH", "Size in memory, upright (the scene's, else 640x480)", fbs_parse_size,
         &options->size},
        {"--format", "NAME", "Pixel format in memory: xrgb8888, rgb565, ...", parse_format,
         options},
        {"--dither", "on|off|blue", "Mix missing colours in a grid (on), or by blue noise",
         fbs_parse_choice, &dither},
        {"--palette", "COLOR,...", "Use only these colours, such as '#000,#fff,#f00'",
         parse_palette, &options->palette},
        {"--rotate", "0|90|180|270", "Turn the finished picture clockwise", parse_rotation,
         &options->rotation},
        {"--threads", "N", "Use at most N threads (0: choose)", fbs_parse_count, &options->threads},
        {0},
    };

    *options = (struct fbs_drawing_options){.format = FBS_FORMAT_XRGB8888};
    fbs_cli_parse(words,
                  (const struct fbs_option *[]){own ? own : shared, own ? shared : NULL, NULL},
                  &operands);
    options->dither = (enum fbs_dither)dither;
    options->path = operands.count > 0 ? operands.at[0] : NULL;

    const char *extra = operands.count > 1 ? operands.at[1] : NULL;

    free(operands.at);
    if (extra)
        fbs_cli_usage_error("unexpected argument '%s' after the scene '%s'", extra, options->path);
    if (options->path && options->statements.count > 0)
        fbs_cli_usage_error("give either the scene '%s' or -e, not both", options->path);
    if (!options->path && options->statements.count == 0)
        fbs_cli_usage_error(FBS_NO_SCENE);
    if (fbs_cli_is_stream(options->path) && fbs_cli_is_stream(options->json))
        fbs_cli_usage_error("the scene and --json cannot both be standard input");
}

void fbs_drawing_options_finish(struct fbs_drawing_options *options)
{
    free(options->statements.at);
    free(options->settings.at);
    free(options->palette);
}

/* One to a line, so that an error's line number counts the -e options. */
static char *join_statements(const struct fbs_words *statements, size_t *size)
{
    *size = 0;
    for (size_t i = 0; i < statements->count; i++)
        *size += strlen(statements->at[i]) + 1;

    char *text = fbs_allocate(*size + 1, 1), *end = text;

    for (size_t i = 0; text && i < statements->count; i++)
        end = stpcpy(stpcpy(end, statements->at[i]), "\n");
    return text;
}

static enum fbs_exit read_scene(const struct fbs_drawing_options *options, struct fbs_scene **scene)
{
    struct fbs_scene_source source = {
        .name = options->path, .lint = options->lint, .on_error = fbs_cli_print_error};
    char *text = NULL;

    *scene = NULL;
    if (!options->path) {
        source.name = "-e";
        source.text = text = join_statements(&options->statements, &source.size);
        if (!text)
            return fbs_cli_finish(FBS_ERROR_MEMORY);
    } else if (fbs_cli_is_stream(options->path)) {
        source.name = "<stdin>";
        source.use_stdin = true;
    }

    enum fbs_status status = fbs_scene_read(&source, scene);

    free(text);
    return status == FBS_OK ? FBS_EXIT_DONE : FBS_EXIT_FAILED;
}

static enum fbs_status apply_setting(struct fbs_scene *scene, const char *setting)
{
    size_t length = strcspn(setting, "=");
    char *name = fbs_duplicate(setting);

    if (!name)
        return FBS_ERROR_MEMORY;
    name[length] = '\0';

    enum fbs_status status = fbs_scene_set(scene, name, setting + length + 1);

    free(name);
    return status;
}

static enum fbs_status apply_json(struct fbs_scene *scene, const char *path)
{
    struct fbs_text text;
    enum fbs_status status = fbs_json_load(path, false, &text);
    struct fbs_update update = {.json = text.bytes, .json_name = fbs_json_file_name(path)};

    if (status == FBS_OK)
        status = fbs_scene_update(scene, &update, NULL, NULL);
    free(text.bytes);
    return status;
}

enum fbs_status fbs_cli_set_values(struct fbs_scene *scene, const char *json,
                                   const struct fbs_words *settings)
{
    if (json)
        FBS_TRY(apply_json(scene, json));
    for (size_t i = 0; i < settings->count; i++) {
        enum fbs_status status = apply_setting(scene, settings->at[i]);

        if (status != FBS_OK)
            return fbs_fail(status, "--set: %s", fbs_error_message());
    }
    return FBS_OK;
}

enum fbs_exit fbs_cli_load_scene(const struct fbs_drawing_options *options,
                                 struct fbs_scene **scene)
{
    if (read_scene(options, scene) != FBS_EXIT_DONE)
        return FBS_EXIT_FAILED;

    enum fbs_exit result =
        fbs_cli_finish(fbs_cli_set_values(*scene, options->json, &options->settings));

    if (result != FBS_EXIT_DONE) {
        fbs_scene_destroy(*scene);
        *scene = NULL;
    }
    return result;
}

enum fbs_status fbs_cli_load_images(const struct fbs_drawing_options *options,
                                    struct fbs_scene *scene)
{
    struct fbs_size size = fbs_cli_picture_size(options, scene);

    return fbs_scene_load_images(scene, (struct fbs_box){0, 0, size.width, size.height}, NULL);
}

struct fbs_size fbs_cli_picture_size(const struct fbs_drawing_options *options,
                                     const struct fbs_scene *scene)
{
    struct fbs_size size = options->size;

    if (size.width > 0 || fbs_scene_size(scene, &size.width, &size.height))
        return size;
    return DEFAULT_SIZE;
}
