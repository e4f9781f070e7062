#include "pixel/reducer.h"

#include <string.h>

#include "base/budget.h"
#include "base/color.h"

#define EVEN_BYTES UINT64_C(0x00ff00ff00ff00ff)
#define EVEN_SHORTS UINT64_C(0x0000ffff0000ffff)

/* The compiler vectorizes a loop of a fixed length. Rows are padded for it, and for idle taps. */
#define BLOCK 16

/* The pixels of a row or column that one new pixel covers, with weights that sum to 256. */
struct fbs_cover {
    int first;
    uint16_t weights[3];
};

/* On an odd side, a pixel of the half is a little under two wide, and may reach into a third. */
static struct fbs_cover cover_for_half(int index, int size)
{
    if (size % 2 == 0)
        return (struct fbs_cover){2 * index, {128, 128, 0}};

    uint16_t before = (uint16_t)((int64_t)index * 256 / size),
             after = (uint16_t)((int64_t)(size / 2 - index) * 256 / size);

    if (index == 0)
        return (struct fbs_cover){0, {256 - after, after, 0}};
    return (struct fbs_cover){2 * index - 1, {before, (uint16_t)(256 - before - after), after}};
}

static struct fbs_cover find_cover(int index, int size, int new_size)
{
    if (new_size == (size + 1) / 2)
        return cover_for_half(index, size);

    /* In units that make an old pixel `new_size` long, and a new one `size`. */
    int64_t start = (int64_t)index * size, in_one = new_size - start % new_size;
    int64_t in_two = in_one + new_size < size ? in_one + new_size : size;
    uint16_t one = (uint16_t)((in_one * 256 + size / 2) / size),
             two = (uint16_t)((in_two * 256 + size / 2) / size);

    return (struct fbs_cover){(int)(start / new_size), {one, two - one, 256 - two}};
}

enum fbs_status fbs_reducer_init(struct fbs_reducer *reducer, int width, int height, int new_width,
                                 int new_height)
{
    uint64_t rows = ((uint64_t)3 * width + BLOCK) * sizeof(fbs_color),
             sums = ((uint64_t)width + BLOCK) * 4 * sizeof(uint16_t),
             bytes = rows + sums + (uint64_t)new_width * sizeof(struct fbs_cover);
    char *memory = fbs_budget_allocate(bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX);

    *reducer = (struct fbs_reducer){0};
    if (!memory)
        return FBS_ERROR_MEMORY;
    *reducer = (struct fbs_reducer){width,
                                    height,
                                    new_width,
                                    new_height,
                                    .rows = (void *)memory,
                                    .sums = (void *)(memory + rows),
                                    .columns = (void *)(memory + rows + sums),
                                    .bytes = (size_t)bytes};
    for (int x = 0; x < new_width; x++)
        reducer->columns[x] = find_cover(x, width, new_width);
    return FBS_OK;
}

void fbs_reducer_finish(struct fbs_reducer *reducer)
{
    fbs_budget_free(reducer->rows, reducer->bytes);
}

bool fbs_reducer_has_output(const struct fbs_reducer *reducer)
{
    if (reducer->rows_out == reducer->new_height)
        return false;

    struct fbs_cover rows = find_cover(reducer->rows_out, reducer->height, reducer->new_height);

    return rows.first + (rows.weights[2] ? 2 : rows.weights[1] != 0) < reducer->rows_in;
}

/* Weighted by alpha, or the colour of invisible pixels would bleed into their neighbours. */
static fbs_color average(const fbs_color *const rows[3], const uint16_t row_weights[3],
                         const struct fbs_cover *columns)
{
    uint32_t alpha = 0, red = 0, green = 0, blue = 0;

    for (int j = 0; j < 3 && (j < 2 || row_weights[j]); j++) {
        for (int i = 0; i < 3 && (i < 2 || columns->weights[i]); i++) {
            fbs_color color = rows[j][columns->first + i];
            uint32_t weight = (uint32_t)row_weights[j] * columns->weights[i] * (color >> 24);

            alpha += weight;
            red += weight * (color >> 16 & 255);
            green += weight * (color >> 8 & 255);
            blue += weight * (color & 255);
        }
    }
    if (alpha == 0)
        return 0;
    return (alpha + 32768) >> 16 << 24 | (red + alpha / 2) / alpha << 16 |
           (green + alpha / 2) / alpha << 8 | (blue + alpha / 2) / alpha;
}

/* What average() makes of opaque squares of four, with the channels side by side in a word. */
static void average_squares(const fbs_color *upper, const fbs_color *lower, int count,
                            fbs_color *out)
{
    for (ptrdiff_t x = 0; x < count; x++) {
        uint64_t a, b;

        memcpy(&a, upper + 2 * x, sizeof a);
        memcpy(&b, lower + 2 * x, sizeof b);

        uint64_t even = (a & EVEN_BYTES) + (b & EVEN_BYTES),
                 odd = (a >> 8 & EVEN_BYTES) + (b >> 8 & EVEN_BYTES);

        out[x] = (uint32_t)((even + (even >> 32) + 0x20002) >> 2 & 0x00ff00ff) |
                 (uint32_t)((odd + (odd >> 32) + 0x20002) << 6 & 0xff00ff00);
    }
}

static void sum_rows(const uint8_t *restrict a, const uint8_t *restrict b,
                     const uint8_t *restrict c, struct fbs_cover cover, size_t bytes,
                     uint16_t *restrict sums)
{
    for (size_t start = 0; start < bytes; start += BLOCK)
        for (size_t i = 0; i < BLOCK; i++)
            sums[start + i] =
                (uint16_t)(a[start + i] * cover.weights[0] + b[start + i] * cover.weights[1] +
                           c[start + i] * cover.weights[2]);
}

/* With sum_rows(), what average() makes of any opaque pixels: the division by alpha is a shift. */
static void sum_columns(const struct fbs_reducer *reducer, fbs_color *out)
{
    for (int x = 0, count = reducer->new_width; x < count; x++) {
        const struct fbs_cover *cover = &reducer->columns[x];
        uint64_t sums[3], even = UINT64_C(0x800000008000), odd = even;

        memcpy(sums, reducer->sums + (size_t)4 * cover->first, sizeof sums);
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++) {
            even += (sums[i] & EVEN_SHORTS) * cover->weights[i];
            odd += (sums[i] >> 16 & EVEN_SHORTS) * cover->weights[i];
        }
        out[x] = (uint32_t)((even >> 16 & 0xff) | (odd >> 8 & 0xff00) | (even >> 32 & 0xff0000)) |
                 FBS_OPAQUE;
    }
}

void fbs_reducer_take(struct fbs_reducer *reducer, bool opaque, fbs_color *row)
{
    struct fbs_cover cover = find_cover(reducer->rows_out++, reducer->height, reducer->new_height);
    const fbs_color *rows[3];

    for (int j = 0; j < 3; j++)
        rows[j] = reducer->rows + (size_t)((cover.first + j) % 3) * reducer->width;
    if (!opaque) {
        for (int x = 0; x < reducer->new_width; x++)
            row[x] = average(rows, cover.weights, &reducer->columns[x]);
    } else if (reducer->width == 2 * reducer->new_width &&
               reducer->height == 2 * reducer->new_height) {
        average_squares(rows[0], rows[1], reducer->new_width, row);
    } else {
        sum_rows((const uint8_t *)rows[0], (const uint8_t *)rows[1], (const uint8_t *)rows[2],
                 cover, reducer->width * sizeof(fbs_color), reducer->sums);
        sum_columns(reducer, row);
    }
}
