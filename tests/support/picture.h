/* Surfaces between guard pages, so that a stray read or write ends the test at once. */
#ifndef TESTS_SUPPORT_PICTURE_H
#define TESTS_SUPPORT_PICTURE_H

#include <fbscene/fbscene.h>

#define BLACK 0xff000000u
#define WHITE 0xffffffffu

/* What every byte of a new picture holds. */
#define UNTOUCHED 0xa5

struct picture {
    struct fbs_surface *surface;
    int width, height;
    uint8_t *bytes;
    size_t row_bytes, stride;
    void *mapping;
    size_t mapping_size;
};

/*
 * Rows are followed by `padding` bytes, all but the last. The pixels touch the guard page after
 * them in rounds of an odd seed, and the one before them in the others.
 */
struct picture picture_create(int width, int height, enum fbs_format format, size_t padding);
void picture_destroy(struct picture *picture);

/* A new canvas with that background. */
struct fbs_canvas *canvas_create(int width, int height, fbs_color background);

/* Renders to a new picture of premultiplied ARGB, and destroys the canvas. */
struct picture canvas_finish(struct fbs_canvas *canvas);

/* The integer that stores a pixel. */
uint32_t picture_at(const struct picture *picture, int x, int y);

/* Of two pictures with one size and format. It prints the first difference, padding included. */
bool pictures_equal(const struct picture *first, const struct picture *second);

bool picture_padding_is_untouched(const struct picture *picture);

/* Channel 0 is blue, and 3 is alpha. */
static inline int channel_of(fbs_color color, int channel)
{
    return (int)(color >> 8 * channel & 0xff);
}

#endif
