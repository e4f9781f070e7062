/* What the commands and the daemon may ask of a scene, beyond the public API. */
#ifndef FBS_SCENE_SCENE_H
#define FBS_SCENE_SCENE_H

#include <fbscene/scene.h>

#include "base/cancel.h"

#define FBS_MAX_SCENE_BYTES ((size_t)256 * 1024 * 1024)
#define FBS_MAX_NESTING 64
#define FBS_MAX_INCLUDE_DEPTH 16

/* Where a scene comes from, and who hears about it. Only `name` is required. */
struct fbs_scene_source {
    const char *name; /* the path; with `text` or `use_stdin`, only what messages call it */
    const char *text; /* if not NULL, these `size` bytes are the scene */
    size_t size;
    bool use_stdin;
    bool regular_only; /* refuse a pipe or a device as `name`, since reading one can block */

    /*
     * Hears each error in turn, without a final newline, and reading goes on to find the next. All
     * failures come this way, so the caller has nothing left to print.
     */
    void (*on_error)(const char *message, void *context);
    /* Hears the path of each file before it is opened, so a scene that fails can be watched too. */
    void (*on_file)(const char *path, void *context);
    void *context;

    /* Is asked every few milliseconds. If it says to stop, reading fails with INTERRUPTED. */
    struct fbs_cancel_check *cancel;
};

/* As fbs_scene_load(): after a failure the status and the message are the first error's. */
enum fbs_status fbs_scene_read(const struct fbs_scene_source *source, struct fbs_scene **scene);

/*
 * The paths of the files that were read, or that a drawing failed to read, counting from 0; NULL
 * after the last. They are good until the scene is next drawn or changed.
 */
const char *fbs_scene_file(const struct fbs_scene *scene, size_t index);

/* Changes when a drawing changes that list, as it can where an image's name inserts a value. */
uint64_t fbs_scene_files_version(const struct fbs_scene *scene);

/*
 * Adds statements, which see the names and the style that the scene ends with. A failure adds
 * nothing. `name` is as for fbs_scene_parse(). `cancel` may be NULL.
 */
enum fbs_status fbs_scene_append(struct fbs_scene *scene, const char *text, const char *name,
                                 struct fbs_cancel_check *cancel);

/* Drops all that was appended or, if `only_last`, undoes the latest append that succeeded. */
void fbs_scene_drop_appended(struct fbs_scene *scene, bool only_last);

struct fbs_setting {
    const char *name, *value;
};

/* As fbs_scene_set() for each, but a failure changes nothing. */
enum fbs_status fbs_scene_set_all(struct fbs_scene *scene, const struct fbs_setting *settings,
                                  size_t count);

/* The same, but once the values are in place `approve` is called, and its failure undoes them. */
enum fbs_status fbs_scene_set_on_trial(struct fbs_scene *scene, const struct fbs_setting *settings,
                                       size_t count, enum fbs_status (*approve)(void *context),
                                       void *context);

bool fbs_scene_has_variable(const struct fbs_scene *scene, const char *name);

/* A variable as text that fbs_scene_set() accepts, for the caller to free(). Errors: as there. */
enum fbs_status fbs_scene_get(const struct fbs_scene *scene, const char *name, char **value);

/*
 * For a reload: takes over each value that was set in `old`, with its age, where `scene` has a
 * variable of that name and type. Set the time of both first. Errors: MEMORY.
 */
enum fbs_status fbs_scene_inherit(struct fbs_scene *scene, const struct fbs_scene *old);

enum fbs_motion {
    FBS_MOTION_NONE,
    FBS_MOTION_CLOCK, /* the picture may change when the second does */
    FBS_MOTION_TIME,  /* it used `t` or age(), so it may change at any moment */
};

/* What the latest fbs_scene_draw() depended on. A branch that was not taken does not count. */
enum fbs_motion fbs_scene_motion(const struct fbs_scene *scene);

#endif
