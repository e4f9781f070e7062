/*
 * A scene's image files, by path, within one limit. The store notices when one changes, and decodes
 * the copies that drawings ask for: at once, or from a queue. Zeroed, it is empty and ready.
 *
 * A file that cannot be read is no error of these functions: the file records that itself.
 */
#ifndef FBS_SCENE_IMAGES_STORE_H
#define FBS_SCENE_IMAGES_STORE_H

#include "base/cache.h"
#include "scene/images/background.h"
#include "scene/images/job.h"

#define FBS_MAX_REFUSAL 128

enum fbs_image_mode {
    FBS_IMAGES_WAIT,  /* an evaluation decodes what it needs */
    FBS_IMAGES_QUEUE, /* it queues that, and notes the lack */
    FBS_IMAGES_PLAN,  /* the same, but only to learn the needs: nothing is shown or warned of */
};

struct fbs_image_request {
    struct fbs_image_file *file; /* retained */
    struct fbs_image_spec spec;
    double first_needed_at, last_needed_at;
};

struct fbs_image_store {
    struct fbs_cache files;
    const struct fbs_background *background; /* NULL if nothing runs the queue but its owner */
    double frame_time;                       /* stands in for the time without a background */
    uint64_t set_count;                      /* each file is checked for a change when it rises */

    /* Of the evaluation under way. */
    enum fbs_image_mode mode;
    double ahead; /* the seconds until its picture is due */
    enum fbs_image_lack lack;
    char refusal[FBS_MAX_REFUSAL]; /* why a name was not opened; or "" */

    char shown_refusal[FBS_MAX_REFUSAL]; /* the same, of the latest picture */

    struct fbs_image_request *queue;
    size_t queued, capacity;
    bool running; /* the job is that of the first in the queue */
    struct fbs_image_job job;
    double slowest; /* the seconds that a decode has taken */
};

void fbs_image_store_finish(struct fbs_image_store *store);

/*
 * Lends the present version of a file. Of a new one it reads the size, and all of it if it is
 * small. Errors: LIMIT, MEMORY, INTERRUPTED. Here and below, `cancel` may be NULL.
 */
enum fbs_status fbs_image_store_open(struct fbs_image_store *store, const char *path,
                                     struct fbs_cancel_check *cancel, struct fbs_image_file **file);

/*
 * Gives an open file its `animation`, if it has several frames. It fails as fbs_load_animation()
 * does, but where the file is to blame, only once.
 */
enum fbs_status fbs_image_store_open_animation(struct fbs_image_store *store,
                                               struct fbs_image_file *file,
                                               struct fbs_cancel_check *cancel);

/* As the `find` of an image source, in the store's mode. Errors: MEMORY, INTERRUPTED. */
enum fbs_status fbs_image_store_find(struct fbs_image_store *store, struct fbs_image_file *file,
                                     const struct fbs_image_spec *wanted,
                                     struct fbs_cancel_check *cancel, struct fbs_image_copy *copy);

/*
 * For a file that has no copy yet: decodes the queued ones, or else `fallback`. In the mode QUEUE
 * it only sees that one stays queued. Errors: MEMORY, INTERRUPTED.
 */
enum fbs_status fbs_image_store_verify(struct fbs_image_store *store, struct fbs_image_file *file,
                                       const struct fbs_image_spec *fallback,
                                       struct fbs_cancel_check *cancel);

/* Drops what is no longer used, and goes back to the mode WAIT. `drawn` is false after an error. */
void fbs_image_store_end_evaluation(struct fbs_image_store *store, bool drawn);

/* Lets the images that `old` shows stand in for those of the same paths. Errors: MEMORY. */
enum fbs_status fbs_image_store_inherit(struct fbs_image_store *store,
                                        const struct fbs_image_store *old);

/* Takes the result of the background's job, and starts the next. */
void fbs_image_store_poll(struct fbs_image_store *store);

/* Abandons the job, and empties the queue. */
void fbs_image_store_clear_queue(struct fbs_image_store *store);

/* Records the thread's error message, which says why a name may not be opened. */
void fbs_image_store_note_refusal(struct fbs_image_store *store);

/* Why a file of the latest picture could not be read, or its name was refused; or NULL. */
const char *fbs_image_store_error(const struct fbs_image_store *store);

#endif
