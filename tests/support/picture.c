#include "support/picture.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "canvas/canvas.h"
#include "pixel/surface.h"
#include "support/check.h"
#include "support/random.h"

/* Mappings are used again, since making them can cost more than all that a test draws. */
static struct spare {
    void *mapping;
    size_t size;
} spares[16];

/* The first and last pages of the `size` bytes cannot be touched. */
static void *take_mapping(size_t size, size_t page)
{
    for (struct spare *spare = spares; spare < spares + FBS_COUNT(spares); spare++) {
        if (spare->size == size) {
            spare->size = 0;
            return spare->mapping;
        }
    }

    uint8_t *mapping = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    assert_ptr_not_equal(mapping, MAP_FAILED);
    assert_int_equal(mprotect(mapping + page, size - 2 * page, PROT_READ | PROT_WRITE), 0);
    return mapping;
}

static void return_mapping(void *mapping, size_t size)
{
    static size_t turn;
    struct spare *spare = &spares[turn++ % FBS_COUNT(spares)];

    if (spare->size)
        assert_int_equal(munmap(spare->mapping, spare->size), 0);
    *spare = (struct spare){mapping, size};
}

struct picture picture_create(int width, int height, enum fbs_format format, size_t padding)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t row_bytes = fbs_layout_row_bytes(fbs_format_layout(format), width);
    size_t size = (row_bytes + padding) * height - padding;
    size_t usable = (size + page - 1) / page * page;
    struct picture picture = {.width = width,
                              .height = height,
                              .row_bytes = row_bytes,
                              .stride = row_bytes + padding,
                              .mapping_size = usable + 2 * page};

    picture.mapping = take_mapping(picture.mapping_size, page);
    picture.bytes = (uint8_t *)picture.mapping + page;
    if (random_seed() % 2)
        picture.bytes += usable - size;
    memset(picture.bytes, UNTOUCHED, size);
    assert_ok(
        fbs_surface_wrap(picture.bytes, picture.stride, width, height, format, &picture.surface));
    return picture;
}

void picture_destroy(struct picture *picture)
{
    fbs_surface_destroy(picture->surface);
    return_mapping(picture->mapping, picture->mapping_size);
}

struct fbs_canvas *canvas_create(int width, int height, fbs_color background)
{
    struct fbs_canvas *canvas;

    assert_ok(fbs_canvas_create(width, height, &canvas));
    fbs_canvas_clear(canvas, background);
    return canvas;
}

struct picture canvas_finish(struct fbs_canvas *canvas)
{
    struct fbs_box box = fbs_canvas_box(canvas);
    struct picture picture = picture_create(box.x1, box.y1, FBS_FORMAT_ARGB8888, 0);

    assert_ok(fbs_canvas_render(canvas, picture.surface));
    fbs_canvas_destroy(canvas);
    return picture;
}

uint32_t picture_at(const struct picture *picture, int x, int y)
{
    const uint8_t *row = picture->bytes + picture->stride * y;
    int bits = picture->surface->layout.bits, size = bits / 8;
    uint32_t value = 0;

    if (bits == 1)
        return row[x / 8] >> x % 8 & 1;
    if (bits < 8)
        return (uint8_t)(row[x * bits / 8] << x * bits % 8) >> (8 - bits);
    for (int i = 0; i < size; i++) {
        int place = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? size - 1 - i : i;

        value |= (uint32_t)row[x * size + i] << 8 * place;
    }
    return value;
}

bool pictures_equal(const struct picture *first, const struct picture *second)
{
    for (int y = 0; y < first->height; y++) {
        if (memcmp(first->bytes + first->stride * y, second->bytes + second->stride * y,
                   first->row_bytes) == 0)
            continue;
        int x = 0;
        while (x < first->width - 1 && picture_at(first, x, y) == picture_at(second, x, y))
            x++;
        print_error("pixel (%d, %d) is %08x in one picture and %08x in the other\n", x, y,
                    picture_at(first, x, y), picture_at(second, x, y));
        return false;
    }
    return picture_padding_is_untouched(first) && picture_padding_is_untouched(second);
}

bool picture_padding_is_untouched(const struct picture *picture)
{
    for (int y = 0; y < picture->height - 1; y++) {
        for (size_t i = picture->row_bytes; i < picture->stride; i++) {
            if (picture->bytes[picture->stride * y + i] != UNTOUCHED) {
                print_error("the padding of row %d was written\n", y);
                return false;
            }
        }
    }
    return true;
}
