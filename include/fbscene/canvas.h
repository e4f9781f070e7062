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

/*
 * An empty, black canvas, with sides of 1 to FBS_MAX_SURFACE_SIDE pixels. The caller destroys it.
 * Errors: ARGUMENT, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_canvas_create(int width, int height, struct fbs_canvas **canvas);

/* Also lets go of the paths, images and shaders in its picture. */
FBS_API void fbs_canvas_destroy(struct fbs_canvas *canvas);

/* Starts a new picture: forgets all drawing and saved state, and keeps the memory for reuse. */
FBS_API void fbs_canvas_clear(struct fbs_canvas *canvas, fbs_color background);

/* The most threads that rendering may use; 0, the default, chooses. No pixel depends on it. */
FBS_API void fbs_canvas_set_threads(struct fbs_canvas *canvas, int threads);

/* Saves the transform, the opacity and the clip. Errors: LIMIT for a 257th at once; MEMORY. */
FBS_API enum fbs_status fbs_canvas_save(struct fbs_canvas *canvas);

/* Lengths are in user units, and a blur is a Gaussian's standard deviation. Zeroed, it has none. */
struct fbs_effects {
    double blur;
    fbs_color shadow_color; /* there is no shadow if this is transparent */
    struct fbs_point shadow_offset;
    double shadow_blur;
};

/*
 * Saves, and starts a layer, as a scene's `layer` does. What is drawn until the matching restore is
 * rendered apart, gets the `effects`, which may be NULL, and is then composited once, under the
 * opacity and the clip of this moment. So fade first, for a group whose shapes do not show through
 * one another. After a failure, nothing has been saved. Errors: ARGUMENT, RANGE, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_canvas_save_layer(struct fbs_canvas *canvas,
                                              const struct fbs_effects *effects);

/*
 * Goes back to the latest save. Errors: ARGUMENT if there is none; MEMORY, after which its layer is
 * ended but not drawn.
 */
FBS_API enum fbs_status fbs_canvas_restore(struct fbs_canvas *canvas);

/* Sends later points through `matrix`, then through the transform so far. */
FBS_API void fbs_canvas_transform(struct fbs_canvas *canvas, const struct fbs_matrix *matrix);

/* Multiplies the opacity of each later fill and stroke by `opacity`, clamped to 0 to 1. */
FBS_API void fbs_canvas_fade(struct fbs_canvas *canvas, double opacity);

/*
 * The functions below take user units, and copy or keep alive whatever they are given. A picture
 * holds at most 4 million shapes. After a failure, the canvas remains usable.
 */

/*
 * Multiplies the clip by a closed shape's coverage, until the next restore. After a failure, all is
 * clipped away. Errors: ARGUMENT, RANGE, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_canvas_clip(struct fbs_canvas *canvas, const struct fbs_shape *shape,
                                        enum fbs_rule rule, bool crisp);

/* Fills, then strokes; a failure may leave the fill. Errors: ARGUMENT, RANGE, LIMIT, MEMORY. */
FBS_API enum fbs_status fbs_canvas_draw(struct fbs_canvas *canvas, const struct fbs_shape *shape,
                                        const struct fbs_style *style);

/*
 * A Gouraud-shaded triangle. Of the style, only `mode` and `crisp` apply.
 * Errors: ARGUMENT, RANGE, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_canvas_draw_triangle(struct fbs_canvas *canvas,
                                                 const struct fbs_point corners[3],
                                                 const fbs_color colors[3],
                                                 const struct fbs_style *style);

/*
 * Stretches `image` over `place`, whose radius rounds its corners. Of the style, only `mode` and
 * `crisp` apply, the second to the border alone: for sharp pixels, fill with a pattern instead.
 * Errors: ARGUMENT, RANGE, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_canvas_draw_image(struct fbs_canvas *canvas, struct fbs_image *image,
                                              const struct fbs_rect *place,
                                              const struct fbs_style *style);

/*
 * Paints the style's fill over the pixels connected to `seed` that have its colour or, if
 * `boundary` is not NULL, that lack that colour. `connectivity` is 4 or 8.
 * Errors: ARGUMENT, RANGE, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_canvas_flood(struct fbs_canvas *canvas, struct fbs_point seed,
                                         int connectivity, const fbs_color *boundary,
                                         const struct fbs_style *style);

/*
 * Writes the picture to every pixel of `surface`, which must be the canvas's size once rotated.
 * Every layer must have been ended. The drawing is kept. Errors: ARGUMENT, LIMIT and MEMORY, which
 * leave the surface untouched.
 */
FBS_API enum fbs_status fbs_canvas_render(struct fbs_canvas *canvas, struct fbs_surface *surface);

#endif
