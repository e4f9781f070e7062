/* Scenes: pictures described in text, which are read once and drawn as often as needed. */
#ifndef FBSCENE_SCENE_H
#define FBSCENE_SCENE_H

#include <time.h>

#include <fbscene/canvas.h>

struct fbs_scene;

/*
 * Reads a scene file and all that it includes, with its images and fonts. The caller destroys the
 * scene. The message of a fault in the text is "FILE:LINE:COLUMN: error: cause", then that line
 * with a caret. An image of over 4 megapixels is read again if a drawing needs more of it.
 * Errors: SYNTAX, RANGE, LIMIT, IO, UNSUPPORTED, ARGUMENT (a bad file name), MEMORY.
 */
FBS_API enum fbs_status fbs_scene_load(const char *path, struct fbs_scene **scene);

/*
 * The same from `size` bytes, which are copied. `name`, which may be NULL, stands for the file, in
 * messages and to find includes. Errors: as for fbs_scene_load().
 */
FBS_API enum fbs_status fbs_scene_parse(const char *text, size_t size, const char *name,
                                        struct fbs_scene **scene);

/* A canvas that it was drawn on can still be rendered. */
FBS_API void fbs_scene_destroy(struct fbs_scene *scene);

/* The design size, rounded up to whole units. False, with nothing stored, if there is none. */
FBS_API bool fbs_scene_size(const struct fbs_scene *scene, int *width, int *height);

/*
 * Sets a `var` from text, which is read as the variable's type: a number, a colour, a string taken
 * as it is, or a list or record as JSON. Its age() starts from the scene's present time.
 * Errors: ARGUMENT, MEMORY; for JSON also LIMIT, and UNSUPPORTED without Jansson.
 */
FBS_API enum fbs_status fbs_scene_set(struct fbs_scene *scene, const char *name, const char *value);

/* Sets `t`, in seconds. It is 0 at first. */
FBS_API void fbs_scene_set_time(struct fbs_scene *scene, double seconds);

/*
 * Fixes the date and time at a copy of `clock`, whose tm_wday is not read. With NULL, the default,
 * each drawing reads the local time.
 */
FBS_API void fbs_scene_set_clock(struct fbs_scene *scene, const struct tm *clock);

/*
 * Replaces the canvas's picture with the scene, fitted to the canvas; later drawing on it is in
 * pixels. A shape whose computed values
 * are out of range is skipped with a warning. After a failure the picture is incomplete, and the
 * message names the statement. Errors: RANGE, LIMIT, MEMORY; ARGUMENT for too long a string, and
 * SYNTAX for a damaged glyph.
 */
FBS_API enum fbs_status fbs_scene_draw(struct fbs_scene *scene, struct fbs_canvas *canvas);

#endif
