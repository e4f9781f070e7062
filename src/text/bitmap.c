#include "text/bitmap.h"

#include "base/memory.h"

static bool is_set(const struct fbs_bitmap *bitmap, int x, int y)
{
    int bit = x * bitmap->depth;

    return x >= 0 && y >= 0 && x < bitmap->width && y < bitmap->height &&
           bitmap->rows[y * bitmap->pitch + bit / 8] & 0x80 >> bit % 8;
}

/* Whether the pixel is set that lies towards (dx, dy), each 1 or -1, from the corner (x, y). */
static bool is_set_towards(const struct fbs_bitmap *bitmap, int x, int y, int dx, int dy)
{
    return is_set(bitmap, x - (dx < 0), y - (dy < 0));
}

/* Walks from a pixel's top left corner with the set pixels on its right, marking their top edges.
 */
static void trace_contour(const struct fbs_bitmap *bitmap, int x0, int y0, double multiple,
                          bool *walked, struct fbs_path_builder *builder)
{
    int x = x0, y = y0, dx = 1, dy = 0;

    fbs_path_move(builder,
                  (struct fbs_point){(bitmap->left + x) * multiple, (bitmap->top + y) * multiple});
    for (;;) {
        if (dx == 1)
            walked[y * bitmap->width + x] = true;
        x += dx;
        y += dy;

        int turn = !is_set_towards(bitmap, x, y, dx - dy, dy + dx)  ? 1
                   : is_set_towards(bitmap, x, y, dx + dy, dy - dx) ? -1
                                                                    : 0;
        int turned_x = -dy * turn;

        if (turn != 0) {
            dy = dx * turn;
            dx = turned_x;
        }
        if (x == x0 && y == y0 && dx == 1)
            break;
        if (turn != 0)
            fbs_path_line(builder, (struct fbs_point){(bitmap->left + x) * multiple,
                                                      (bitmap->top + y) * multiple});
    }
    fbs_path_close(builder);
}

enum fbs_status fbs_bitmap_trace(const struct fbs_bitmap *bitmap, double multiple,
                                 struct fbs_path **path)
{
    struct fbs_path_builder builder = {0};
    bool *walked = fbs_allocate((size_t)bitmap->width * bitmap->height + 1, sizeof *walked);

    if (!walked)
        return FBS_ERROR_MEMORY;
    for (int y = 0; y < bitmap->height; y++)
        for (int x = 0; x < bitmap->width; x++)
            if (is_set(bitmap, x, y) && !is_set(bitmap, x, y - 1) && !walked[y * bitmap->width + x])
                trace_contour(bitmap, x, y, multiple, walked, &builder);
    free(walked);
    return fbs_path_finish(&builder, path);
}
