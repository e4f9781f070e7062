/* The first half of rendering: threads share the making of the outlines' edges. */
#include "canvas/renderer.h"

#define OUTLINE_TASKS 256

/* How far ahead memory is asked for. */
#define ITEMS_AHEAD ((size_t)3)

/* What the tasks of one call share. */
struct pass {
    struct fbs_renderer *renderer;
    struct fbs_list *list;
    const struct fbs_region *region;
};

static bool needs_edges(const struct pass *pass, const struct fbs_item *item)
{
    return fbs_item_has_outline(item) && !item->outlined &&
           (pass->list->has_flood || fbs_region_touches(pass->region, fbs_item_box(item)));
}

/* Stops counting once there is work for every thread that could be had. */
static int64_t estimate_outlines(const struct pass *pass)
{
    const struct fbs_list *list = pass->list;
    int threads =
        pass->renderer->most_threads > 0 ? pass->renderer->most_threads : FBS_MOST_THREADS_UNASKED;
    int64_t cost = 0;

    for (size_t i = 0; i < list->count && cost < (int64_t)threads * FBS_WORK_FOR_A_THREAD; i++) {
        if (!needs_edges(pass, &list->items[i]))
            continue;
        cost += fbs_outline_cost(list->items[i].outline);
    }
    return cost;
}

static enum fbs_status make_edges(void *context, int task, int worker,
                                  struct fbs_watchdog *watchdog)
{
    const struct pass *pass = context;
    struct fbs_outliner *outliner = &pass->renderer->workers[worker]->outliner;
    size_t count = pass->list->count, share = (count + OUTLINE_TASKS - 1) / OUTLINE_TASKS;

    for (size_t i = task * share; i < (task + 1) * share && i < count; i++) {
        struct fbs_item *item = &pass->list->items[i];

        /* What another thread wrote or read last is in its cache, and slow to come. */
        if (i + 2 * ITEMS_AHEAD < count)
            __builtin_prefetch(item + 2 * ITEMS_AHEAD, 1);
        if (i + ITEMS_AHEAD < count && fbs_item_has_outline(item + ITEMS_AHEAD))
            fbs_prefetch(item[ITEMS_AHEAD].outline, 4);
        if (!needs_edges(pass, item))
            continue;
        if (fbs_watchdog_expired(watchdog,
                                 16 * (int64_t)(item->x1 - item->x0 + item->y1 - item->y0)))
            return FBS_ERROR_INTERRUPTED;
        FBS_TRY(fbs_outliner_run(outliner, item, watchdog));
    }
    return FBS_OK;
}

enum fbs_status fbs_renderer_prepare(struct fbs_renderer *renderer, struct fbs_list *list,
                                     const struct fbs_region *region)
{
    struct pass pass = {.renderer = renderer, .list = list, .region = region};
    struct fbs_job job = {make_edges, &pass,
                          list->count < OUTLINE_TASKS ? (int)list->count : OUTLINE_TASKS, 1};
    struct fbs_allowance before = renderer->allowance, *left = &renderer->allowance;

    renderer->watchdog.stopped = false;
    if (list->outline_count == 0)
        return FBS_OK;
    FBS_TRY(fbs_renderer_hire(renderer, &job, estimate_outlines(&pass)));

    /* Each worker may spend it all, and the sum is checked after: so threads change no verdict. */
    for (int i = 0; i < job.workers; i++)
        renderer->workers[i]->outliner.allowance = before;

    enum fbs_status status = fbs_crew_run(&job, &renderer->watchdog);

    for (int i = 0; i < job.workers; i++) {
        left->steps -= before.steps - renderer->workers[i]->outliner.allowance.steps;
        left->edges -= before.edges - renderer->workers[i]->outliner.allowance.edges;
    }
    FBS_TRY(status);
    FBS_TRY(fbs_edges_spend(&left->edges, 0));
    return fbs_dashes_spend(&left->steps, 0);
}
