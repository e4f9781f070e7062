/* The interface between text layout and each kind of font: shaping, glyph outlines and metrics. */
#ifndef FBS_TEXT_FONT_H
#define FBS_TEXT_FONT_H

#include <fbscene/media.h>

#include "geometry/path.h"

#define FBS_CACHED_OUTLINES 512
#define FBS_ELLIPSIS 0x2026

/* Lengths in this file are in the font's own units, with y running down from the baseline. */
struct fbs_glyph {
    uint32_t id;
    uint32_t cluster; /* the index of the first character that it stands for */
    double advance;
    struct fbs_point offset;
};

struct fbs_glyphs {
    struct fbs_glyph *at;
    size_t count, capacity;
};

/* Characters `start` up to `end`, which run one way. The rest of their line is context. */
struct fbs_text_run {
    const uint32_t *line;
    size_t line_length, start, end;
    bool right_to_left;
};

struct fbs_font {
    /* Adds the run's glyphs, from left to right. */
    enum fbs_status (*shape)(struct fbs_font *font, const struct fbs_text_run *run,
                             struct fbs_glyphs *glyphs);
    enum fbs_status (*trace)(struct fbs_font *font, uint32_t id, struct fbs_path **outline);
    void (*finish)(struct fbs_font *font); /* may be NULL */

    double em, ascent, descent, line_height;
    double pen_width; /* 0 if its outlines are to be filled */
    bool has_ellipsis;
    bool warned_of_order;

    struct fbs_cached_outline {
        uint32_t id;
        struct fbs_path *path;
    } outlines[FBS_CACHED_OUTLINES];
};

/* A glyph's outline, made of lines and cubics. It is the font's, and good until the next call. */
enum fbs_status fbs_font_outline(struct fbs_font *font, uint32_t id, const struct fbs_path **path);

/* A failure may leave a font to destroy. The message of the second does not name the path. */
enum fbs_status fbs_stroke_font_create(struct fbs_font **font);
enum fbs_status fbs_outline_font_load(const char *path, struct fbs_font **loaded);

#endif
