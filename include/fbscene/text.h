/*
 * Text on a canvas, in one call. A `font` of NULL is the default of scenes: DejaVu Sans unless the
 * build names another, or the built-in font if that cannot be read. A character that the font lacks
 * comes from an installed one, through fontconfig, or else gets a warning. The canvas keeps those
 * fonts and its recent layouts, so a text that stays or only moves is not shaped again.
 */
#ifndef FBSCENE_TEXT_H
#define FBSCENE_TEXT_H

#include <fbscene/canvas.h>
#include <fbscene/media.h>

/*
 * Draws a string, which is as for fbs_font_lay_out(), as a scene's `text` would: colour glyphs keep
 * their colours, and small crisp text is hinted. A canvas does not know its panel, so ask for
 * `crisp` on one of under 4 bits a pixel. The font is not needed afterwards.
 * Errors: those of fbs_font_lay_out(), fbs_canvas_save() and fbs_canvas_draw().
 */
FBS_API enum fbs_status fbs_canvas_draw_text(struct fbs_canvas *canvas, struct fbs_font *font,
                                             const char *text, const struct fbs_text_layout *layout,
                                             const struct fbs_style *style);

/*
 * Stores the width of the widest line and the height of all, in user units, as that call would draw
 * them now. `style` may be NULL, since only `crisp` matters. After a failure the size is zero.
 * Errors: those of fbs_font_lay_out().
 */
FBS_API enum fbs_status fbs_canvas_measure_text(struct fbs_canvas *canvas, struct fbs_font *font,
                                                const char *text,
                                                const struct fbs_text_layout *layout,
                                                const struct fbs_style *style,
                                                struct fbs_point *size);

#endif
