#include "render/prepare.h"

#define OUTLINE_TASKS 256

/* The prefetch distance. */
#define ITEMS_AHEAD ((size_t)3)

/* One walk through the list. */
struct list_pass {
    struct fbs_renderer *renderer;
    struct fbs_list *list;
    const struct fbs_region *region;
    struct fbs_quota *steps;
    bool counting; /* only the dashes, with nothing made */
};

static bool is_wanted(const struct list_pass *pass, const struct fbs_item *item)
{
    return fbs_item_has_outline(item) && !item->outlined &&
           (!pass->counting || fbs_outline_is_dashed(item->outline)) &&
           (pass->list->has_flood || fbs_region_touches(pass->region, fbs_item_box(item))) &&
           (pass->counting || !fbs_list_hides(pass->list, (size_t)(item - pass->list->items)));
}

/* Stops counting once there is work for every thread that could be had. */
static int64_t estimate_cost(const struct list_pass *pass)
{
    const struct fbs_list *list = pass->list;
    int most = pass->renderer->canvas->most_threads;
    int64_t enough = (int64_t)(most > 0 ? most : FBS_MOST_THREADS_UNASKED) * FBS_WORK_FOR_A_THREAD;
    int64_t cost = 0;

    for (size_t i = 0; i < list->count && cost < enough; i++)
        if (is_wanted(pass, &list->items[i]))
            cost += fbs_outline_cost(list->items[i].outline);
    return cost;
}

static enum fbs_status run_task(void *context, int task, int worker,
                                struct fbs_cancel_check *cancel)
{
    const struct list_pass *pass = context;
    struct fbs_outliner *outliner = &pass->renderer->workers[worker]->outliner;
    size_t count = pass->list->count, share = (count + OUTLINE_TASKS - 1) / OUTLINE_TASKS;

    fbs_outliner_set_cancel_check(outliner, cancel);
    for (size_t i = task * share; i < (task + 1) * share && i < count; i++) {
        struct fbs_item *item = &pass->list->items[i];

        /* What another thread wrote or read last is in its cache, and slow to come. */
        if (i + 2 * ITEMS_AHEAD < count)
            __builtin_prefetch(item + 2 * ITEMS_AHEAD, 1);
        if (i + ITEMS_AHEAD < count && fbs_item_has_outline(item + ITEMS_AHEAD))
            fbs_prefetch(item[ITEMS_AHEAD].outline, 4);
        if (!is_wanted(pass, item))
            continue;
        if (fbs_cancel_requested(cancel, 16 * (int64_t)(item->x1 - item->x0 + item->y1 - item->y0)))
            return FBS_ERROR_INTERRUPTED;
        FBS_TRY(pass->counting
                    ? fbs_outliner_count_dashes(outliner, item)
                    : fbs_outline_item(&pass->renderer->workers[worker]->part_maker, item));
    }
    return FBS_OK;
}

static enum fbs_status run_list_pass(struct list_pass *pass)
{
    struct fbs_renderer *renderer = pass->renderer;
    size_t count = pass->list->count;
    struct fbs_job job = {run_task, pass, count < OUTLINE_TASKS ? (int)count : OUTLINE_TASKS, 1};

    FBS_TRY(fbs_renderer_reserve_workers(renderer, &job, estimate_cost(pass)));
    for (int i = 0; i < job.workers; i++) {
        struct fbs_outliner *outliner = &renderer->workers[i]->outliner;

        outliner->dashes = (struct fbs_quota_counter){
            pass->steps, "dashes take the frame over the limit of 50 million evaluation steps", 0};
        outliner->edges = (struct fbs_quota_counter){
            &renderer->edges, "the frame is over the limit of 40 million visible edges", 0};
    }
    FBS_TRY(fbs_parallel_for(&job, &renderer->canvas->cancel));
    for (int i = 0; i < job.workers; i++) {
        FBS_TRY(fbs_quota_flush(&renderer->workers[i]->outliner.dashes));
        FBS_TRY(fbs_quota_flush(&renderer->workers[i]->outliner.edges));
    }
    return FBS_OK;
}

enum fbs_status fbs_count_dashes(struct fbs_renderer *renderer, struct fbs_list *list,
                                 const struct fbs_region *region)
{
    struct fbs_quota copy = {atomic_load(&renderer->canvas->steps.left)};

    if (!list->has_dashes)
        return FBS_OK;
    return run_list_pass(&(struct list_pass){renderer, list, region, &copy, true});
}

enum fbs_status fbs_prepare_outlines(struct fbs_renderer *renderer, struct fbs_list *list,
                                     const struct fbs_region *region)
{
    /* Making dashes until they reached their limit would take many seconds, and gigabytes. */
    FBS_TRY(fbs_count_dashes(renderer, list, region));
    if (list->has_outlines)
        FBS_TRY(run_list_pass(
            &(struct list_pass){renderer, list, region, &renderer->canvas->steps, false}));
    return FBS_OK;
}
