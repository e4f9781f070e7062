/* The options that name a scene and say how to draw it, and the loading of that scene. */
#ifndef FBS_CLI_DRAWING_H
#define FBS_CLI_DRAWING_H

#include <fbscene/scene.h>

#include "cli/command.h"
#include "cli/options.h"
#include "pixel/surface.h"

#define FBS_NO_SCENE "no scene was given: name a file, - for standard input, or -e STATEMENT"
#define FBS_STATEMENT_OPTION(words)                                                                \
    {                                                                                              \
        "-e", "STATEMENT", "A line of the scene, in place of a file", fbs_parse_words, words       \
    }

enum fbs_status fbs_parse_setting(const struct fbs_option *option, const char *text);

#define FBS_SET_OPTION(settings)                                                                   \
    {                                                                                              \
        "--set", "NAME=VALUE", "Set one of the scene's variables", fbs_parse_setting, settings     \
    }

#define FBS_JSON_OPTION(path)                                                                      \
    {                                                                                              \
        "--json", "FILE", "Set variables from a JSON object; - is standard input",                 \
            fbs_parse_only_text, path                                                              \
    }

struct fbs_drawing_options {
    const char *path;            /* NULL with -e; "-" is standard input */
    struct fbs_words statements; /* -e */
    const char *json;            /* a file, "-" or NULL; it is applied before the settings */
    struct fbs_words settings;   /* --set, each NAME=VALUE */
    int threads;                 /* 0 chooses */
    enum fbs_dither dither;
    int rotation;           /* degrees */
    struct fbs_size size;   /* upright */
    enum fbs_format format; /* XRGB8888 unless `has_format` */
    bool has_format;
    struct fbs_palette *palette; /* or NULL */
    bool lint;                   /* as in struct fbs_scene_source */
};

/* fbs_cli_parse() for exactly one SCENE, the options above, and the command's `own` or NULL. */
void fbs_drawing_options_parse(struct fbs_drawing_options *options, char **words,
                               const struct fbs_option *own);
void fbs_drawing_options_finish(struct fbs_drawing_options *options);

/* Applies a --json file, which may be NULL, and then each --set. */
enum fbs_status fbs_cli_set_values(struct fbs_scene *scene, const char *json,
                                   const struct fbs_words *settings);

/* Loads the scene and applies --json and --set. A failure has been reported, and leaves `*scene`
 * NULL. */
enum fbs_exit fbs_cli_load_scene(const struct fbs_drawing_options *options,
                                 struct fbs_scene **scene);

/* Decodes the large images, which loading leaves, for the picture's size and the scene's time. */
enum fbs_status fbs_cli_load_images(const struct fbs_drawing_options *options,
                                    struct fbs_scene *scene);

/* --size, else the scene's own, else 640x480. */
struct fbs_size fbs_cli_picture_size(const struct fbs_drawing_options *options,
                                     const struct fbs_scene *scene);

#endif
