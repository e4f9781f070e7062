#include "scene/images/job.h"

#include <stdio.h>
#include <sys/eventfd.h>
#include <sys/resource.h>

#include "base/clock.h"

/* Frames come first, but on a processor that they fill a decode still gets a quarter. */
#define NICENESS 5

void fbs_image_job_init(struct fbs_image_job *job, struct fbs_image_file *file,
                        const struct fbs_image_spec *spec)
{
    *job = (struct fbs_image_job){.file = file, .stamp = file->stamp, .decoding.spec = *spec};
}

/* The codecs have refused the file. */
static void try_svg(struct fbs_image_job *job, struct fbs_cancel_check *cancel)
{
    if (job->decoding.spec.width > 0 || !fbs_svg_suits_file(job->file->path))
        return;
    job->status = fbs_svg_load(job->file->path, cancel, &job->svg);
    if (job->svg) {
        job->decoding.width = fbs_ceil(fbs_svg_size(job->svg).x);
        job->decoding.height = fbs_ceil(fbs_svg_size(job->svg).y);
    }
}

void fbs_image_job_run(struct fbs_image_job *job, struct fbs_cancel_check *cancel)
{
    int64_t start = fbs_now();

    job->decoding.cancel = cancel;
    job->status = fbs_decode_file(job->file->path, &job->stamp, &job->decoding);
    if (job->status == FBS_ERROR_SYNTAX)
        try_svg(job, cancel);
    job->decoding.cancel = NULL;
    job->seconds = (double)(fbs_now() - start) / FBS_SECOND;
    if (job->status != FBS_OK)
        snprintf(job->error, sizeof job->error, "%s", fbs_error_message());
}

static bool is_abandoned(void *context)
{
    struct fbs_image_job *job = context;

    return atomic_load(&job->abandoned);
}

static void run_and_wake(struct fbs_image_job *job)
{
    /* After this, any write changes the stamp. */
    if (fbs_stamp_is_recent(&job->stamp))
        nanosleep(&(struct timespec){.tv_nsec = (long)(FBS_FILE_TIME_TICK * 1e9)}, NULL);
    fbs_image_job_run(job, &(struct fbs_cancel_check){.should_stop = is_abandoned, .context = job});
    atomic_store(&job->done, true);
    eventfd_write(job->wake_fd, 1);
}

static void *run_thread(void *job)
{
    /* On Linux, each thread has a priority of its own. */
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
    run_and_wake(job);
    return NULL;
}

void fbs_image_job_start(struct fbs_image_job *job, int wake_fd)
{
    job->wake_fd = wake_fd;
    job->has_thread = fbs_thread_start(&job->thread, run_thread, job);
    if (!job->has_thread)
        run_and_wake(job);
}

void fbs_image_job_join(struct fbs_image_job *job)
{
    if (job->has_thread)
        pthread_join(job->thread, NULL);
    job->has_thread = false;
}
