/* Turns a string into lines of glyphs: direction, wrapping and cutting. Lengths are font units. */
#ifndef FBS_TEXT_LINES_H
#define FBS_TEXT_LINES_H

#include "text/font_list.h"

struct fbs_text_line {
    size_t start, end;
    int8_t level; /* of its paragraph */
};

/* Set the first four, and zero the rest, to start. */
struct fbs_lines {
    const struct fbs_font_list *fonts;
    const char *features;
    double spacing;
    bool from_script; /* as in struct fbs_text_style */

    struct fbs_text_line *at;
    size_t count, capacity;

    /* For each character. */
    uint32_t *text;
    int8_t *levels;
    float *advances; /* of the cluster that it starts, or NaN if it goes on with one */
    bool *breaks;    /* whether a line may start with it */

    /* The line that was shaped last. */
    struct fbs_glyphs glyphs;
    double width;
    struct fbs_text_line *runs;
    size_t run_capacity;
};

/* Splits at line ends, and wherever else keeps lines within `wrap`, which may be infinite. */
enum fbs_status fbs_lines_break(struct fbs_lines *lines, const char *string, size_t size,
                                double wrap);

/* Sets `glyphs` and `width`, with an ellipsis in place of what does not fit `max_width`. If the
 * text `goes_on` unseen, the line ends in one anyway. */
enum fbs_status fbs_lines_shape(struct fbs_lines *lines, size_t index, double max_width,
                                bool goes_on);

void fbs_lines_finish(struct fbs_lines *lines);

#endif
