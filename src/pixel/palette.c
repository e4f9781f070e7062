#include "pixel/palette.h"

#include <string.h>

#include "base/color.h"

static struct fbs_palette_entry make_entry(fbs_color color)
{
    int32_t luma = (int32_t)fbs_luma(color);
    int32_t blue = (int32_t)(color & 255) - luma, red = (int32_t)(color >> 16 & 255) - luma;

    return (struct fbs_palette_entry){
        color, {luma, blue, red}, luma * luma + blue * blue + red * red};
}

/* The index of this very colour, or -1. Rounding can give two colours the same place. */
static int find_exact(const struct fbs_palette *palette, fbs_color color)
{
    for (int i = 0; i < palette->count; i++)
        if (palette->entries[i].color == color)
            return i;
    return -1;
}

static int find_nearest(const struct fbs_palette *palette, const int32_t place[3])
{
    int32_t least = INT32_MAX;
    int best = 0;

    for (int i = 0; i < palette->count; i++) {
        const struct fbs_palette_entry *entry = &palette->entries[i];
        /* The square of the distance, less a term that is the same for all. */
        int32_t cost = entry->norm - 2 * (entry->place[0] * place[0] + entry->place[1] * place[1] +
                                          entry->place[2] * place[2]);

        best = cost < least ? i : best;
        least = cost < least ? cost : least;
    }
    return best;
}

/* The order is total, so that a picture does not depend on the order of adding. */
static bool comes_after(const struct fbs_palette_entry *a, const struct fbs_palette_entry *b)
{
    return a->place[0] != b->place[0] ? a->place[0] > b->place[0] : a->color > b->color;
}

enum fbs_status fbs_palette_add(struct fbs_palette *palette, fbs_color color)
{
    struct fbs_palette_entry entry = make_entry(color);
    int at = palette->count;

    if (color >> 24 != 255)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the colours of a palette must be opaque");
    if (find_exact(palette, color) >= 0)
        return FBS_OK;
    if (palette->count == FBS_MAX_PALETTE_COLORS)
        return fbs_fail(FBS_ERROR_LIMIT, "the palette is over the limit of %d colours",
                        FBS_MAX_PALETTE_COLORS);
    for (; at > 0 && comes_after(&palette->entries[at - 1], &entry); at--)
        palette->entries[at] = palette->entries[at - 1];
    palette->entries[at] = entry;
    palette->count++;
    return FBS_OK;
}

int fbs_palette_match(const struct fbs_palette *palette, fbs_color color)
{
    int exact = find_exact(palette, color);

    return exact >= 0 ? exact : find_nearest(palette, make_entry(color).place);
}

/* Knoll's pattern dithering: each part makes up for the error of those before it. */
void fbs_palette_mix(const struct fbs_palette *palette, fbs_color color,
                     uint8_t parts[FBS_MIX_PARTS])
{
    const struct fbs_palette_entry wanted = make_entry(color);
    struct fbs_palette_entry aim = wanted;
    uint8_t shares[FBS_MAX_PALETTE_COLORS] = {0};
    int exact = find_exact(palette, color);

    if (exact >= 0) {
        memset(parts, exact, FBS_MIX_PARTS);
        return;
    }
    for (int part = 0; part < FBS_MIX_PARTS; part++) {
        int nearest = find_nearest(palette, aim.place);

        shares[nearest]++;
        for (int axis = 0; axis < 3; axis++)
            aim.place[axis] += wanted.place[axis] - palette->entries[nearest].place[axis];
    }
    for (int i = 0; i < palette->count; parts += shares[i++])
        memset(parts, i, shares[i]);
}
