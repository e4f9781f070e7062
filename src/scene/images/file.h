/*
 * One version of an image file: its size, the copies of it that are in memory, and why it could not
 * be read, if so. It is reference-counted, and owns its copies. Times are the store's, in seconds.
 */
#ifndef FBS_SCENE_IMAGES_FILE_H
#define FBS_SCENE_IMAGES_FILE_H

#include "canvas/image_source.h"
#include "codec/load.h"
#include "svg/svg.h"

/* An image of up to 16 MiB is decoded whole, and so only once. */
#define FBS_WHOLE_IMAGE_PIXELS (4 * 1024 * 1024)

struct fbs_image_file {
    struct fbs_object object;
    int width, height;   /* 0 if it could not be opened */
    struct fbs_svg *svg; /* if it is one; then it needs no copy to be drawn */
    struct fbs_file_stamp stamp;
    struct fbs_kept_copy {
        struct fbs_image_copy copy;
        double needed_at; /* the latest time */
    } * copies;
    size_t count, capacity;
    int prefiltered; /* how many such copies have been made */

    bool may_be_animated;            /* until an attempt to play it shows otherwise */
    struct fbs_animation *animation; /* NULL until it is played */
    struct fbs_image_file *frame;    /* the latest that was played, as a file of its own; or NULL */
    size_t frame_index;

    enum fbs_status status; /* after a failure it is not read again */
    char *error;            /* NULL only for lack of memory */

    /* For the store. */
    struct fbs_image_file *previous; /* the version on screen, until this one can replace it */
    bool is_constant;                /* a statement names it with no values inserted */
    bool used, shown;                /* by this evaluation; by the latest that lacked nothing */
    bool outdated;                   /* to be opened again at its next use */
    bool doubtful;                   /* read so soon after a write that its stamp may miss one */
    double checked_at, kept_until;
    uint64_t checked_set;
    size_t counted_bytes;

    char path[];
};

/* It has not been opened yet. NULL for lack of memory. */
struct fbs_image_file *fbs_image_file_create(const char *path);

/* `file` may be NULL. */
void fbs_image_file_release(struct fbs_image_file *file);

static inline bool fbs_image_file_is_large(const struct fbs_image_file *file)
{
    return !file->svg && (int64_t)file->width * file->height > (int64_t)FBS_WHOLE_IMAGE_PIXELS;
}

static inline bool fbs_image_file_has_picture(const struct fbs_image_file *file)
{
    return file->count > 0 || file->svg;
}

/* Whether the file on disk is now another version, or may be. */
bool fbs_image_file_has_changed(const struct fbs_image_file *file);

/* Records the thread's error message. */
void fbs_image_file_fail(struct fbs_image_file *file, enum fbs_status status);
const char *fbs_image_file_error(const struct fbs_image_file *file);

/* Fails with what was recorded, if anything. */
enum fbs_status fbs_image_file_check(const struct fbs_image_file *file);

/* Takes over the copy's image, even after a failure. Errors: MEMORY. */
enum fbs_status fbs_image_file_add(struct fbs_image_file *file, struct fbs_image_copy copy,
                                   double now);

/* Lends that copy, making it from another if it can; or leaves `copy` alone. Errors: MEMORY. */
enum fbs_status fbs_image_file_find(struct fbs_image_file *file, const struct fbs_image_spec *spec,
                                    double needed_at, struct fbs_image_copy *copy);

/* Lends the largest copy that is not prefiltered, or leaves `copy` alone. */
void fbs_image_file_find_any(struct fbs_image_file *file, double needed_at,
                             struct fbs_image_copy *copy);

/*
 * Makes `file->frame` the one that shows at that time, and says when it ends. The file has an
 * animation. Errors: SYNTAX, MEMORY, INTERRUPTED.
 */
enum fbs_status fbs_image_file_seek(struct fbs_image_file *file, double seconds,
                                    struct fbs_cancel_check *cancel, double *until);

/* Frees the copies that others have long replaced. */
void fbs_image_file_trim(struct fbs_image_file *file);

/* Of what was decoded. An image that is held whole counts for no more than itself. */
size_t fbs_image_file_bytes(const struct fbs_image_file *file);

#endif
