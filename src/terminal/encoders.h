/*
 * The three ways to put a view on a terminal. Each adds to `out` the escape sequences that bring at
 * least the view's changed cells up to date, and leaves the cursor anywhere. Errors: MEMORY.
 */
#ifndef FBS_TERMINAL_ENCODERS_H
#define FBS_TERMINAL_ENCODERS_H

#include "base/buffer.h"
#include "terminal/view.h"

/* Of a larger terminal, only so much is used. */
#define FBS_MAX_COLUMNS 1024
#define FBS_MAX_ROWS 512

/* xterm cuts off an image with a longer side. */
#define FBS_MAX_SIXEL_SIDE 1000

/* In cells. */
#define FBS_KITTY_TILE_WIDTH 8
#define FBS_KITTY_TILE_HEIGHT 4

/* What the terminal holds: one image of the whole view, and over it the tiles that have changed. */
struct fbs_kitty_images {
    unsigned first_id; /* the whole view's. The tiles' follow it. */
    bool has_tile[FBS_MAX_COLUMNS / FBS_KITTY_TILE_WIDTH * (FBS_MAX_ROWS / FBS_KITTY_TILE_HEIGHT)];
};

/* The view's cells have 1x2 dots. Without `has_half_block`, each is a space of their mean. */
enum fbs_status fbs_encode_blocks(const struct fbs_view *view, bool has_half_block,
                                  struct fbs_buffer *out);

/* Each image has a palette of its own, of 2 to 256 `colors`. */
enum fbs_status fbs_encode_sixel(const struct fbs_view *view, int colors, struct fbs_buffer *out);

enum fbs_status fbs_encode_kitty(const struct fbs_view *view, struct fbs_kitty_images *images,
                                 struct fbs_buffer *out);

/* For encoders */

/* Adds under 128 bytes. */
enum fbs_status fbs_add_sequence(struct fbs_buffer *out, const char *format, ...) FBS_PRINTF(2);

/* Moves the cursor to the cell that has a dot of the view. */
enum fbs_status fbs_move_to_dot(const struct fbs_view *view, int x, int y, struct fbs_buffer *out);

#endif
