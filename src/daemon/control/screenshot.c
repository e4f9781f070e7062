#include "daemon/control/screenshot.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static void convert_row(const struct fbs_surface *picture, int y, fbs_color *colors, char *rgb)
{
    fbs_surface_read_row(picture, y, colors);
    for (int x = 0; x < picture->width; x++)
        for (int shift = 16; shift >= 0; shift -= 8)
            *rgb++ = (char)(colors[x] >> shift);
}

enum fbs_status fbs_screenshot_encode(const struct fbs_surface *picture, bool raw,
                                      struct fbs_cancel_check *cancel, struct fbs_buffer *results)
{
    size_t row =
        raw ? fbs_layout_row_bytes(&picture->layout, picture->width) : 3 * (size_t)picture->width;
    size_t size = row * picture->height;
    char header[32] = "", line[64];

    if (!raw)
        snprintf(header, sizeof header, "P6\n%d %d\n255\n", picture->width, picture->height);
    snprintf(line, sizeof line, " %zu\n%s", strlen(header) + size, header);
    FBS_TRY(fbs_buffer_add_text(results, line));
    FBS_TRY(FBS_RESERVE(results->bytes, results->capacity, results->size + size + 1));

    fbs_color *colors = fbs_allocate(picture->width, sizeof *colors);

    if (!colors)
        return FBS_ERROR_MEMORY;
    for (int y = 0; y < picture->height && !fbs_cancel_requested(cancel, (int64_t)row); y++) {
        if (raw)
            memcpy(results->bytes + results->size, picture->pixels + y * picture->stride, row);
        else
            convert_row(picture, y, colors, results->bytes + results->size);
        results->size += row;
    }
    results->bytes[results->size] = '\0';
    free(colors);
    return cancel->stopped ? fbs_fail(FBS_ERROR_INTERRUPTED, "the screenshot was interrupted")
                           : FBS_OK;
}
