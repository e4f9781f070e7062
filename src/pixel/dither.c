#include "pixel/dither.h"

#include <string.h>

#include "base/color.h"
#include "pixel/blue_noise.h"

#define PERIOD FBS_BLUE_NOISE_SIDE /* of both patterns */
#define MIX_CACHE_BITS 8

/* Mixing is slow, and most pictures have few colours. No opaque colour is 0. */
struct mix_cache {
    fbs_color colors[1 << MIX_CACHE_BITS];
    uint8_t parts[1 << MIX_CACHE_BITS][FBS_MIX_PARTS];
};

static void find_thresholds(enum fbs_dither dither, int y, uint8_t thresholds[PERIOD])
{
    if (dither == FBS_DITHER_BLUE)
        memcpy(thresholds, fbs_blue_noise() + (size_t)y % PERIOD * PERIOD, PERIOD);
    else if (dither == FBS_DITHER_OFF)
        memset(thresholds, FBS_ROUNDING_THRESHOLD, PERIOD);
    else
        for (int x = 0; x < PERIOD; x++)
            thresholds[x] = (uint8_t)fbs_bayer_threshold(x, y);
}

static fbs_color pick_from_mix(const struct fbs_palette *palette, struct mix_cache *cache,
                               fbs_color color, uint32_t threshold)
{
    uint32_t slot = color * 0x9e3779b1u >> (32 - MIX_CACHE_BITS);

    if (cache->colors[slot] != color) {
        cache->colors[slot] = color;
        fbs_palette_mix(palette, color, cache->parts[slot]);
    }
    return palette->entries[cache->parts[slot][threshold * FBS_MIX_PARTS / 255]].color;
}

/* The 8-bit value of one of the two levels of a field that `value` lies between. */
static uint32_t pick_level(uint32_t value, struct fbs_field field, uint32_t threshold)
{
    uint32_t largest = (1u << fbs_min(field.length, 8)) - 1;

    /* A level's 8-bit value is rounded, and would otherwise get a few dots of the next. */
    if (fbs_level_value((value * largest + FBS_ROUNDING_THRESHOLD) / 255, largest) == value)
        return value;
    return fbs_level_value((value * largest + threshold) / 255, largest);
}

static fbs_color pick_levels(const struct fbs_layout *layout, fbs_color color, uint32_t threshold)
{
    if (layout->gray)
        return FBS_OPAQUE | pick_level(fbs_luma(color), layout->green, threshold) * 0x010101;
    return FBS_OPAQUE | pick_level(color >> 16 & 255, layout->red, threshold) << 16 |
           pick_level(color >> 8 & 255, layout->green, threshold) << 8 |
           pick_level(color & 255, layout->blue, threshold);
}

void fbs_dither_box(const struct fbs_surface *surface, struct fbs_box box, uint32_t *pixels,
                    ptrdiff_t stride)
{
    const struct fbs_palette *palette = surface->palette;
    const struct fbs_layout *layout = fbs_surface_shown_layout(surface);
    uint8_t thresholds[PERIOD];
    struct mix_cache cache;

    memset(cache.colors, 0, sizeof cache.colors);
    for (int y = box.y0; y < box.y1; y++, pixels += stride) {
        find_thresholds(surface->dither, y, thresholds);
        for (int i = 0; i < box.x1 - box.x0; i++) {
            /* A premultiplied pixel without its alpha is the picture over black. */
            fbs_color color = pixels[i] | FBS_OPAQUE;
            uint32_t threshold = thresholds[(box.x0 + i) % PERIOD];

            if (!palette)
                pixels[i] = pick_levels(layout, color, threshold);
            else if (surface->dither == FBS_DITHER_OFF)
                pixels[i] = palette->entries[fbs_palette_match(palette, color)].color;
            else
                pixels[i] = pick_from_mix(palette, &cache, color, threshold);
        }
    }
}
