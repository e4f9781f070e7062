/* The interface between text layout and each kind of font: shaping, glyph shapes and metrics. */
#ifndef FBS_TEXT_FONT_H
#define FBS_TEXT_FONT_H

#include <fbscene/media.h>

#include "geometry/path.h"

#define FBS_CACHED_GLYPHS 512
#define FBS_ELLIPSIS 0x2026
#define FBS_SOFT_HYPHEN 0xad
#define FBS_NORMAL_WEIGHT 400

/* The largest em that is hinted, and the longest side of a glyph's bitmap, in pixels. */
#define FBS_MAX_HINTED_SIZE 256
#define FBS_MAX_GLYPH_SIDE 1024

/* Lengths in this file are in the font's own units, with y running down from the baseline. */
struct fbs_glyph {
    uint32_t id;
    uint32_t cluster; /* the index of the first character that it stands for */
    double advance;
    struct fbs_point offset;
    struct fbs_font *font;
    bool missing; /* the font cannot draw its character */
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
    const char *features; /* OpenType's, in HarfBuzz's syntax with commas between; or NULL */
    bool spaced;          /* its letters are set apart, so it gets no optional ligatures */
};

/* In the order of the words of a scene's `hinting`. */
enum fbs_hinting { FBS_HINTING_AUTO, FBS_HINTING_ON, FBS_HINTING_OFF };

/* The size and style that a font's glyphs are made for. Zeroed, they are scalable and default. */
struct fbs_font_setting {
    double pixels; /* to the em; 0 unless the text lies on the pixel grid */
    double weight; /* 0 for the font's own */
    bool italic, hinted, crisp;
};

/* One outline of a colour glyph. */
struct fbs_glyph_layer {
    uint32_t id;
    bool has_color; /* if not, it takes the text's paint */
    fbs_color color;
};

/* It owns what it points to. */
struct fbs_glyph_shape {
    uint32_t id;
    uint64_t setting;      /* the hash of the one that it was made for */
    struct fbs_path *path; /* of lines and cubics; NULL only in an unused entry */
    double advance;
    struct fbs_glyph_layer *layers; /* if there are any, they replace the path */
    size_t layer_count;
    struct fbs_image *image; /* if not NULL, it is stretched over the path's bounds instead */
};

struct fbs_font {
    /* Adds the run's glyphs, from left to right. */
    enum fbs_status (*shape)(struct fbs_font *font, const struct fbs_text_run *run,
                             struct fbs_glyphs *glyphs);
    /* Whether it has the character. If not, `id` is that of the glyph which stands in. */
    bool (*find)(struct fbs_font *font, uint32_t code, uint32_t *id);
    /* Fills in the glyph whose `id` is set. The path comes last, and is NULL after a failure. */
    enum fbs_status (*trace)(struct fbs_font *font, struct fbs_glyph_shape *glyph);
    /* Applies `setting`, and sets the metrics for it. */
    enum fbs_status (*adjust)(struct fbs_font *font);
    void (*finish)(struct fbs_font *font); /* may be NULL */

    size_t serial;      /* names it in the keys of caches, as its address may be reused; or 0 */
    size_t file_size;   /* 0 for a built-in font */
    const char *family; /* NULL if it states none */
    bool is_bitmap;     /* it has only glyphs of fixed sizes, so it needs `setting.pixels` */
    bool is_installed;  /* fontconfig chose it, so its weight is normal unless another is set */
    bool drops_accents; /* those that follow their letter, which it draws bare */
    bool has_ellipsis;
    bool warned_of_order, warned_of_breaks;

    struct fbs_font_setting setting;
    uint64_t setting_hash; /* 0 until it has been adjusted */
    bool on_pixels;        /* its units are pixels, and its glyphs belong on whole ones */
    double em, ascent, descent, line_height;
    double pen_width;        /* 0 if its outlines are to be filled */
    struct fbs_point origin; /* the offset of each glyph, for fbs_font_shape_simply() */

    struct fbs_glyph_shape cache[FBS_CACHED_GLYPHS];
};

/* Changes the metrics and the glyphs. Errors: MEMORY; SYNTAX for a damaged font. */
enum fbs_status fbs_font_adjust(struct fbs_font *font, const struct fbs_font_setting *setting);

/* The glyph is the font's, and good until the next call. */
enum fbs_status fbs_font_glyph(struct fbs_font *font, uint32_t id,
                               const struct fbs_glyph_shape **glyph);

/* The `shape` of a font that has one glyph for each character, and no kerning. */
enum fbs_status fbs_font_shape_simply(struct fbs_font *font, const struct fbs_text_run *run,
                                      struct fbs_glyphs *glyphs);

/* Reverses the order of the glyphs from `first` on. */
void fbs_glyphs_reverse(struct fbs_glyphs *glyphs, size_t first);

/* The soft hyphen, and controls of joining, direction and style, for which no glyph is needed. */
bool fbs_is_invisible(uint32_t code);

/*
 * As fbs_font_load() with a path, but it also reads WOFF, bitmap and gzipped fonts, and any member
 * of a collection.
 */
enum fbs_status fbs_font_load_any(const char *path, int member, struct fbs_font **font);

/* The built-in bitmap font. Errors: MEMORY. */
enum fbs_status fbs_pixel_font_create(struct fbs_font **font);

/* These may leave a font to destroy after a failure, and none has adjusted it. */
enum fbs_status fbs_stroke_font_create(struct fbs_font **font);
enum fbs_status fbs_psf_font_create(const uint8_t *file, size_t size, struct fbs_font **font);

/* It takes `file`, which is allocated, even if it fails. */
enum fbs_status fbs_freetype_font_create(uint8_t *file, size_t size, int member,
                                         bool needs_outlines, struct fbs_font **font);

#endif
