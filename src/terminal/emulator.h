/*
 * Shows pictures in the terminal emulator on standard output, in the best encoding that it reports,
 * and reads its keys and clicks. Only entering and leaving ever wait for it, and not for long.
 */
#ifndef FBS_TERMINAL_EMULATOR_H
#define FBS_TERMINAL_EMULATOR_H

#include "terminal/encoders.h"
#include "terminal/reader.h"
#include "terminal/tty.h"

#define FBS_NOTE_SIZE 512

enum fbs_encoding { FBS_ENCODING_BLOCKS, FBS_ENCODING_SIXEL, FBS_ENCODING_KITTY };

/* All that the place of a picture depends on, besides its size. */
struct fbs_emulator_grid {
    enum fbs_encoding encoding;
    int columns, rows;
    int cell_width, cell_height; /* in pixels; 0 if they are unknown, or the encoding has none */
};

struct fbs_emulator {
    struct fbs_tty tty;
    bool keeps_picture; /* it is drawn among the shell's output, and stays there */
    bool entered;
    bool interrupted; /* Ctrl-C was typed, and sent no signal */

    /* What it has replied. */
    enum fbs_encoding encoding;
    bool has_pixel_mouse, lacks_half_block, reports_status;
    int sixel_colors, cell_width, cell_height;

    int64_t asked_at;     /* when it was asked for its features; 0 before that */
    bool has_answered;    /* the last of those queries */
    int frames_in_flight; /* written, and not yet confirmed by a report of its status */
    int64_t written_at, read_at;
    struct fbs_terminal_reader reader;

    struct fbs_emulator_grid grid;
    struct fbs_view view; /* empty if the screen must be drawn afresh */
    bool resends;         /* the whole view, with the next frame */
    bool mouse_in_pixels;
    struct fbs_kitty_images images;
    char note[FBS_NOTE_SIZE]; /* that the last row shows */
};

/* It changes nothing yet. Close it only after success. Errors: DEVICE. */
enum fbs_status fbs_emulator_open(struct fbs_emulator *terminal, bool keeps_picture);
void fbs_emulator_close(struct fbs_emulator *terminal);

/*
 * Takes over the screen and, unless we are in the background, the keyboard and the mouse. It may be
 * repeated. The first time in the foreground, it waits up to half a second for replies. Errors:
 * MEMORY.
 */
enum fbs_status fbs_emulator_enter(struct fbs_emulator *terminal);

/* Puts everything back. It waits up to three seconds for a terminal that lags. */
void fbs_emulator_leave(struct fbs_emulator *terminal);

/* The same for the handler of a crash. It does nothing if no terminal is entered. */
void fbs_emulator_leave_on_crash(void);

/* Call it when the window's size has changed. */
void fbs_emulator_on_resize(struct fbs_emulator *terminal);

/* The size of the picture that fills the terminal now. */
struct fbs_box fbs_emulator_measure(struct fbs_emulator *terminal);

/* Gives the next event, in the picture's pixels, or false if there is none for now. */
bool fbs_emulator_read(struct fbs_emulator *terminal, struct fbs_input_event *event);

/* When to call that although there is no input, since a sequence is unfinished; or FBS_NEVER. */
int64_t fbs_emulator_read_deadline(const struct fbs_emulator *terminal);

/* Writes waiting output. Call it when the tty has room. */
void fbs_emulator_flush(struct fbs_emulator *terminal);

/* From when on it takes a frame. That is FBS_NEVER until all output has been written. */
int64_t fbs_emulator_ready_time(const struct fbs_emulator *terminal);

/*
 * Queues what differs from the last frame. The surface has changed only in the upright `damage`;
 * if `is_dark`, black is shown in its place. `note` is UTF-8 for the last row, or "". Errors:
 * MEMORY.
 */
enum fbs_status fbs_emulator_draw(struct fbs_emulator *terminal, const struct fbs_surface *surface,
                                  const struct fbs_region *damage, bool is_dark, const char *note);

/* Has the next frame drawn afresh. */
static inline void fbs_emulator_invalidate(struct fbs_emulator *terminal)
{
    fbs_view_finish(&terminal->view);
}

#endif
