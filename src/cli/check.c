/* fbscene check */
#include <stdlib.h>

#include <fbscene/scene.h>

#include "cli/drawing.h"
#include "cli/report.h"
#include "render/render.h"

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

static bool is_valid(const struct fbs_drawing_options *options)
{
    struct fbs_scene *scene;
    enum fbs_exit result = fbs_cli_load_scene(options, &scene);

    if (result == FBS_EXIT_DONE)
        result = fbs_cli_finish(fbs_cli_load_images(options, scene));
    if (result == FBS_EXIT_DONE)
        result = fbs_cli_finish(evaluate(scene, fbs_cli_picture_size(options, scene)));
    fbs_scene_destroy(scene);
    return result == FBS_EXIT_DONE;
}

static enum fbs_exit run(char **words)
{
    struct fbs_drawing_options options = {.lint = true};
    struct fbs_words paths = {0};
    const struct fbs_option table[] = {
        FBS_STATEMENT_OPTION(&options.statements),
        {"--size", "WxH", "Check for this output (the scene's size, else 640x480)", fbs_parse_size,
         &options.size},
        {0},
    };

    fbs_cli_parse(words, (const struct fbs_option *[]){table, NULL}, &paths);
    if (paths.count == 0 && options.statements.count == 0)
        fbs_cli_usage_error(FBS_NO_SCENE);

    bool valid = options.statements.count == 0 || is_valid(&options);

    for (size_t i = 0; i < paths.count; i++) {
        options.path = paths.at[i];
        valid &= is_valid(&options);
    }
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
