/* The first half of rendering: threads share the making of the outlines' edges. */
#include "render/renderer.h"

#define OUTLINE_TASKS 256

/* How far ahead memory is asked for. */
#define ITEMS_AHEAD ((size_t)3)

/* One walk through the list. */
struct sweep {
    struct fbs_renderer *renderer;
    struct fbs_list *list;
    const struct fbs_region *region;
    struct fbs_budget *steps;
    bool counting; /* only the dashes, with nothing made */
};

static bool is_wanted(const struct sweep *sweep, const struct fbs_item *item)
{
    return fbs_item_has_outline(item) && !item->outlined &&
           (!sweep->counting || fbs_outline_is_dashed(item->outline)) &&
           (sweep->list->has_flood || fbs_region_touches(sweep->region, fbs_item_box(item)));
}

/* Stops counting once there is work for every thread that could be had. */
static int64_t estimate_cost(const struct sweep *sweep)
{
    const struct fbs_list *list = sweep->list;
    int most = sweep->renderer->most_threads;
    int64_t enough = (int64_t)(most > 0 ? most : FBS_MOST_THREADS_UNASKED) * FBS_WORK_FOR_A_THREAD;
    int64_t cost = 0;

    for (size_t i = 0; i < list->count && cost < enough; i++)
        if (is_wanted(sweep, &list->items[i]))
            cost += fbs_outline_cost(list->items[i].outline);
    return cost;
}

static enum fbs_status run_task(void *context, int task, int worker,
                                struct fbs_cancel_check *cancel)
{
    const struct sweep *sweep = context;
    struct fbs_outliner *outliner = &sweep->renderer->workers[worker]->outliner;
    size_t count = sweep->list->count, share = (count + OUTLINE_TASKS - 1) / OUTLINE_TASKS;

    fbs_outliner_set_cancel_check(outliner, cancel);
    for (size_t i = task * share; i < (task + 1) * share && i < count; i++) {
        struct fbs_item *item = &sweep->list->items[i];

        /* What another thread wrote or read last is in its cache, and slow to come. */
        if (i + 2 * ITEMS_AHEAD < count)
            __builtin_prefetch(item + 2 * ITEMS_AHEAD, 1);
        if (i + ITEMS_AHEAD < count && fbs_item_has_outline(item + ITEMS_AHEAD))
            fbs_prefetch(item[ITEMS_AHEAD].outline, 4);
        if (!is_wanted(sweep, item))
            continue;
        if (fbs_cancel_requested(cancel, 16 * (int64_t)(item->x1 - item->x0 + item->y1 - item->y0)))
            return FBS_ERROR_INTERRUPTED;
        FBS_TRY(sweep->counting ? fbs_outliner_count_dashes(outliner, item)
                                : fbs_outliner_run(outliner, item));
    }
    return FBS_OK;
}

static enum fbs_status run_sweep(struct sweep *sweep)
{
    struct fbs_renderer *renderer = sweep->renderer;
    size_t count = sweep->list->count;
    struct fbs_job job = {run_task, sweep, count < OUTLINE_TASKS ? (int)count : OUTLINE_TASKS, 1};

    FBS_TRY(fbs_renderer_reserve_workers(renderer, &job, estimate_cost(sweep)));
    for (int i = 0; i < job.workers; i++) {
        struct fbs_outliner *outliner = &renderer->workers[i]->outliner;

        outliner->dashes = (struct fbs_tab){
            sweep->steps, "dashes take the frame over the limit of 50 million evaluation steps", 0};
        outliner->edges = (struct fbs_tab){
            &renderer->edges, "the frame is over the limit of 40 million visible edges", 0};
    }
    FBS_TRY(fbs_parallel_for(&job, &renderer->cancel));
    for (int i = 0; i < job.workers; i++) {
        FBS_TRY(fbs_tab_settle(&renderer->workers[i]->outliner.dashes));
        FBS_TRY(fbs_tab_settle(&renderer->workers[i]->outliner.edges));
    }
    return FBS_OK;
}

enum fbs_status fbs_renderer_count_dashes(struct fbs_renderer *renderer, struct fbs_list *list,
                                          const struct fbs_region *region)
{
    struct fbs_budget trial = {atomic_load(&renderer->steps.left)};

    if (!list->has_dashes)
        return FBS_OK;
    return run_sweep(&(struct sweep){renderer, list, region, &trial, true});
}

enum fbs_status fbs_renderer_prepare(struct fbs_renderer *renderer, struct fbs_list *list,
                                     const struct fbs_region *region)
{
    renderer->cancel.stopped = false;
    /* Making dashes until they reached their limit would take many seconds, and gigabytes. */
    FBS_TRY(fbs_renderer_count_dashes(renderer, list, region));
    if (list->has_outlines)
        FBS_TRY(run_sweep(&(struct sweep){renderer, list, region, &renderer->steps, false}));
    return FBS_OK;
}
