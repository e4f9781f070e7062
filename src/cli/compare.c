#include "cli/compare.h"

#include <inttypes.h>

#include <fbscene/media.h>

#include "base/color.h"
#include "base/memory.h"
#include "pixel/image.h"
#include "pixel/surface.h"

#define DIFFERENT_COLOR 0xffff0000u

struct difference {
    int64_t count; /* of the pixels that are over the tolerance */
    struct fbs_box box;
    struct {
        int amount, x, y;
        fbs_color drawn, expected;
    } worst;
};

static int distance(fbs_color a, fbs_color b)
{
    int most = 0;

    /* Programs differ in the colour that they store for what cannot be seen. */
    if (a >> 24 == 0 && b >> 24 == 0)
        return 0;
    for (int shift = 0; shift < 32; shift += 8)
        most = fbs_max(most, abs((int)(a >> shift & 255) - (int)(b >> shift & 255)));
    return most;
}

/* A pale grey, against which the differences stand out. */
static fbs_color fade(fbs_color color)
{
    uint32_t sum = (color >> 16 & 255) + (color >> 8 & 255) + (color & 255);

    return FBS_OPAQUE | (160 + sum / 9) * 0x010101;
}

/* Turns `row` from what was drawn into a row of the picture of differences. */
static void compare_row(fbs_color *row, const struct fbs_image *golden, int y, int tolerance,
                        struct difference *found)
{
    const fbs_color *expected = golden->pixels + (size_t)y * golden->width;

    for (int x = 0; x < golden->width; x++) {
        int amount = distance(row[x], expected[x]);
        struct fbs_box pixel = {x, y, x + 1, y + 1};

        if (amount > found->worst.amount) {
            found->worst.amount = amount;
            found->worst.x = x;
            found->worst.y = y;
            found->worst.drawn = row[x];
            found->worst.expected = expected[x];
        }
        if (amount > tolerance)
            found->box = found->count++ ? fbs_box_join(found->box, pixel) : pixel;
        row[x] = amount > tolerance ? DIFFERENT_COLOR : fade(row[x]);
    }
}

static enum fbs_status find_difference(const struct fbs_surface *surface,
                                       const struct fbs_image *golden,
                                       const struct fbs_expectation *expectation,
                                       struct difference *found)
{
    struct fbs_surface stored = *surface, *diff;

    stored.rotation = 0;
    FBS_TRY(fbs_surface_create(stored.width, expectation->diff_path ? stored.height : 1,
                               FBS_FORMAT_XRGB8888, &diff));
    for (int y = 0; y < stored.height; y++) {
        fbs_color *row = fbs_surface_pixels(diff);

        row += (size_t)(y % diff->height) * diff->width;
        fbs_surface_read_row(&stored, y, row);
        compare_row(row, golden, y, expectation->tolerance, found);
    }

    enum fbs_status status =
        expectation->diff_path ? fbs_surface_save(diff, expectation->diff_path) : FBS_OK;

    fbs_surface_destroy(diff);
    return status;
}

/* As a scene spells it: 0xRRGGBBAA. */
static uint32_t alpha_last(fbs_color color)
{
    return color << 8 | color >> 24;
}

static void print_difference(const struct difference *found, const struct fbs_image *golden,
                             int tolerance, FILE *report)
{
    fprintf(report, "%" PRId64 " of %d pixels differ", found->count,
            golden->width * golden->height);
    if (tolerance > 0)
        fprintf(report, " by more than %d", tolerance);
    if (found->count > 0)
        fprintf(report, ", from (%d, %d) to (%d, %d)", found->box.x0, found->box.y0,
                found->box.x1 - 1, found->box.y1 - 1);
    fputc('\n', report);
    if (found->worst.amount > 0)
        fprintf(report,
                "the largest difference is %d, at (%d, %d): drew #%08" PRIx32
                ", expected #%08" PRIx32 "\n",
                found->worst.amount, found->worst.x, found->worst.y, alpha_last(found->worst.drawn),
                alpha_last(found->worst.expected));
}

static enum fbs_status compare(const struct fbs_surface *surface, const struct fbs_image *golden,
                               const struct fbs_expectation *expectation, FILE *report,
                               bool *differs)
{
    struct difference found = {0};

    if (golden->width != surface->width || golden->height != surface->height) {
        fprintf(report, "the sizes differ: drew %dx%d, expected %dx%d\n", surface->width,
                surface->height, golden->width, golden->height);
        *differs = true;
        return FBS_OK;
    }
    FBS_TRY(find_difference(surface, golden, expectation, &found));
    print_difference(&found, golden, expectation->tolerance, report);
    *differs = found.count > 0;
    return FBS_OK;
}

enum fbs_status fbs_cli_compare(const struct fbs_surface *surface,
                                const struct fbs_expectation *expectation, FILE *report,
                                bool *differs)
{
    struct fbs_image *golden;

    FBS_TRY(fbs_image_load(expectation->path, &golden));

    enum fbs_status status = compare(surface, golden, expectation, report, differs);

    fbs_image_release(golden);
    return status;
}
