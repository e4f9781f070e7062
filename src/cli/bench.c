/* fbscene bench */
#include <stdio.h>

#include "base/memory.h"
#include "cli/offscreen.h"
#include "cli/report.h"
#include "daemon/clock.h"
#include "pixel/format.h"
#include "render/render.h"

#define DURATION_MS 300
#define MIN_FRAMES 3

struct samples {
    double *ms;
    size_t count, capacity;
};

static double now_ms(void)
{
    return (double)fbs_now() / FBS_MILLISECOND;
}

static enum fbs_status time_frames(struct fbs_offscreen *offscreen, struct samples *samples)
{
    /* The first frame also pays for the kernel to map the surface's pages, so it is not timed. */
    FBS_TRY(fbs_offscreen_draw(offscreen));

    double deadline = now_ms() + DURATION_MS;

    do {
        FBS_TRY(FBS_RESERVE(samples->ms, samples->capacity, samples->count + 1));

        double start = now_ms();

        FBS_TRY(fbs_offscreen_draw(offscreen));
        samples->ms[samples->count++] = now_ms() - start;
    } while (samples->count < MIN_FRAMES || now_ms() < deadline);
    return FBS_OK;
}

static int ascending(const void *first, const void *second)
{
    double a = *(const double *)first, b = *(const double *)second;

    return (a > b) - (a < b);
}

static void print_samples(struct samples *samples)
{
    double *ms = samples->ms;
    size_t count = samples->count;

    qsort(ms, count, sizeof *ms, ascending);
    printf("frames=%zu\nmin_ms=%.4f\nmax_ms=%.4f\nmedian_ms=%.4f\n", count, ms[0], ms[count - 1],
           (ms[(count - 1) / 2] + ms[count / 2]) / 2);
}

static enum fbs_status bench(struct fbs_scene *scene, const struct fbs_drawing_options *options,
                             double parse_ms)
{
    struct fbs_size size = fbs_cli_picture_size(options, scene);
    struct fbs_offscreen offscreen;
    struct samples samples = {0};
    enum fbs_status status = fbs_offscreen_init(&offscreen, scene, options);

    if (status == FBS_OK)
        status = time_frames(&offscreen, &samples);
    if (status == FBS_OK) {
        printf("size=%dx%d\nformat=%s\nsimd=%s\nparse_ms=%.4f\n", size.width, size.height,
               fbs_format_name(options->format), fbs_canvas_instruction_set(), parse_ms);
        print_samples(&samples);
    }
    free(samples.ms);
    fbs_offscreen_finish(&offscreen);
    return status;
}

static enum fbs_exit run(char **words)
{
    struct fbs_drawing_options options;
    struct fbs_scene *scene;

    fbs_drawing_options_parse(&options, words, NULL);

    double start = now_ms();
    enum fbs_exit result = fbs_cli_load_scene(&options, &scene);

    if (result == FBS_EXIT_DONE)
        result = fbs_cli_finish(bench(scene, &options, now_ms() - start));
    fbs_scene_destroy(scene);
    fbs_drawing_options_finish(&options);
    return result;
}

const struct fbs_command fbs_bench_command = {
    .name = "bench",
    .operands = "SCENE [OPTION]...",
    .summary = "Time whole frames of a scene, in memory.",
    .run = run,
};
