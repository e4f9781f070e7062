/* Areas that are known by a test rather than by an outline: region fills and supersampling. */
#include "algorithms/polygon.h"
#include "algorithms/scan.h"
#include "pixel/surface.h"
#include "raster/flood.h"

#define GREATEST_SAMPLE_GRID 4096

static enum fbs_status plot_marked(const struct fbs_flood *flood, struct fbs_box extent,
                                   const struct fbs_plotter *plotter)
{
    for (int y = extent.y0; y < extent.y1; y++) {
        const uint8_t *marks = flood->marks + y * flood->stride;

        for (int x = extent.x0; x < extent.x1; x++) {
            int start = x;

            while (x < extent.x1 && marks[x])
                x++;
            if (x > start)
                FBS_TRY(fbs_plot_run(plotter, start, y, x - start));
        }
    }
    return FBS_OK;
}

enum fbs_status fbs_scan_region(const fbs_color *pixels, int width, int height, int x, int y,
                                int connectivity, const fbs_color *boundary,
                                const struct fbs_plotter *plotter)
{
    FBS_TRY(fbs_check_surface_size(width, height));
    if (x < 0 || x >= width || y < 0 || y >= height)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the seed (%d,%d) is outside the %dx%d pixels", x, y,
                        width, height);
    if (connectivity != 4 && connectivity != 8)
        return fbs_fail(FBS_ERROR_ARGUMENT, "connectivity is 4 or 8, not %d", connectivity);

    struct fbs_flood flood = {.pixels = pixels,
                              .marks = fbs_allocate(height, width),
                              .stride = width,
                              .box = {0, 0, width, height},
                              .diagonal = connectivity == 8,
                              .bounded = boundary != NULL,
                              .color = boundary ? *boundary : pixels[y * width + x]};
    struct fbs_box extent;

    if (!flood.marks)
        return FBS_ERROR_MEMORY;

    enum fbs_status status = fbs_flood_mark(&flood, x, y, &(struct fbs_cancel_check){0}, &extent);

    if (status == FBS_OK)
        status = plot_marked(&flood, extent, plotter);
    free(flood.marks);
    return status;
}

enum fbs_status fbs_supersample(int x, int y, int n,
                                bool (*is_inside)(struct fbs_point point, void *context),
                                void *context, double *coverage)
{
    int hits = 0;

    FBS_TRY(fbs_check_coordinates((double[]){x, y}, 2, FBS_MAX_COORDINATE, "pixel"));
    if (n < 1 || n > GREATEST_SAMPLE_GRID)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a pixel takes 1 to %d samples a side, not %d",
                        GREATEST_SAMPLE_GRID, n);
    for (int row = 0; row < n; row++)
        for (int column = 0; column < n; column++)
            hits += is_inside(
                (struct fbs_point){x - 0.5 + (column + 0.5) / n, y - 0.5 + (row + 0.5) / n},
                context);
    *coverage = (double)hits / (n * n);
    return FBS_OK;
}
