/* Sixel. An image is sent in bands of six rows, and each band once for each colour that it has. */
#include <string.h>

#include "base/memory.h"
#include "terminal/encoders.h"
#include "terminal/quantize.h"

#define BAND_ROWS 6

/* For each colour, a row of columns: a bit for each of the band's rows, the top one lowest. */
struct band {
    uint8_t columns[FBS_MAX_SIXEL_COLORS][FBS_MAX_SIXEL_SIDE];
    int ends[FBS_MAX_SIXEL_COLORS]; /* the columns from there on are 0 */
};

static enum fbs_status add_columns(const uint8_t *columns, int count, struct fbs_buffer *out)
{
    for (int x = 0, run; x < count; x += run) {
        char sixel = (char)('?' + columns[x]);

        for (run = 1; x + run < count && columns[x + run] == columns[x];)
            run++;
        FBS_TRY(run > 3 ? fbs_add_sequence(out, "!%d%c", run, sixel)
                        : fbs_buffer_add(out, (char[]){sixel, sixel, sixel}, (size_t)run));
    }
    return FBS_OK;
}

/* `band` is zeroed, before and after. */
static enum fbs_status add_band(const struct fbs_indexed_image *image, int top, struct band *band,
                                struct fbs_buffer *out)
{
    const char *separator = top > 0 ? "-" : "";

    for (int y = top; y < fbs_min(top + BAND_ROWS, image->height); y++) {
        for (int x = 0; x < image->width; x++) {
            int color = image->indices[y * image->width + x];

            band->columns[color][x] |= (uint8_t)(1 << (y - top));
            band->ends[color] = fbs_max(band->ends[color], x + 1);
        }
    }
    for (int color = 0; color < image->color_count; color++) {
        if (band->ends[color] == 0)
            continue;
        FBS_TRY(fbs_add_sequence(out, "%s#%d", separator, color));
        FBS_TRY(add_columns(band->columns[color], band->ends[color], out));
        memset(band->columns[color], 0, (size_t)band->ends[color]);
        band->ends[color] = 0;
        separator = "$";
    }
    return FBS_OK;
}

/* It has square pixels, and leaves alone those of its last band that lie below it. */
static enum fbs_status add_image(const struct fbs_indexed_image *image, struct band *band,
                                 struct fbs_buffer *out)
{
    FBS_TRY(fbs_add_sequence(out, "\033P0;1;0q\"1;1;%d;%d", image->width, image->height));
    for (int i = 0; i < image->color_count; i++)
        FBS_TRY(fbs_add_sequence(out, "#%d;2;%d;%d;%d", i, image->palette[i][0],
                                 image->palette[i][1], image->palette[i][2]));
    for (int top = 0; top < image->height; top += BAND_ROWS)
        FBS_TRY(add_band(image, top, band, out));
    return fbs_buffer_add_text(out, "\033\\");
}

static enum fbs_status add_box(const struct fbs_view *view, struct fbs_box box, int colors,
                               struct band *band, struct fbs_buffer *out)
{
    int width = FBS_MAX_SIXEL_SIDE, height = FBS_MAX_SIXEL_SIDE;

    /* An image can start only at a cell's corner. */
    if (box.x1 - box.x0 > width)
        width -= width % view->area.cell_width;
    if (box.y1 - box.y0 > height)
        height -= height % view->area.cell_height;
    for (int y = box.y0; y < box.y1; y += height) {
        for (int x = box.x0; x < box.x1; x += width) {
            struct fbs_box piece =
                fbs_box_intersect(box, (struct fbs_box){x, y, x + width, y + height});
            struct fbs_indexed_image image;

            FBS_TRY(fbs_move_to_dot(view, x, y, out));

            enum fbs_status status = fbs_quantize(view, piece, colors, &image);

            if (status == FBS_OK)
                status = add_image(&image, band, out);
            free(image.indices);
            FBS_TRY(status);
        }
    }
    return FBS_OK;
}

/* In cells. Runs that touch are joined, since each image repeats a palette. */
static struct fbs_region find_changes(const struct fbs_view *view)
{
    struct fbs_region region = {0};

    /* Each cell is added with its right and lower neighbours, so that touching is overlapping. */
    for (int y = 0; y < view->rows; y++)
        for (int x = 0; x < view->columns; x++)
            if (view->changed[y * view->columns + x])
                fbs_region_add(&region, (struct fbs_box){x, y, x + 2, y + 2});
    for (int i = 0; i < region.count; i++) {
        region.boxes[i].x1--;
        region.boxes[i].y1--;
    }
    return region;
}

enum fbs_status fbs_encode_sixel(const struct fbs_view *view, int colors, struct fbs_buffer *out)
{
    struct fbs_region cells = find_changes(view);
    struct band *band = fbs_allocate(1, sizeof *band);
    enum fbs_status status = band ? FBS_OK : FBS_ERROR_MEMORY;

    for (int i = 0; status == FBS_OK && i < cells.count; i++)
        status = add_box(view, fbs_view_dots(view, cells.boxes[i]), colors, band, out);
    free(band);
    return status;
}
