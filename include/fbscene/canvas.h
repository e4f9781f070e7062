/* The canvas: records drawing, then renders it to a surface. */
#ifndef FBSCENE_CANVAS_H
#define FBSCENE_CANVAS_H

#include <fbscene/paint.h>
#include <fbscene/shape.h>
#include <fbscene/surface.h>

/* A zeroed style has every default of the scene language, and no paint. */
struct fbs_style {
    struct fbs_paint fill, stroke;
    struct fbs_pen pen;
    enum fbs_rule rule;
    enum fbs_mode mode;
    bool crisp; /* no antialiasing */
};

struct fbs_canvas;

/* An empty, black canvas of that many pixels. Errors: ARGUMENT, LIMIT, MEMORY. */
FBS_API enum fbs_status fbs_canvas_create(int width, int height, struct fbs_canvas **canvas);

FBS_API void fbs_canvas_destroy(struct fbs_canvas *canvas);

/* Starts a new picture: forgets all drawing and saved state, and keeps the memory for reuse. */
FBS_API void fbs_canvas_clear(struct fbs_canvas *canvas, fbs_color background);

/* The most threads that rendering may use; 0, the default, chooses. No pixel depends on it. */
FBS_API void fbs_canvas_set_threads(struct fbs_canvas *canvas, int threads);

/*
 * Save and restore the transform, the opacity and the clip.
 * Errors: LIMIT for more than 256 saves at once; ARGUMENT for a restore with no save.
 */
FBS_API enum fbs_status fbs_canvas_save(struct fbs_canvas *canvas);
FBS_API enum fbs_status fbs_canvas_restore(struct fbs_canvas *canvas);

/* Sends later points through `matrix`, then through the transform so far. */
FBS_API void fbs_canvas_transform(struct fbs_canvas *canvas, const struct fbs_matrix *matrix);

/* Multiplies the opacity of each later fill and stroke by `opacity`, clamped to 0 to 1. */
FBS_API void fbs_canvas_fade(struct fbs_canvas *canvas, double opacity);

/*
 * The functions below copy or keep alive whatever they are given. Each can fail with ARGUMENT,
 * RANGE, LIMIT or MEMORY, and the canvas remains usable.
 */

/* Multiplies the clip by a closed shape's coverage. After a failure, all is clipped away. */
FBS_API enum fbs_status fbs_canvas_clip(struct fbs_canvas *canvas, const struct fbs_shape *shape,
                                        enum fbs_rule rule, bool crisp);

/* Fills, then strokes. */
FBS_API enum fbs_status fbs_canvas_draw(struct fbs_canvas *canvas, const struct fbs_shape *shape,
                                        const struct fbs_style *style);

/* A Gouraud-shaded triangle. Of the style, only `mode` and `crisp` apply. */
FBS_API enum fbs_status fbs_canvas_draw_triangle(struct fbs_canvas *canvas,
                                                 const struct fbs_point corners[3],
                                                 const fbs_color colors[3],
                                                 const struct fbs_style *style);

/* Stretches `image` over `place`, in user units. Of the style, only `mode` and `crisp` apply. */
FBS_API enum fbs_status fbs_canvas_draw_image(struct fbs_canvas *canvas, struct fbs_image *image,
                                              const struct fbs_rect *place,
                                              const struct fbs_style *style);

/*
 * Paints the style's fill over the pixels connected to `seed` that have its colour or, if
 * `boundary` is not NULL, that lack that colour. `connectivity` is 4 or 8.
 */
FBS_API enum fbs_status fbs_canvas_flood(struct fbs_canvas *canvas, struct fbs_point seed,
                                         int connectivity, const fbs_color *boundary,
                                         const struct fbs_style *style);

/*
 * Writes the picture to every pixel of `surface`, which must be the canvas's size once rotated. The
 * drawing is kept. Errors: ARGUMENT, LIMIT and MEMORY, which leave the surface untouched.
 */
FBS_API enum fbs_status fbs_canvas_render(struct fbs_canvas *canvas, struct fbs_surface *surface);

#endif
