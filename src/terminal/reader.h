/*
 * Parses what a terminal emulator sends: keys, mouse reports and replies to queries. It takes any
 * bytes, and passes over what it does not know.
 */
#ifndef FBS_TERMINAL_READER_H
#define FBS_TERMINAL_READER_H

#include <stdbool.h>
#include <stdint.h>

#include "input/event.h"

/* No number in a report is further from 0. */
#define FBS_MAX_REPORT_NUMBER 99999

enum fbs_report_kind {
    FBS_REPORT_NOTHING,
    FBS_REPORT_INPUT,        /* `event`: a key, or the left button at the terminal's coordinates */
    FBS_REPORT_INTERRUPT,    /* Ctrl-C */
    FBS_REPORT_FOCUS,        /* the window has got it */
    FBS_REPORT_ATTRIBUTES,   /* x: 1 if the terminal has sixel */
    FBS_REPORT_KITTY,        /* it has the kitty graphics protocol */
    FBS_REPORT_PIXEL_MOUSE,  /* it can report the mouse in pixels */
    FBS_REPORT_SIXEL_COLORS, /* x: the number of colour registers */
    FBS_REPORT_CELL_SIZE,    /* x, y: in pixels */
    FBS_REPORT_AREA_SIZE,    /* x, y: of all the cells */
    FBS_REPORT_CURSOR, /* x, y: from 1. In row 1 it cannot be told from F3, and is that key. */
    FBS_REPORT_STATUS, /* the reply to a request for the device's status */
};

struct fbs_report {
    enum fbs_report_kind kind;
    int x, y;
    struct fbs_input_event event;
};

/* Zeroed, it is between two sequences. */
struct fbs_terminal_reader {
    uint8_t bytes[128]; /* of the unfinished sequence, and a NUL. A longer one loses its middle. */
    int size;
};

struct fbs_report fbs_terminal_reader_add(struct fbs_terminal_reader *reader, uint8_t byte);

/* Whether it holds just the start of a control string, which is also Alt and a key. */
bool fbs_terminal_reader_may_hold_alt_key(const struct fbs_terminal_reader *reader);

/* For when the rest of a sequence has not come. A lone ESC is then the Escape key. */
struct fbs_report fbs_terminal_reader_expire(struct fbs_terminal_reader *reader);

#endif
