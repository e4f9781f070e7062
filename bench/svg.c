/*
 * Times fbscene and librsvg on SVG files in one process, on one thread: from a file's bytes to its
 * pixels. Usage: svg SIZE FILE...
 */
#include <librsvg/rsvg.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "svg/svg.h"

#define ROUNDS 3

static bool draw_with_fbscene(const char *bytes, size_t length, cairo_surface_t *target, int size)
{
    struct fbs_canvas *canvas;
    struct fbs_surface *surface;
    struct fbs_svg *svg;

    if (fbs_canvas_create(size, size, &canvas) != FBS_OK ||
        fbs_surface_wrap(cairo_image_surface_get_data(target), (size_t)size * 4, size, size,
                         FBS_FORMAT_ARGB8888, &surface) != FBS_OK)
        abort();
    fbs_canvas_set_threads(canvas, 1);
    fbs_canvas_clear(canvas, 0);

    bool drawn = fbs_svg_parse(bytes, length, NULL, &svg) == FBS_OK &&
                 fbs_svg_draw(svg, canvas, &(struct fbs_rect){0, 0, size, size, 0},
                              &(struct fbs_style){0}) == FBS_OK &&
                 fbs_canvas_render(canvas, surface) == FBS_OK;

    fbs_svg_destroy(svg);
    fbs_surface_destroy(surface);
    fbs_canvas_destroy(canvas);
    return drawn;
}

/* It is not charged for clearing the picture. */
static bool draw_with_librsvg(const char *bytes, size_t length, cairo_surface_t *target, int size)
{
    RsvgHandle *handle = rsvg_handle_new_from_data((const guint8 *)bytes, length, NULL);
    cairo_t *cairo = cairo_create(target);
    double width = size, height = size;

    if (handle)
        rsvg_handle_get_intrinsic_size_in_pixels(handle, &width, &height);
    if (!(width > 0 && height > 0))
        width = height = size;
    cairo_scale(cairo, size / width, size / height);

    bool drawn = handle && rsvg_handle_render_document(handle, cairo,
                                                       &(RsvgRectangle){0, 0, width, height}, NULL);

    cairo_destroy(cairo);
    if (handle)
        g_object_unref(handle);
    return drawn;
}

static double read_seconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
    int size = argc > 2 ? (int)strtol(argv[1], NULL, 10) : 0, count = 0;
    double logs[2] = {0, 0};

    if (size <= 0) {
        fputs("Usage: svg SIZE FILE...\n", stderr);
        return 2;
    }
    /* librsvg's blurs would use every core. */
    setenv("RAYON_NUM_THREADS", "1", 1);

    cairo_surface_t *target = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, size, size);

    for (int i = 2; i < argc; i++) {
        double best[2] = {INFINITY, INFINITY};
        char *bytes = NULL;
        size_t length;
        bool drawn = g_file_get_contents(argv[i], &bytes, &length, NULL);

        for (int turn = 0; drawn && turn < 2 * ROUNDS; turn++) {
            double start = read_seconds();

            drawn = (turn % 2 ? draw_with_librsvg : draw_with_fbscene)(bytes, length, target, size);
            best[turn % 2] = fmin(best[turn % 2], read_seconds() - start);
        }
        g_free(bytes);
        if (!drawn) {
            fprintf(stderr, "left out: %s\n", argv[i]);
            continue;
        }
        logs[0] += log(best[0]);
        logs[1] += log(best[1]);
        count++;
    }
    cairo_surface_destroy(target);
    printf("%d files at %d pixels, geometric mean: fbscene %.0f us, librsvg %.0f us, ratio %.2f\n",
           count, size, exp(logs[0] / count) * 1e6, exp(logs[1] / count) * 1e6,
           exp((logs[1] - logs[0]) / count));
    return count == 0;
}
