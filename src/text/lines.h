/* Turns a string into lines of glyphs: direction, wrapping and cutting. Lengths are font units. */
#ifndef FBS_TEXT_LINES_H
#define FBS_TEXT_LINES_H

#include "text/font.h"

struct fbs_text_line {
    size_t start, end;
    int8_t level; /* of its paragraph */
};

/* Zero all but the font, to start. */
struct fbs_lines {
    struct fbs_font *font;
    struct fbs_text_line *at;
    size_t count, capacity;

    /* For each character. */
    uint32_t *text;
    int8_t *levels;
    float *advances; /* of the cluster that it starts, or NaN if it goes on with one */

    /* The line that was shaped last. */
    struct fbs_glyphs glyphs;
    double width;
    struct fbs_text_line *runs;
    size_t run_capacity;
};

/* Splits at line ends, and wherever else keeps lines within `wrap`, which may be infinite. */
enum fbs_status fbs_lines_break(struct fbs_lines *lines, const char *string, size_t size,
                                double wrap);

/* Sets `glyphs` and `width`, with an ellipsis in place of what does not fit `max_width`. */
enum fbs_status fbs_lines_shape(struct fbs_lines *lines, size_t index, double max_width);

void fbs_lines_finish(struct fbs_lines *lines);

#endif
