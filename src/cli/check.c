/* fbscene check */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <fbscene/scene.h>

#include "base/library.h"
#include "base/memory.h"
#include "cli/drawing.h"
#include "cli/picture.h"
#include "cli/report.h"
#include "render/render.h"
#include "scene/fonts.h"
#include "scene/scene.h"

/* Some limits are only reached when the scene runs, so it is run once, as `render` would. */
static enum fbs_status evaluate(struct fbs_scene *scene, struct fbs_size size)
{
    struct fbs_canvas *canvas;

    FBS_TRY(fbs_canvas_create(size.width, size.height, &canvas));

    enum fbs_status status = fbs_scene_draw(scene, canvas);

    if (status == FBS_OK)
        status = fbs_canvas_check(canvas);
    fbs_canvas_destroy(canvas);
    return status;
}

/* Loads what other values would need, such as a prompt's fonts. Its failures are not the scene's.
 */
static void explore(struct fbs_scene *scene, struct fbs_size size)
{
    fbs_set_warning_handler(NULL, NULL);
    for (int first_choices = 0; first_choices < 2; first_choices++) {
        fbs_scene_take_every_branch(scene, first_choices);
        (void)evaluate(scene, size);
    }
    fbs_set_warning_handler(fbs_cli_print_warning, NULL);
}

/* What --files has printed, so that it prints nothing twice. */
struct listing {
    char **paths;
    size_t count, capacity;
    enum fbs_status status;
};

static void list_file(const char *path, bool installed, void *context)
{
    struct listing *listing = context;

    (void)installed;
    if (!path || listing->status != FBS_OK || access(path, F_OK) != 0)
        return;
    for (size_t i = 0; i < listing->count; i++)
        if (strcmp(listing->paths[i], path) == 0)
            return;
    listing->status = FBS_RESERVE(listing->paths, listing->capacity, listing->count + 1);
    if (listing->status == FBS_OK && !(listing->paths[listing->count++] = fbs_duplicate(path)))
        listing->status = FBS_ERROR_MEMORY;
    puts(path);
}

static enum fbs_status list_files(const struct fbs_scene *scene, struct listing *listing)
{
    for (size_t i = 0; fbs_scene_file(scene, i); i++)
        list_file(fbs_scene_file(scene, i), false, listing);
    fbs_scene_visit_fonts(scene, list_file, listing);
    for (int i = 0; i < FBS_LIBRARY_COUNT; i++)
        list_file(fbs_library_path(i), false, listing);
    FBS_TRY(listing->status);
    return fbs_cli_flush();
}

/* `listing` is NULL without --files. */
static bool is_valid(const struct fbs_drawing_options *options, struct listing *listing)
{
    struct fbs_scene *scene;
    enum fbs_exit result = fbs_cli_load_scene(options, &scene);

    if (result == FBS_EXIT_DONE)
        result = fbs_cli_finish(fbs_cli_load_images(options, scene));
    if (result == FBS_EXIT_DONE)
        result = fbs_cli_finish(evaluate(scene, fbs_cli_picture_size(options, scene)));
    if (result == FBS_EXIT_DONE && listing)
        result = fbs_cli_finish(list_files(scene, listing));
    if (result == FBS_EXIT_DONE && listing) {
        explore(scene, fbs_cli_picture_size(options, scene));
        result = fbs_cli_finish(list_files(scene, listing));
    }
    fbs_scene_destroy(scene);
    return result == FBS_EXIT_DONE;
}

static enum fbs_exit run(char **words)
{
    struct fbs_drawing_options options = {.lint = true};
    struct fbs_words paths = {0};
    struct listing listing = {0};
    bool files = false;
    const struct fbs_option table[] = {
        FBS_STATEMENT_OPTION(&options.statements),
        FBS_SET_OPTION(&options.settings),
        FBS_JSON_OPTION(&options.json),
        {"--size", "WxH", "Check for this output (the scene's size, else 640x480)", fbs_parse_size,
         &options.size},
        {"--files", NULL, "Print each file that the picture depends on", fbs_parse_flag, &files},
        {0},
    };

    fbs_cli_parse(words, (const struct fbs_option *[]){table, NULL}, &paths);
    if (paths.count == 0 && options.statements.count == 0)
        fbs_cli_usage_error(FBS_NO_SCENE);
    if (fbs_cli_is_stream(options.json) && paths.count > 0 &&
        (paths.count > 1 || options.statements.count > 0 || fbs_cli_is_stream(paths.at[0])))
        fbs_cli_usage_error("--json - can be read for only one scene, which is not - too");

    bool valid = options.statements.count == 0 || is_valid(&options, files ? &listing : NULL);

    for (size_t i = 0; i < paths.count; i++) {
        options.path = paths.at[i];
        valid &= is_valid(&options, files ? &listing : NULL);
    }
    for (size_t i = 0; i < listing.count; i++)
        free(listing.paths[i]);
    free(listing.paths);
    free(paths.at);
    fbs_drawing_options_finish(&options);
    return valid ? FBS_EXIT_DONE : FBS_EXIT_FAILED;
}

const struct fbs_command fbs_check_command = {
    .name = "check",
    .operands = "SCENE... [OPTION]...",
    .summary = "Report every error in scenes, and draw nothing.",
    .run = run,
};
