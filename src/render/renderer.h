/* From a display list to a surface: first the edges of outlines, then the bands. */
#ifndef FBS_RENDER_RENDERER_H
#define FBS_RENDER_RENDERER_H

#include "base/thread_pool.h"
#include "pixel/region.h"
#include "pixel/surface.h"
#include "render/bins.h"
#include "render/outliner.h"
#include "render/painter.h"

/* Each thread has its own bands: more would cost a small machine more than they give. */
#define FBS_MOST_THREADS_UNASKED 4

/* A thread takes tens of microseconds to start, so each must have this many nanoseconds' work. */
#define FBS_WORK_FOR_A_THREAD 400000

struct fbs_worker {
    struct fbs_outliner outliner;
    struct fbs_painter painter;
};

/* The working memory of a canvas. No pixel or edge in it is used by a later frame. */
struct fbs_renderer {
    const struct fbs_kernels *kernels;
    struct fbs_box frame;
    ptrdiff_t stride;
    long large_band_bytes; /* 0 until it is needed */
    int most_threads;      /* 0 to choose */
    struct fbs_cancel_check cancel;
    struct fbs_budget steps, edges; /* of this frame */
    struct fbs_bins bins;
    struct fbs_worker *workers[FBS_MAX_THREADS];
    int worker_count;
};

/* The renderer is zeroed beforehand. */
void fbs_renderer_init(struct fbs_renderer *renderer, struct fbs_box frame);
void fbs_renderer_finish(struct fbs_renderer *renderer);

/* Forgets the last list's edges, and renews the budgets. */
void fbs_renderer_start_frame(struct fbs_renderer *renderer);

/* Sets how many workers the job gets, for an estimated `cost` in nanoseconds, and makes them. */
enum fbs_status fbs_renderer_reserve_workers(struct fbs_renderer *renderer, struct fbs_job *job,
                                             int64_t cost);

/* In prepare.c. Makes the edges that drawing `region` needs. */
enum fbs_status fbs_renderer_prepare(struct fbs_renderer *renderer, struct fbs_list *list,
                                     const struct fbs_region *region);

/* In prepare.c. Fails if the dashes in `region` need more steps than are left, but spends none. */
enum fbs_status fbs_renderer_count_dashes(struct fbs_renderer *renderer, struct fbs_list *list,
                                          const struct fbs_region *region);

/* In render.c. The region is within the frame, aligned for the surface, and not empty. */
enum fbs_status fbs_render(struct fbs_renderer *renderer, struct fbs_list *list,
                           const struct fbs_surface *surface, const struct fbs_region *region);

#endif
