/* Draws and measures a program's text. The canvas keeps the default font, and recent layouts. */
#include <stdatomic.h>
#include <string.h>

#include <fbscene/text.h>

#include "base/buffer.h"
#include "canvas/glyphs.h"
#include "canvas/request.h"
#include "text/store.h"

#define SPARE_LAYOUT_BYTES ((size_t)4 << 20)

struct typeset {
    struct fbs_object object;
    struct fbs_font_store fonts;
    struct fbs_font_query query; /* for fallback, of the text that is being laid out */
    struct fbs_cache layouts;    /* a key is the numbers of find_layout(), and then the text */
    struct fbs_buffer key;
};

struct text {
    struct typeset *typeset;
    struct fbs_font_list fonts;
    struct fbs_text_fit fit;
    const struct fbs_laid_out_text *layout;
};

static void destroy_typeset(void *object)
{
    struct typeset *typeset = object;

    fbs_font_store_finish(&typeset->fonts);
    fbs_cache_finish(&typeset->layouts);
    free(typeset->key.bytes);
    free(typeset);
}

static enum fbs_status find_default_font(struct fbs_font_store *store, struct fbs_font **font)
{
    const char *path = FBS_DEFAULT_FONT;
    struct fbs_stored_font *stored = NULL;

    if (path)
        FBS_TRY(fbs_font_store_open(store, FBS_FONT_NAMED, path, 0, &stored));
    if (stored && stored->just_failed)
        fbs_warn("%s; the built-in font stands in", fbs_error_message());
    if (!stored || !stored->font)
        FBS_TRY(fbs_font_store_open(store, FBS_FONT_BUILT_IN, "builtin", 0, &stored));
    *font = stored->font;
    return FBS_OK;
}

static enum fbs_status find_fallback(void *context, const uint32_t *cluster, size_t length,
                                     struct fbs_font **font)
{
    struct typeset *typeset = context;
    enum fbs_status status =
        fbs_font_store_find_fallback(&typeset->fonts, &typeset->query, cluster, length, font);

    return status == FBS_ERROR_UNSUPPORTED ? FBS_OK : status;
}

static void warn_of_missing(void *context, uint32_t code)
{
    struct typeset *typeset = context;

    if (fbs_font_store_note_missing(&typeset->fonts, code))
        fbs_warn("U+%04X is in no font that can be found; it cannot be drawn", code);
}

static enum fbs_status choose_fonts(struct fbs_canvas *canvas, struct fbs_font *font,
                                    struct text *text)
{
    static _Atomic size_t fonts_seen;
    struct typeset *typeset = (struct typeset *)canvas->typeset;

    if (!typeset) {
        if (!(typeset = fbs_allocate(1, sizeof *typeset)))
            return FBS_ERROR_MEMORY;
        typeset->object = (struct fbs_object){.references = 1, .destroy = destroy_typeset};
        canvas->typeset = &typeset->object;
    }
    /* The list holds what it needs of a layout, so each call can count as a frame. */
    fbs_cache_end_frame(&typeset->layouts, fbs_caching_is_off() ? 0 : SPARE_LAYOUT_BYTES);
    fbs_font_store_end_frame(&typeset->fonts);
    if (!font)
        FBS_TRY(find_default_font(&typeset->fonts, &font));
    if (!font->serial)
        font->serial = ++fonts_seen;
    typeset->query = (struct fbs_font_query){.family = font->family, .weight = FBS_NORMAL_WEIGHT};
    text->typeset = typeset;
    text->fonts = (struct fbs_font_list){.fonts = {font},
                                         .count = 1,
                                         .find_fallback = find_fallback,
                                         .on_missing = warn_of_missing,
                                         .context = typeset};
    return FBS_OK;
}

static enum fbs_status prepare(struct fbs_canvas *canvas, struct fbs_font *font, double size,
                               bool crisp, struct text *text)
{
    FBS_TRY(choose_fonts(canvas, font, text));
    text->fit = fbs_canvas_fit_text(canvas, &text->fonts, size, FBS_HINTING_AUTO, crisp);
    return FBS_OK;
}

static enum fbs_status find_layout(struct text *text, const char *string,
                                   const struct fbs_text_layout *layout, struct fbs_point anchor)
{
    struct typeset *typeset = text->typeset;
    const struct fbs_font_setting *setting = &text->fonts.setting;
    struct fbs_text_style style = {.layout = *layout, .leading = 1};
    double numbers[] = {(double)text->fonts.fonts[0]->serial,
                        setting->pixels,
                        setting->hinted + 2 * setting->crisp,
                        anchor.x,
                        anchor.y,
                        layout->size,
                        layout->align,
                        layout->valign,
                        layout->wrap,
                        layout->max_width};
    struct fbs_laid_out_text *made;
    struct fbs_cached *entry;

    style.layout.anchor = anchor;
    typeset->key.size = 0;
    FBS_TRY(fbs_buffer_add(&typeset->key, numbers, sizeof numbers));
    /* One byte more than is allowed, so that a text that is too long finds no layout. */
    FBS_TRY(fbs_buffer_add(&typeset->key, string, strnlen(string, FBS_MAX_TEXT_BYTES + 1)));
    FBS_TRY(fbs_cache_get(&typeset->layouts, typeset->key.bytes, typeset->key.size, &entry));
    if (!entry->object) {
        enum fbs_status status = fbs_lay_out(&text->fonts, string, &style, &made);

        if (status != FBS_OK) {
            fbs_cache_remove(&typeset->layouts, entry);
            return status;
        }
        fbs_cache_fill(&typeset->layouts, entry, &made->object, made->bytes);
    }
    text->layout = (const struct fbs_laid_out_text *)entry->object;
    return FBS_OK;
}

enum fbs_status fbs_canvas_draw_text(struct fbs_canvas *canvas, struct fbs_font *font,
                                     const char *text, const struct fbs_text_layout *layout,
                                     const struct fbs_style *style)
{
    struct text prepared;

    if (!fbs_point_is_within(layout->anchor, FBS_MAX_COORDINATE))
        return fbs_out_of_range();
    FBS_TRY(prepare(canvas, font, layout->size, style->crisp, &prepared));

    struct fbs_text_place where =
        fbs_canvas_place_text(canvas, prepared.fit, layout->anchor, style);

    FBS_TRY(find_layout(&prepared, text, layout, where.anchor));
    return fbs_canvas_draw_glyphs(canvas, prepared.layout, prepared.fit, where, style);
}

enum fbs_status fbs_canvas_measure_text(struct fbs_canvas *canvas, struct fbs_font *font,
                                        const char *text, const struct fbs_text_layout *layout,
                                        const struct fbs_style *style, struct fbs_point *size)
{
    struct text prepared;

    *size = (struct fbs_point){0, 0};
    FBS_TRY(prepare(canvas, font, layout->size, style && style->crisp, &prepared));
    FBS_TRY(find_layout(&prepared, text, layout, (struct fbs_point){0, 0}));
    *size = (struct fbs_point){prepared.layout->width, prepared.layout->height};
    return FBS_OK;
}
