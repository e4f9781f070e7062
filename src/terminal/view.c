#include "terminal/view.h"

#include <string.h>

#include "base/memory.h"
#include "pixel/output.h"

/* value * numerator / denominator, rounded down. */
static int scale(int value, int numerator, int denominator)
{
    return (int)((int64_t)value * numerator / denominator);
}

static int scale_up(int value, int numerator, int denominator)
{
    return (int)(((int64_t)value * numerator + denominator - 1) / denominator);
}

enum fbs_status fbs_view_init(struct fbs_view *view, struct fbs_view_area area,
                              struct fbs_box picture)
{
    int zoom = fbs_min(area.width / picture.x1, area.height / picture.y1);

    *view = (struct fbs_view){area, picture.x1, picture.y1, .width = zoom * picture.x1,
                              .height = zoom * picture.y1};
    if (zoom == 0) {
        view->width = fbs_min(area.width, scale_up(area.height, picture.x1, picture.y1));
        view->height = fbs_min(area.height, scale_up(area.width, picture.y1, picture.x1));
    }
    view->column = (area.width - view->width) / 2 / area.cell_width;
    view->row = (area.height - view->height) / 2 / area.cell_height;
    view->columns = scale_up(view->width, 1, area.cell_width);
    view->rows = scale_up(view->height, 1, area.cell_height);
    view->dots = fbs_allocate((size_t)view->width * view->height, sizeof *view->dots);
    view->changed = fbs_allocate((size_t)view->columns * view->rows, sizeof *view->changed);
    view->source_row = fbs_allocate(picture.x1, sizeof *view->source_row);
    view->sums = fbs_allocate(3 * (size_t)picture.x1, sizeof *view->sums);
    if (!view->dots || !view->changed || !view->source_row || !view->sums)
        return FBS_ERROR_MEMORY;
    memset(view->changed, true, (size_t)view->columns * view->rows);
    return FBS_OK;
}

void fbs_view_finish(struct fbs_view *view)
{
    free(view->dots);
    free(view->changed);
    free(view->source_row);
    free(view->sums);
    *view = (struct fbs_view){0};
}

struct fbs_box fbs_view_dots(const struct fbs_view *view, struct fbs_box cells)
{
    int width = view->area.cell_width, height = view->area.cell_height;

    return (struct fbs_box){cells.x0 * width, cells.y0 * height,
                            fbs_min(cells.x1 * width, view->width),
                            fbs_min(cells.y1 * height, view->height)};
}

/* The colours' top bytes mean nothing. */
static const fbs_color *read_row(struct fbs_view *view, const struct fbs_surface *surface, int y)
{
    if (fbs_surface_takes_pixels(surface))
        return fbs_surface_pixel(surface, 0, y);
    fbs_surface_read_row(surface, y, view->source_row);
    return view->source_row;
}

static void set_dot(struct fbs_view *view, int x, int y, uint32_t color)
{
    uint32_t *dot = &view->dots[(size_t)y * view->width + x];

    if (*dot != color) {
        *dot = color;
        view->changed[y / view->area.cell_height * view->columns + x / view->area.cell_width] =
            true;
    }
}

static void enlarge(struct fbs_view *view, const struct fbs_surface *surface, struct fbs_box box)
{
    int zoom = view->width / view->source_width;

    for (int y = box.y0; y < box.y1; y++) {
        const fbs_color *row = read_row(view, surface, y);

        for (int line = y * zoom; line < (y + 1) * zoom; line++)
            for (int x = box.x0; x < box.x1; x++)
                for (int k = 0; k < zoom; k++)
                    set_dot(view, x * zoom + k, line, row[x] & 0xffffff);
    }
}

/* How much of a dot a pixel covers along an axis, where the whole dot counts `pixels`. */
static uint32_t overlap(int dot, int dots, int pixel, int pixels)
{
    return (uint32_t)(fbs_min((dot + 1) * pixels, (pixel + 1) * dots) -
                      fbs_max(dot * pixels, pixel * dots));
}

static uint32_t average(const struct fbs_view *view, int x)
{
    int pixels = view->source_width, end = scale_up(x + 1, pixels, view->width);
    uint64_t totals[3] = {0}, whole = (uint64_t)pixels * view->source_height;
    uint32_t color = 0;

    for (int i = scale(x, pixels, view->width); i < end; i++) {
        uint64_t weight = overlap(x, view->width, i, pixels);

        for (int c = 0; c < 3; c++)
            totals[c] += weight * view->sums[3 * i + c];
    }
    for (int c = 0; c < 3; c++)
        color |= (uint32_t)((totals[c] + whole / 2) / whole) << 8 * c;
    return color;
}

static void reduce(struct fbs_view *view, const struct fbs_surface *surface, struct fbs_box box)
{
    int width = view->source_width, height = view->source_height;
    int x0 = scale(box.x0, view->width, width), x1 = scale_up(box.x1, view->width, width);
    int left = scale(x0, width, view->width), right = scale_up(x1, width, view->width);

    for (int y = scale(box.y0, view->height, height); y < scale_up(box.y1, view->height, height);
         y++) {
        memset(view->sums + 3 * left, 0, 3 * (size_t)(right - left) * sizeof *view->sums);
        for (int i = scale(y, height, view->height); i < scale_up(y + 1, height, view->height);
             i++) {
            const fbs_color *row = read_row(view, surface, i);
            uint32_t weight = overlap(y, view->height, i, height);

            for (int x = left; x < right; x++) {
                view->sums[3 * x] += weight * (row[x] & 255);
                view->sums[3 * x + 1] += weight * (row[x] >> 8 & 255);
                view->sums[3 * x + 2] += weight * (row[x] >> 16 & 255);
            }
        }
        for (int x = x0; x < x1; x++)
            set_dot(view, x, y, average(view, x));
    }
}

void fbs_view_update(struct fbs_view *view, const struct fbs_surface *surface, struct fbs_box box)
{
    box = fbs_box_intersect(box, fbs_surface_upright_box(surface));
    if (fbs_box_is_empty(box))
        return;
    if (view->width >= view->source_width && view->height >= view->source_height)
        enlarge(view, surface, box);
    else
        reduce(view, surface, box);
}
