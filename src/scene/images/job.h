/*
 * The decoding of one copy of an image file, on the caller's thread or on its own. That thread
 * touches nothing but the job, and reads only the path of its file.
 */
#ifndef FBS_SCENE_IMAGES_JOB_H
#define FBS_SCENE_IMAGES_JOB_H

#include <stdatomic.h>

#include "base/thread_pool.h"
#include "scene/images/file.h"

struct fbs_image_job {
    struct fbs_image_file *file; /* borrowed */
    struct fbs_file_stamp stamp;
    struct fbs_decoding decoding;
    struct fbs_svg
        *svg; /* what the first reading of an SVG file gives instead; the caller owns it */
    enum fbs_status status;
    char error[FBS_MESSAGE_SIZE];
    double seconds; /* that it took */

    pthread_t thread;
    bool has_thread;
    int wake_fd;
    atomic_bool abandoned, done;
};

void fbs_image_job_init(struct fbs_image_job *job, struct fbs_image_file *file,
                        const struct fbs_image_spec *spec);

/* `cancel` may be NULL. */
void fbs_image_job_run(struct fbs_image_job *job, struct fbs_cancel_check *cancel);

/*
 * Runs it on a thread or, if none can be started, at once. Then it sets `done`, and writes to the
 * eventfd `wake_fd`. Setting `abandoned` ends it within milliseconds, with INTERRUPTED.
 */
void fbs_image_job_start(struct fbs_image_job *job, int wake_fd);

/* Waits for a job that was started. Its results may be read after this. */
void fbs_image_job_join(struct fbs_image_job *job);

#endif
