/* Drawing a picture's tree through a canvas. */
#include "base/feature.h"
#include "canvas/canvas.h"
#include "canvas/state.h"
#include "svg/color.h"
#include "svg/nodes.h"
#include "svg/svg.h"

/* A pattern's tile is rendered at the size that it is shown at, up to so many pixels a side. */
#define LARGEST_TILE 2048

struct drawing {
    struct fbs_canvas *canvas;
    struct fbs_canvas *frame; /* whose steps are spent; it differs within a pattern's tile */
    fbs_color tint;
    bool crisp;
};

static enum fbs_status draw_node(const struct drawing *drawing, const struct fbs_svg_node *node);

static fbs_color resolve_color(const struct drawing *drawing, fbs_color color, bool tinted)
{
    return tinted ? fbs_svg_fade_color(drawing->tint, (color >> 24) / 255.) : color;
}

/* Renders a node, which `matrix` maps to the pixels of a new image. */
static enum fbs_status rasterize(struct drawing drawing, const struct fbs_svg_node *node,
                                 const struct fbs_matrix *matrix, struct fbs_image *image)
{
    struct fbs_surface *surface = NULL;

    FBS_TRY(fbs_canvas_create(image->width, image->height, &drawing.canvas));
    if (drawing.frame)
        drawing.canvas->cancel = drawing.frame->cancel;
    else
        drawing.frame = drawing.canvas;
    fbs_canvas_clear(drawing.canvas, 0);
    fbs_canvas_set_threads(drawing.canvas, 1);
    fbs_canvas_transform(drawing.canvas, matrix);

    enum fbs_status status = node ? draw_node(&drawing, node) : FBS_OK;

    if (status == FBS_OK)
        status = fbs_surface_wrap(image->pixels, (size_t)image->width * sizeof(fbs_color),
                                  image->width, image->height, FBS_FORMAT_ARGB8888, &surface);
    if (status == FBS_OK)
        status = fbs_canvas_render(drawing.canvas, surface);
    if (surface)
        fbs_surface_destroy(surface);
    fbs_canvas_destroy(drawing.canvas);
    FBS_TRY(status);
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height; i++)
        image->pixels[i] = fbs_unpremultiply(image->pixels[i]);
    fbs_image_finish(image);
    return FBS_OK;
}

static int count_pixels(const struct fbs_matrix *to_device, struct fbs_point side)
{
    return fbs_round(fbs_clamp(fbs_length(fbs_map_vector(to_device, side)), 1, LARGEST_TILE));
}

static enum fbs_status update_tile(const struct drawing *drawing, struct fbs_svg_pattern *pattern)
{
    struct fbs_matrix to_device =
        fbs_matrix_chain(&pattern->to_user, &drawing->canvas->state.matrix);
    int width = count_pixels(&to_device, (struct fbs_point){pattern->size.x, 0});
    int height = count_pixels(&to_device, (struct fbs_point){0, pattern->size.y});
    uint64_t key = (uint64_t)drawing->tint << 32 | (uint64_t)width << 16 | (uint64_t)height << 1 |
                   drawing->crisp;
    struct fbs_matrix to_pixels = {width / pattern->size.x, 0, 0, height / pattern->size.y, 0, 0};
    struct fbs_matrix from_pixels = {pattern->size.x / width, 0, 0, pattern->size.y / height, 0, 0};
    struct fbs_image *image;

    if (pattern->shader && pattern->key == key)
        return FBS_OK;
    FBS_TRY(fbs_canvas_spend(drawing->frame, 1000 + width * height / 4));
    FBS_TRY(fbs_image_allocate(width, height, &image));
    fbs_shader_release(pattern->shader);
    pattern->shader = NULL;
    pattern->key = key;
    from_pixels = fbs_matrix_chain(&from_pixels, &pattern->to_user);

    enum fbs_status status = rasterize(*drawing, pattern->content, &to_pixels, image);

    if (status == FBS_OK)
        status = fbs_shader_create_placed_pattern(image, true, &from_pixels, &pattern->shader);
    fbs_image_release(image);
    return status;
}

FBS_OUT_OF_LINE enum fbs_status tint_gradient(const struct drawing *drawing,
                                              const struct fbs_svg_gradient *gradient,
                                              struct fbs_shader **shader)
{
    struct fbs_stop stops[FBS_MAX_GRADIENT_STOPS];

    for (size_t i = 0; i < gradient->count; i++)
        stops[i] = (struct fbs_stop){
            gradient->stops[i].offset,
            resolve_color(drawing, gradient->stops[i].color, gradient->tinted[i])};
    return fbs_shader_create_gradient(&gradient->geometry, stops, gradient->count, shader);
}

static enum fbs_status paint_shape(const struct drawing *drawing, const struct fbs_svg_node *node,
                                   struct fbs_paint paint)
{
    struct fbs_style style = {.rule = node->outline.rule,
                              .crisp = node->outline.crisp || drawing->crisp};

    *(node->pen ? &style.stroke : &style.fill) = paint;
    if (node->pen)
        style.pen = *node->pen;
    return fbs_canvas_draw(drawing->canvas, &node->outline.shape, &style);
}

static enum fbs_status shade_shape(const struct drawing *drawing, const struct fbs_svg_node *node,
                                   struct fbs_shader *shader)
{
    FBS_TRY(fbs_canvas_save(drawing->canvas));
    fbs_canvas_fade(drawing->canvas, (node->paint.color.value >> 24) / 255.);

    enum fbs_status status = paint_shape(drawing, node, fbs_shaded(shader));

    FBS_TRY(fbs_canvas_restore(drawing->canvas));
    return status;
}

static enum fbs_status draw_shape(const struct drawing *drawing, const struct fbs_svg_node *node)
{
    const struct fbs_svg_paint *paint = &node->paint;
    struct fbs_shader *made;

    if (paint->shader)
        return shade_shape(drawing, node, paint->shader);
    if (paint->pattern) {
        FBS_TRY(update_tile(drawing, paint->pattern));
        return shade_shape(drawing, node, paint->pattern->shader);
    }
    if (!paint->gradient)
        return paint_shape(
            drawing, node,
            fbs_solid(resolve_color(drawing, paint->color.value, paint->color.tinted)));
    FBS_TRY(tint_gradient(drawing, paint->gradient, &made));

    enum fbs_status status = shade_shape(drawing, node, made);

    fbs_shader_release(made);
    return status;
}

static enum fbs_status clip(const struct drawing *drawing, const struct fbs_svg_group *group)
{
    const struct fbs_matrix *matrix = &drawing->canvas->state.matrix;
    const struct fbs_svg_outline *outline = group->clip;

    if (!group->clips_to_pixels || !fbs_matrix_keeps_axes(matrix))
        return fbs_canvas_clip(drawing->canvas, &outline->shape, outline->rule,
                               outline->crisp || drawing->crisp);

    /* A side that rounding has left a hair past a pixel's must not take in the next pixel. */
    struct fbs_bounds b =
        fbs_bounds_grow(fbs_map_bounds(matrix, fbs_svg_bounds_of(outline->shape.rect)), -1e-6);
    const double far = 1e6;

    fbs_canvas_narrow(drawing->canvas, (struct fbs_box){fbs_floor(fbs_clamp(b.x0, -far, far)),
                                                        fbs_floor(fbs_clamp(b.y0, -far, far)),
                                                        fbs_ceil(fbs_clamp(b.x1, -far, far)),
                                                        fbs_ceil(fbs_clamp(b.y1, -far, far))});
    return FBS_OK;
}

static enum fbs_status draw_children(const struct drawing *drawing,
                                     const struct fbs_svg_group *group)
{
    for (const struct fbs_svg_node *child = group->first; child; child = child->next)
        FBS_TRY(draw_node(drawing, child));
    return FBS_OK;
}

static enum fbs_status draw_group(const struct drawing *drawing, const struct fbs_svg_group *group)
{
    struct fbs_canvas *canvas = drawing->canvas;
    struct fbs_layer_style layer = group->layer ? *group->layer : (struct fbs_layer_style){0};

    if (group->transform)
        fbs_canvas_transform(canvas, group->transform);
    fbs_canvas_fade(canvas, group->opacity);
    if (group->clip)
        FBS_TRY(clip(drawing, group));
    if (canvas->state.hidden)
        return FBS_OK;
    layer.shadow_color = resolve_color(drawing, layer.shadow_color, group->tinted_shadow);
    /* One child can be faded as it is drawn, but several would show through one another. */
    if (group->layer || (canvas->state.opacity < 1 && group->first != group->last))
        FBS_TRY(fbs_canvas_begin_layer(canvas, &layer));
    return draw_children(drawing, group);
}

static enum fbs_status draw_node(const struct drawing *drawing, const struct fbs_svg_node *node)
{
    enum fbs_status status;

    FBS_TRY(fbs_canvas_spend(drawing->frame, 1));
    if (node->kind == NODE_SHAPE) {
        status = draw_shape(drawing, node);
    } else if (node->kind == NODE_IMAGE) {
        status = fbs_canvas_draw_image(
            drawing->canvas, node->image,
            &(struct fbs_rect){0, 0, node->image->width, node->image->height, 0},
            &(struct fbs_style){.crisp = drawing->crisp});
    } else {
        FBS_TRY(fbs_canvas_save(drawing->canvas));
        status = draw_group(drawing, &node->group);
        FBS_TRY(fbs_canvas_restore(drawing->canvas));
    }
    /* What lies past the range of coordinates is left out, and the rest is drawn. */
    return status == FBS_ERROR_RANGE ? FBS_OK : status;
}

enum fbs_status fbs_svg_draw(struct fbs_svg *svg, struct fbs_canvas *canvas,
                             const struct fbs_rect *place, const struct fbs_style *style)
{
    FBS_NEEDS(SVG);

    struct drawing drawing = {canvas, canvas, FBS_OPAQUE, style->crisp};
    struct fbs_matrix matrix = {place->width / svg->size.x,  0,        0,
                                place->height / svg->size.y, place->x, place->y};

    if (style->fill.kind == FBS_PAINT_COLOR)
        drawing.tint = style->fill.color;
    else if (style->fill.kind == FBS_PAINT_SHADER && !style->fill.shader->image)
        drawing.tint = style->fill.shader->first;
    return draw_node(
        &drawing,
        &(struct fbs_svg_node){
            .kind = NODE_GROUP,
            .group = {.transform = &matrix, .opacity = 1, .first = svg->root, .last = svg->root}});
}

enum fbs_status fbs_svg_rasterize(struct fbs_svg *svg, struct fbs_image **image)
{
    FBS_NEEDS(SVG);
    FBS_TRY(fbs_image_allocate(fbs_ceil(svg->size.x), fbs_ceil(svg->size.y), image));

    struct fbs_matrix matrix = {(*image)->width / svg->size.x,  0, 0,
                                (*image)->height / svg->size.y, 0, 0};
    enum fbs_status status =
        rasterize((struct drawing){.tint = FBS_OPAQUE}, svg->root, &matrix, *image);

    if (status != FBS_OK) {
        fbs_image_release(*image);
        *image = NULL;
    }
    return status;
}
