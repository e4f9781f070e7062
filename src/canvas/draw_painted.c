/* Recording what is more paint than shape: triangles, images and floods. */
#include "canvas/request.h"

#include "base/feature.h"

/*
 * Starts a fill whose paint lies on `shape` by the map `to_device`. `shading` is the room for it,
 * or NULL if nothing would show; `object` is what it will borrow, if anything.
 */
static enum fbs_status start_shaded(struct fbs_canvas *canvas, struct fbs_request *request,
                                    const struct fbs_shape *shape, const struct fbs_style *style,
                                    const struct fbs_matrix *to_device, struct fbs_object *object,
                                    struct fbs_shading **shading)
{
    bool visible;

    *shading = NULL;
    FBS_TRY(fbs_request_start(canvas, request, shape, style, &visible));
    if (!visible || fbs_matrix_determinant(to_device) == 0)
        return FBS_OK;
    *shading = fbs_request_shading(canvas, request, object);
    return *shading ? FBS_OK : FBS_ERROR_MEMORY;
}

enum fbs_status fbs_canvas_draw_triangle(struct fbs_canvas *canvas,
                                         const struct fbs_point corners[3],
                                         const fbs_color colors[3], const struct fbs_style *style)
{
    struct fbs_shape shape = {FBS_POLYGON, .points = {corners, 3}};
    struct fbs_point u = fbs_subtract(corners[1], corners[0]),
                     v = fbs_subtract(corners[2], corners[0]);
    struct fbs_matrix to_user = {u.x, u.y, v.x, v.y, corners[0].x, corners[0].y};
    struct fbs_matrix to_device = fbs_matrix_chain(&to_user, &canvas->state.matrix);
    struct fbs_request request;
    struct fbs_shading *shading;

    FBS_TRY(start_shaded(canvas, &request, &shape, style, &to_device, NULL, &shading));
    if (!shading)
        return FBS_OK;
    fbs_shading_from_triangle(shading, colors, &to_device);
    return fbs_request_add(canvas, &request);
}

static struct fbs_matrix map_image(const struct fbs_canvas *canvas, int width, int height,
                                   const struct fbs_rect *place)
{
    struct fbs_matrix to_user = {place->width / width,   0,        0,
                                 place->height / height, place->x, place->y};

    return fbs_matrix_chain(&to_user, &canvas->state.matrix);
}

enum fbs_status fbs_canvas_draw_image(struct fbs_canvas *canvas, struct fbs_image *image,
                                      const struct fbs_rect *place, const struct fbs_style *style)
{
    struct fbs_shape shape = {FBS_RECT, .rect = *place};
    struct fbs_matrix to_device = map_image(canvas, image->width, image->height, place);
    struct fbs_request request;
    struct fbs_shading *shading;

    FBS_TRY(start_shaded(canvas, &request, &shape, style, &to_device, &image->object, &shading));
    if (!shading)
        return FBS_OK;
    FBS_TRY(fbs_shading_from_image(shading, image, &to_device));
    return fbs_request_add(canvas, &request);
}

enum fbs_status fbs_canvas_draw_source(struct fbs_canvas *canvas,
                                       const struct fbs_image_source *source,
                                       enum fbs_image_filter filter, const struct fbs_rect *place,
                                       const struct fbs_style *style)
{
    FBS_NEEDS(IMAGES);

    struct fbs_shape shape = {FBS_RECT, .rect = *place};
    struct fbs_image_view view = {source->width, source->height, filter,
                                  map_image(canvas, source->width, source->height, place)};
    struct fbs_request request;
    struct fbs_shading *shading;

    FBS_TRY(start_shaded(canvas, &request, &shape, style, &view.to_device, NULL, &shading));
    if (!shading)
        return FBS_OK;

    struct fbs_image_spec wanted =
        fbs_choose_copy(&view, canvas->box, canvas->state.layer ? canvas->state.view : canvas->box);
    struct fbs_image_copy copy = {0};

    FBS_TRY(source->find(source->context, &wanted, &copy));
    if (!copy.image)
        return FBS_OK;
    FBS_TRY(fbs_list_retain(&canvas->list, &copy.image->object));
    fbs_shading_from_copy(shading, &view, &copy);
    return fbs_request_add(canvas, &request);
}

enum fbs_status fbs_canvas_flood(struct fbs_canvas *canvas, struct fbs_point seed, int connectivity,
                                 const fbs_color *boundary, const struct fbs_style *style)
{
    struct fbs_shape shape = {FBS_POINT, .point = seed};
    struct fbs_request request;
    bool visible;

    if (connectivity != 4 && connectivity != 8)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a flood is 4- or 8-connected, not %d", connectivity);
    FBS_TRY(fbs_request_start(canvas, &request, &shape, style, &visible));

    int x = fbs_floor(request.measure.bounds.x0), y = fbs_floor(request.measure.bounds.y0);
    struct fbs_box start =
        fbs_box_intersect((struct fbs_box){x, y, x + 1, y + 1}, canvas->state.view);

    if (!visible || fbs_box_is_empty(start) || style->fill.kind == FBS_PAINT_NONE)
        return FBS_OK;
    FBS_TRY(fbs_request_paint(canvas, &request, &style->fill));
    FBS_TRY(fbs_list_reserve(&canvas->list));
    fbs_request_item(canvas, &request, FBS_ITEM_FLOOD, canvas->state.view)->flood =
        (struct fbs_flood_seed){x, y, boundary ? fbs_premultiply(*boundary) : 0, boundary != NULL,
                                connectivity == 8};
    canvas->list.has_flood = true;
    return FBS_OK;
}
