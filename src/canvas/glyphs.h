/* Fits text to a canvas's pixels, and draws it once it is laid out. Scenes and programs share it.
 */
#ifndef FBS_CANVAS_GLYPHS_H
#define FBS_CANVAS_GLYPHS_H

#include <fbscene/canvas.h>

#include "text/layout.h"

struct fbs_text_fit {
    bool crisp;
    bool snapped; /* its anchor goes to the nearest corner of a pixel */
};

/* Decides whether text of that size lies on the pixel grid, and completes the list's setting. */
struct fbs_text_fit fbs_canvas_fit_text(const struct fbs_canvas *canvas, struct fbs_font_list *list,
                                        double size, enum fbs_hinting hinting, bool crisp);

/*
 * Where a text is drawn, and where its layout is to be anchored. A text that moves keeps its
 * layout, unless moving the canvas would move its paint too.
 */
struct fbs_text_place {
    struct fbs_point place, anchor;
};

struct fbs_text_place fbs_canvas_place_text(const struct fbs_canvas *canvas,
                                            struct fbs_text_fit fit, struct fbs_point point,
                                            const struct fbs_style *style);

/* Errors: as for fbs_canvas_save() and fbs_canvas_draw(). */
enum fbs_status fbs_canvas_draw_glyphs(struct fbs_canvas *canvas,
                                       const struct fbs_laid_out_text *layout,
                                       struct fbs_text_fit fit, struct fbs_text_place where,
                                       const struct fbs_style *style);

#endif
