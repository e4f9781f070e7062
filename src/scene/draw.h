/* Carries out single statements on a canvas. */
#ifndef FBS_SCENE_DRAW_H
#define FBS_SCENE_DRAW_H

#include <string.h>

#include "scene/program.h"

/* Inline, like the next, because a plain statement must cost next to nothing. */
static inline void fbs_shape_of(const struct fbs_scene *scene,
                                const struct fbs_instruction *statement, struct fbs_shape *shape)
{
    shape->kind = statement->kind;
    if (shape->kind == FBS_POLYLINE || shape->kind == FBS_POLYGON)
        shape->points = (struct fbs_points){(const void *)statement->numbers, statement->count / 2};
    else if (shape->kind == FBS_PATH)
        shape->path = scene->paths[(size_t)statement->numbers[0]];
    else /* The numbers are in the order of the fields, and an arc has the most. */
        memcpy(&shape->arc, statement->numbers, sizeof shape->arc);
}

static inline enum fbs_status fbs_draw_plain(struct fbs_scene *scene,
                                             const struct fbs_instruction *statement,
                                             struct fbs_canvas *canvas)
{
    struct fbs_style *style = &scene->looks[statement->draw.look].style;
    struct fbs_shape shape;

    fbs_shape_of(scene, statement, &shape);
    style->fill.color = statement->draw.fill;
    style->stroke.color = statement->draw.stroke;
    return fbs_canvas_draw(canvas, &shape, style);
}

/* FBS_ERROR_RANGE unless every one of the statement's numbers is finite. */
enum fbs_status fbs_check_finite(const struct fbs_instruction *statement);

/* Counts steps against the frame's limit, and lets the canvas's cancel check interrupt. */
enum fbs_status fbs_spend_steps(struct fbs_canvas *canvas, int64_t steps);

/* The size that `content` takes on in `box`. */
struct fbs_point fbs_fit_size(struct fbs_point content, struct fbs_point box, enum fbs_fit fit);

enum fbs_status fbs_draw_image(struct fbs_scene *scene, const struct fbs_instruction *statement,
                               const struct fbs_style *style, struct fbs_canvas *canvas);

enum fbs_status fbs_draw_text(struct fbs_scene *scene, const struct fbs_instruction *statement,
                              const struct fbs_style *style, struct fbs_canvas *canvas);

/* Any statement that draws. */
enum fbs_status fbs_draw_styled(struct fbs_scene *scene, const struct fbs_instruction *statement,
                                struct fbs_canvas *canvas);

/* Saves the canvas, and applies a group, clip or viewport. A failure leaves it as it was. */
enum fbs_status fbs_enter_block(const struct fbs_scene *scene,
                                const struct fbs_instruction *statement, struct fbs_canvas *canvas);

/* Scales, centres and clips the canvas to the design size. */
void fbs_fit_design(const struct fbs_scene *scene, struct fbs_canvas *canvas);

#endif
