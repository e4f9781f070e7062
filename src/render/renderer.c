#include "render/renderer.h"

static void destroy(void *object)
{
    struct fbs_renderer *renderer = object;

    for (int i = 0; i < renderer->worker_count; i++) {
        fbs_outliner_finish(&renderer->workers[i]->outliner);
        fbs_part_maker_finish(&renderer->workers[i]->part_maker);
        fbs_painter_finish(&renderer->workers[i]->painter);
        free(renderer->workers[i]);
    }
    fbs_resources_finish(&renderer->resources);
    fbs_bins_finish(&renderer->bins);
    fbs_history_finish(&renderer->history);
    free(renderer);
    fbs_thread_pool_release();
}

static enum fbs_status create(struct fbs_canvas *canvas)
{
    struct fbs_renderer *renderer = fbs_allocate(1, sizeof *renderer);

    if (!renderer)
        return FBS_ERROR_MEMORY;
    renderer->object = (struct fbs_object){.references = 1, .destroy = destroy};
    renderer->canvas = canvas;
    renderer->kernels = fbs_kernels_choose();
    fbs_resources_init(&renderer->resources, fbs_box_area(canvas->box));
    fbs_thread_pool_retain();
    canvas->renderer = &renderer->object;
    return FBS_OK;
}

static void start_frame(struct fbs_renderer *renderer)
{
    for (int i = 0; i < renderer->worker_count; i++)
        fbs_arena_reset(&renderer->workers[i]->outliner.arena);
    fbs_resources_end_frame(&renderer->resources);
    atomic_store(&renderer->edges.left, FBS_MAX_EDGES);
    renderer->frame = renderer->canvas->frame;
}

enum fbs_status fbs_renderer_of(struct fbs_canvas *canvas, struct fbs_renderer **renderer)
{
    if (!canvas->renderer)
        FBS_TRY(create(canvas));
    *renderer = (struct fbs_renderer *)canvas->renderer;
    if ((*renderer)->frame != canvas->frame)
        start_frame(*renderer);
    return FBS_OK;
}

enum fbs_status fbs_renderer_reserve_workers(struct fbs_renderer *renderer, struct fbs_job *job,
                                             int64_t cost)
{
    int most = fbs_min(job->tasks, FBS_MAX_THREADS);

    job->workers = cost / FBS_WORK_FOR_A_THREAD < most
                       ? fbs_max((int)(cost / FBS_WORK_FOR_A_THREAD), 1)
                       : most;
    if (job->workers > 1)
        job->workers =
            fbs_min(job->workers, renderer->canvas->most_threads > 0
                                      ? renderer->canvas->most_threads
                                      : fbs_min(fbs_count_processors(), FBS_MOST_THREADS_UNASKED));
    for (; renderer->worker_count < job->workers; renderer->worker_count++) {
        struct fbs_worker *worker = fbs_allocate(1, sizeof *worker);

        if (!worker)
            return FBS_ERROR_MEMORY;
        worker->part_maker = (struct fbs_part_maker){.outliner = &worker->outliner,
                                                     .resources = &renderer->resources,
                                                     .kernels = renderer->kernels,
                                                     .canvas = renderer->canvas->box};
        worker->painter.kernels = renderer->kernels;
        renderer->workers[renderer->worker_count] = worker;
    }
    return FBS_OK;
}
