/*
 * A font that FreeType reads, for the files that implement it. freetype_font.c opens it,
 * freetype_glyphs.c makes its glyphs, and in shaper.c HarfBuzz picks and places them.
 */
#ifndef FBS_TEXT_FREETYPE_FONT_H
#define FBS_TEXT_FREETYPE_FONT_H

#include "base/library.h"
#include "base/memory.h"
#include "text/font.h"

#ifdef HAVE_FREETYPE

#include <errno.h>
#include <ft2build.h>
#include <hb.h>
#include FT_FREETYPE_H
#include FT_MULTIPLE_MASTERS_H

struct fbs_freetype_font {
    struct fbs_font font;
    uint8_t *file;
    size_t file_size;
    FT_Library library;
    FT_Face face;
    FT_MM_Var *axes; /* NULL unless it is variable */
    bool is_varied;  /* some axis is not at its default */
    bool has_outlines;
    bool may_hide_glyphs; /* in colour tables of kinds that are not drawn */
    double design_em;     /* in the units that HarfBuzz works in */
    double multiple;      /* the font's units to a pixel of FreeType's */
    hb_font_t *shaper;    /* NULL for a bitmap font */
    hb_buffer_t *buffer;
};

/*
 * Both libraries report some failed allocations as faults of the font, and only errno tells. It is
 * cleared before they are called.
 */
static inline enum fbs_status fbs_refuse_font(const char *cause)
{
    return errno == ENOMEM ? fbs_out_of_memory() : fbs_fail(FBS_ERROR_SYNTAX, "%s", cause);
}

enum fbs_status fbs_freetype_trace(struct fbs_font *base, struct fbs_glyph_shape *glyph);

/* Sets `shaper`, `design_em`, and the font's `shape` and `find`. Close it even if this fails. */
enum fbs_status fbs_shaper_open(struct fbs_freetype_font *font, int member);
void fbs_shaper_close(struct fbs_freetype_font *font);

/* Takes a value for each of the font's axes. */
enum fbs_status fbs_shaper_vary(struct fbs_freetype_font *font, const FT_Fixed *values);

#endif

#endif
