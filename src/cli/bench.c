/* fbscene bench */
#include <stdio.h>

#include "base/clock.h"
#include "base/memory.h"
#include "cli/offscreen.h"
#include "cli/report.h"
#include "pixel/format.h"
#include "render/render.h"

#define DURATION_MS 300
#define MIN_FRAMES 3
#define FRAMES_PER_SECOND 60

struct samples {
    double *ms;
    size_t count, capacity;
    double first_frame_ms;
};

static double now_ms(void)
{
    return (double)fbs_now() / FBS_MILLISECOND;
}

static enum fbs_status time_frame(struct fbs_offscreen *offscreen, double time, double *ms)
{
    double start = now_ms();

    fbs_scene_set_time(offscreen->scene, time);
    FBS_TRY(fbs_offscreen_draw(offscreen));
    *ms = now_ms() - start;
    return FBS_OK;
}

static enum fbs_status time_frames(struct fbs_offscreen *offscreen, double time,
                                   struct samples *samples)
{
    /* The first frame also lays out text, and has the kernel map the surface's pages. */
    FBS_TRY(time_frame(offscreen, time, &samples->first_frame_ms));

    double deadline = now_ms() + DURATION_MS;

    do {
        FBS_TRY(FBS_RESERVE(samples->ms, samples->capacity, samples->count + 1));

        double *ms = &samples->ms[samples->count++];

        FBS_TRY(time_frame(offscreen, time + (double)samples->count / FRAMES_PER_SECOND, ms));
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
    printf("first_frame_ms=%.4f\n", samples->first_frame_ms);
    printf("frames=%zu\nmin_ms=%.4f\nmax_ms=%.4f\nmedian_ms=%.4f\n", count, ms[0], ms[count - 1],
           (ms[(count - 1) / 2] + ms[count / 2]) / 2);
}

static enum fbs_status bench(struct fbs_scene *scene, const struct fbs_drawing_options *options,
                             double time, double parse_ms)
{
    struct fbs_size size = fbs_cli_picture_size(options, scene);
    struct fbs_offscreen offscreen;
    struct samples samples = {0};
    enum fbs_status status = fbs_offscreen_init(&offscreen, scene, options);

    if (status == FBS_OK)
        status = time_frames(&offscreen, time, &samples);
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
    double time = 0;
    const struct fbs_option own[] = {
        {"--time", "SECONDS", "The value of t in the first frame (0)", fbs_parse_seconds, &time},
        {0},
    };

    fbs_drawing_options_parse(&options, words, own);

    double start = now_ms();
    enum fbs_exit result = fbs_cli_load_scene(&options, &scene);

    if (result == FBS_EXIT_DONE) {
        fbs_scene_set_time(scene, time);
        result = fbs_cli_finish(fbs_cli_load_images(&options, scene));
    }
    if (result == FBS_EXIT_DONE)
        result = fbs_cli_finish(bench(scene, &options, time, now_ms() - start));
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
