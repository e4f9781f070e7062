/* What a caller gives the compiler: where the text is, and callbacks. All of it is borrowed. */
#ifndef FBS_SCENE_ORIGIN_H
#define FBS_SCENE_ORIGIN_H

#include <stddef.h>

#include "base/cancel.h"
#include "scene/images/background.h"

#define FBS_MAX_SCENE_BYTES ((size_t)256 * 1024 * 1024)
#define FBS_MAX_NESTING 64
#define FBS_MAX_INCLUDE_DEPTH 16

/* Only `name` is required. */
struct fbs_scene_source {
    const char *name; /* the path; with `text` or `use_stdin`, only what messages call it */
    const char *text; /* if not NULL, these `size` bytes are the scene */
    size_t size;
    bool use_stdin;
    bool lint;         /* warn of what is valid, but probably a mistake */
    bool regular_only; /* refuse a pipe or a device as `name`, since reading one can block */

    /*
     * Is called with each error, without a final newline, and reading goes on to find the next. All
     * failures come this way, so the caller has nothing left to print.
     */
    void (*on_error)(const char *message, void *context);
    /* Is called before each file is opened, so that a scene that fails can be watched too. */
    void (*on_file)(const char *path, void *context);
    void *context;

    /* Is asked every few milliseconds. If it says to stop, reading fails with INTERRUPTED. */
    struct fbs_cancel_check *cancel;

    /* If not NULL, as for fbs_scene_set_background(); then only the smallest images are decoded. */
    const struct fbs_background *background;
};

#endif
