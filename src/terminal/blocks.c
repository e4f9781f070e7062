/* Half-blocks: each cell is U+2580, whose upper half has the text's colour. */
#include "terminal/encoders.h"

#define UPPER_HALF_BLOCK "\xe2\x96\x80"

/* The terminal's own colour, which is in force between frames. */
#define DEFAULT_COLOR UINT32_MAX

enum layer { FOREGROUND = 38, BACKGROUND = 48 };

static enum fbs_status set_color(enum layer layer, uint32_t color, uint32_t *current,
                                 struct fbs_buffer *out)
{
    if (color == *current)
        return FBS_OK;
    *current = color;
    if (color == DEFAULT_COLOR)
        return fbs_add_sequence(out, "\033[%dm", (int)layer + 1);
    return fbs_add_sequence(out, "\033[%d;2;%u;%u;%um", (int)layer, color >> 16, color >> 8 & 255,
                            color & 255);
}

static uint32_t mean(uint32_t a, uint32_t b)
{
    return (a & b) + ((a ^ b) >> 1 & 0x7f7f7f);
}

enum fbs_status fbs_encode_blocks(const struct fbs_view *view, bool has_half_block,
                                  struct fbs_buffer *out)
{
    uint32_t foreground = DEFAULT_COLOR, background = DEFAULT_COLOR;

    for (int y = 0; y < view->height; y += 2) {
        const bool *changed = view->changed + y / 2 * view->columns;
        const uint32_t *upper = view->dots + y * view->width;

        for (int x = 0; x < view->width; x++) {
            if (!changed[x])
                continue;

            uint32_t lower = y + 1 < view->height ? upper[x + view->width] : DEFAULT_COLOR;

            if (x == 0 || !changed[x - 1])
                FBS_TRY(fbs_move_to_dot(view, x, y, out));
            if (has_half_block)
                FBS_TRY(set_color(FOREGROUND, upper[x], &foreground, out));
            else
                lower = lower == DEFAULT_COLOR ? upper[x] : mean(upper[x], lower);
            FBS_TRY(set_color(BACKGROUND, lower, &background, out));
            FBS_TRY(fbs_buffer_add_text(out, has_half_block ? UPPER_HALF_BLOCK : " "));
        }
    }
    return fbs_buffer_add_text(out, "\033[0m");
}
