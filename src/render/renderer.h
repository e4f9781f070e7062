/* The working memory with which a canvas is rendered: one set for each thread, and what they share.
 */
#ifndef FBS_RENDER_RENDERER_H
#define FBS_RENDER_RENDERER_H

#include "base/thread_pool.h"
#include "canvas/state.h"
#include "pixel/region.h"
#include "render/bins.h"
#include "render/damage.h"
#include "render/outliner.h"
#include "render/painter.h"
#include "render/parts.h"

/* Each thread has its own bands: more would cost a small machine more than they give. */
#define FBS_MOST_THREADS_UNASKED 4

/* Waking a thread takes tens of microseconds, so each must have this many nanoseconds of work. */
#define FBS_WORK_FOR_A_THREAD 100000

struct fbs_worker {
    struct fbs_outliner outliner;
    struct fbs_part_maker part_maker;
    struct fbs_painter painter;
};

/* The canvas owns it. */
struct fbs_renderer {
    struct fbs_object object;
    struct fbs_canvas *canvas;
    const struct fbs_kernels *kernels;
    long large_band_bytes;  /* 0 until it is needed */
    uint64_t frame;         /* the canvas's frame that the workers' edges belong to */
    struct fbs_quota edges; /* what is left of that frame's FBS_MAX_EDGES */
    struct fbs_resources resources;
    struct fbs_history history;
    struct fbs_bins bins;
    struct fbs_worker *workers[FBS_MAX_THREADS];
    int worker_count;
};

/* The pixels from one row of a band to the next, for boxes that end at or before column `width`. */
static inline ptrdiff_t fbs_band_stride(int width)
{
    /* An odd number of cache lines, so that the pixels of a column do not compete for one set. */
    return ((width + 2 * FBS_ROW_PADDING - 1) & -FBS_ROW_PADDING) | FBS_ROW_PADDING;
}

/* Finds or makes the canvas's renderer, and readies it for the present frame. Errors: MEMORY. */
enum fbs_status fbs_renderer_of(struct fbs_canvas *canvas, struct fbs_renderer **renderer);

/* Sets how many workers the job gets, for an estimated `cost` in nanoseconds, and makes them. */
enum fbs_status fbs_renderer_reserve_workers(struct fbs_renderer *renderer, struct fbs_job *job,
                                             int64_t cost);

#endif
