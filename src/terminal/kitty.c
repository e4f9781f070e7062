/*
 * The kitty graphics protocol. Few terminals can edit an image that they hold, so a change is sent
 * as tiles, each of which replaces the image that has its number.
 */
#include "base/gzip.h"
#include "base/memory.h"
#include "terminal/encoders.h"

/* In base 64 that is 4096, the most that the protocol allows. */
#define CHUNK_BYTES 3072

static enum fbs_status add_base64(const uint8_t *bytes, size_t size, struct fbs_buffer *out)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char text[CHUNK_BYTES / 3 * 4];
    size_t length = 0;

    for (size_t i = 0; i < size; i += 3) {
        uint32_t group = 0;

        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (i + k < size ? bytes[i + k] : 0);
        for (size_t k = 0; k < 4; k++)
            text[length++] = i + k <= size ? digits[group >> (18 - 6 * k) & 63] : '=';
    }
    return fbs_buffer_add(out, text, length);
}

/* C=1 keeps the cursor still, and q=2 asks for no reply. */
static enum fbs_status add_chunks(unsigned id, int depth, struct fbs_box box, const uint8_t *bytes,
                                  size_t size, bool is_compressed, struct fbs_buffer *out)
{
    FBS_TRY(fbs_add_sequence(out, "\033_Ga=T,f=24,s=%d,v=%d,i=%u,p=1,z=%d,C=1,%s", box.x1 - box.x0,
                             box.y1 - box.y0, id, depth, is_compressed ? "o=z," : ""));
    for (size_t at = 0; at < size; at += CHUNK_BYTES) {
        bool more = size - at > CHUNK_BYTES;

        FBS_TRY(fbs_add_sequence(out, "%sq=2,m=%d;", at ? "\033_G" : "", more));
        FBS_TRY(add_base64(bytes + at, more ? CHUNK_BYTES : size - at, out));
        FBS_TRY(fbs_buffer_add_text(out, "\033\\"));
    }
    return FBS_OK;
}

static enum fbs_status add_image(const struct fbs_view *view, struct fbs_box box, unsigned id,
                                 int depth, struct fbs_buffer *out)
{
    FBS_TRY(fbs_move_to_dot(view, box.x0, box.y0, out));

    uint8_t *rgb = fbs_allocate((size_t)fbs_box_area(box), 3);
    struct fbs_buffer packed = {0};
    size_t size = 0;

    if (!rgb)
        return FBS_ERROR_MEMORY;
    for (int y = box.y0; y < box.y1; y++)
        for (int x = box.x0; x < box.x1; x++)
            for (int shift = 16; shift >= 0; shift -= 8)
                rgb[size++] = (uint8_t)(view->dots[(size_t)y * view->width + x] >> shift);

    enum fbs_status status =
        fbs_deflate(rgb, size, &packed) == FBS_OK
            ? add_chunks(id, depth, box, (uint8_t *)packed.bytes, packed.size, true, out)
            : add_chunks(id, depth, box, rgb, size, false, out);

    free(packed.bytes);
    free(rgb);
    return status;
}

static int count_across(const struct fbs_view *view)
{
    return (view->columns + FBS_KITTY_TILE_WIDTH - 1) / FBS_KITTY_TILE_WIDTH;
}

static struct fbs_box tile_cells(const struct fbs_view *view, int tile)
{
    int x = tile % count_across(view) * FBS_KITTY_TILE_WIDTH;
    int y = tile / count_across(view) * FBS_KITTY_TILE_HEIGHT;

    return (struct fbs_box){x, y, fbs_min(x + FBS_KITTY_TILE_WIDTH, view->columns),
                            fbs_min(y + FBS_KITTY_TILE_HEIGHT, view->rows)};
}

static bool has_changed(const struct fbs_view *view, int tile)
{
    struct fbs_box cells = tile_cells(view, tile);

    for (int y = cells.y0; y < cells.y1; y++)
        for (int x = cells.x0; x < cells.x1; x++)
            if (view->changed[y * view->columns + x])
                return true;
    return false;
}

static enum fbs_status add_whole(const struct fbs_view *view, struct fbs_kitty_images *images,
                                 struct fbs_buffer *out)
{
    FBS_TRY(add_image(view, (struct fbs_box){0, 0, view->width, view->height}, images->first_id, 0,
                      out));
    for (unsigned tile = 0; tile < FBS_COUNT(images->has_tile); tile++) {
        if (images->has_tile[tile])
            FBS_TRY(
                fbs_add_sequence(out, "\033_Ga=d,d=I,i=%u,q=2\033\\", images->first_id + 1 + tile));
        images->has_tile[tile] = false;
    }
    return FBS_OK;
}

enum fbs_status fbs_encode_kitty(const struct fbs_view *view, struct fbs_kitty_images *images,
                                 struct fbs_buffer *out)
{
    int tiles =
        count_across(view) * ((view->rows + FBS_KITTY_TILE_HEIGHT - 1) / FBS_KITTY_TILE_HEIGHT);
    int changed = 0;

    for (int tile = 0; tile < tiles; tile++)
        changed += has_changed(view, tile);
    if (2 * changed > tiles)
        return add_whole(view, images, out);
    for (int tile = 0; tile < tiles; tile++) {
        if (has_changed(view, tile)) {
            FBS_TRY(add_image(view, fbs_view_dots(view, tile_cells(view, tile)),
                              images->first_id + 1 + (unsigned)tile, 1, out));
            images->has_tile[tile] = true;
        }
    }
    return FBS_OK;
}
