/* Lays out a string in several fonts, as the paths and images that draw it. */
#ifndef FBS_TEXT_LAYOUT_H
#define FBS_TEXT_LAYOUT_H

#include "text/font_list.h"

/* Lengths are in user units. */
struct fbs_text_style {
    struct fbs_text_layout layout;
    double leading;       /* a multiple of the line height */
    double spacing;       /* between clusters */
    size_t most_lines;    /* 0 for any number */
    const char *features; /* may be NULL */
    /* Any of Unicode's line ends counts, but not a last one; a terminal's escape codes are dropped.
     */
    bool from_script;
    bool outlines_only; /* a glyph that has colour layers is drawn by its plain outline */
};

struct fbs_text_part {
    struct fbs_path *path; /* NULL for an image */
    double pen_width;      /* if not 0, the path is stroked with a round pen, and not filled */
    bool is_layer;         /* of a colour glyph, which takes no stroke */
    bool has_color;        /* if not, it takes the text's paint */
    fbs_color color;
    struct fbs_image *image; /* stretched over `place` */
    struct fbs_rect place;
};

/* It owns its parts, which are drawn in order. The first is the path of all plain, filled glyphs.
 */
struct fbs_laid_out_text {
    struct fbs_object object;
    struct fbs_text_part *parts;
    size_t count, capacity;
    size_t verbs, bytes; /* of all its parts */
    double width, height;
    double top; /* of the first line, from the anchor */
};

/*
 * If the fonts' setting has `pixels`, lines start on whole pixels from the anchor. The caller ends
 * with fbs_object_release(). Errors: as for fbs_font_lay_out(); ARGUMENT for bad features.
 */
enum fbs_status fbs_lay_out(const struct fbs_font_list *fonts, const char *text,
                            const struct fbs_text_style *style, struct fbs_laid_out_text **layout);

#endif
