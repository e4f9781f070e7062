#include "render/outliner.h"

#include "canvas/measure.h"
#include "render/hairline.h"

/* How many pixels a chord may stray from its curve. */
#define CRISP_TOLERANCE 0.002   /* under the 1/256 within which a centre may go either way */
#define ELLIPSE_TOLERANCE 0.006 /* under 4/255 of a pixel's area along its diagonal */
#define CURVE_TOLERANCE 0.02    /* under 16/255, though both sides of a thin stroke stray */
#define HAIRLINE_TOLERANCE 0.1  /* its points are rounded to pixels anyway */
#define COUNTING_TOLERANCE 1.0  /* only its length is wanted */

static double find_tolerance(const struct fbs_outline *outline)
{
    if (outline->crisp)
        return CRISP_TOLERANCE;
    return outline->shape.kind == FBS_CIRCLE || outline->shape.kind == FBS_ELLIPSE
               ? ELLIPSE_TOLERANCE
               : CURVE_TOLERANCE;
}

static enum fbs_status emit_polygon(struct fbs_outliner *outliner, struct fbs_point_list *polygon)
{
    return outliner->sink ? outliner->sink->take(outliner->sink->context, polygon)
                          : fbs_edges_add_polygon(&outliner->builder, polygon);
}

static enum fbs_status fill_contour(struct fbs_outliner *outliner,
                                    const struct fbs_contour *contour, bool rounded)
{
    struct fbs_point_list *polygon = &outliner->polygon;

    FBS_TRY(FBS_RESERVE(polygon->at, polygon->capacity, contour->count));
    polygon->count = contour->count - contour->closed;
    for (size_t i = 0; i < polygon->count; i++) {
        struct fbs_point at = contour->nodes[i].at;

        polygon->at[i] =
            rounded ? (struct fbs_point){floor(at.x + 0.5) + 0.5, floor(at.y + 0.5) + 0.5} : at;
    }
    return emit_polygon(outliner, polygon);
}

/* A polygon is flat already. */
static enum fbs_status fill_polygon(struct fbs_outliner *outliner, struct fbs_points points)
{
    struct fbs_point_list *polygon = &outliner->polygon;
    const struct fbs_matrix matrix = outliner->flattener.matrix;

    FBS_TRY(FBS_RESERVE(polygon->at, polygon->capacity, points.count));
    polygon->count = points.count;
    for (size_t i = 0; i < points.count; i++)
        polygon->at[i] = fbs_map_point(&matrix, points.at[i]);
    return emit_polygon(outliner, polygon);
}

static enum fbs_status take_fill(void *outliner, const struct fbs_contour *contour)
{
    return fill_contour(outliner, contour, false);
}

static enum fbs_status take_rounded_fill(void *outliner, const struct fbs_contour *contour)
{
    return fill_contour(outliner, contour, true);
}

static enum fbs_status take_hairlines(void *context, const struct fbs_contour *contour)
{
    struct fbs_outliner *outliner = context;

    return fbs_hairlines_from_contour(
        &outliner->builder, contour, outliner->outline->pen->dash_count ? &outliner->dasher : NULL);
}

static enum fbs_status pass_to_dasher(void *dasher, const struct fbs_contour *contour)
{
    return fbs_dash_contour(dasher, contour);
}

static enum fbs_status pass_to_stroker(void *stroker, const struct fbs_contour *contour)
{
    return fbs_stroke_contour(stroker, contour);
}

static enum fbs_status take_stroke(void *context, struct fbs_point_list *polygon)
{
    struct fbs_outliner *outliner = context;
    const struct fbs_matrix to_device = outliner->view.to_device;

    for (size_t i = 0; i < polygon->count; i++)
        polygon->at[i] = fbs_map_point(&to_device, polygon->at[i]);
    if (fbs_cancel_requested(outliner->stroker.cancel, 20 * (int64_t)polygon->count))
        return FBS_ERROR_INTERRUPTED;
    return emit_polygon(outliner, polygon);
}

/* Sets the flattener to work on the device, for a fill; strokes change what they must. */
static void set_up_flattener(struct fbs_outliner *outliner, const struct fbs_outline *outline)
{
    struct fbs_flattener *flattener = &outliner->flattener;
    /* Where an edge is cut must not depend on the view, so what might cross it is kept whole. */
    const int guard = 1 << (FBS_GUARD_BITS - FBS_FRACTION_BITS);
    struct fbs_box box = outliner->builder.resolving && !fbs_outline_is_dashed(outline)
                             ? (struct fbs_box){-guard, -guard, guard, guard}
                             : outline->limit;
    double reach =
        outline->pen ? fbs_stroke_reach(&outline->shape, outline->pen, outline->matrix) : 0;

    outliner->view.to_device = FBS_IDENTITY;
    outliner->view.window =
        fbs_bounds_grow((struct fbs_bounds){box.x0, box.y0, box.x1, box.y1}, reach + 2);
    flattener->matrix = *outline->matrix;
    if (outline->placement == FBS_PLACE_SHIFTED) {
        flattener->matrix.e += 0.5;
        flattener->matrix.f += 0.5;
    }
    flattener->view = outliner->sink ? NULL : &outliner->view;
    flattener->tolerance = outliner->dasher.counting ? COUNTING_TOLERANCE : find_tolerance(outline);
    flattener->half_width = 0;
    flattener->measure = false;
    flattener->sink = (struct fbs_contour_sink){take_fill, outliner};
}

/* Dashes are measured in user units, even on a hairline, which is stroked on the device. */
static enum fbs_status set_up_dasher(struct fbs_outliner *outliner,
                                     const struct fbs_outline *outline)
{
    struct fbs_dasher *dasher = &outliner->dasher;

    dasher->to_pattern =
        outline->pen->width > 0 ? FBS_IDENTITY : fbs_matrix_invert(outline->matrix);
    dasher->view = &outliner->view;
    dasher->counter = &outliner->dashes;
    outliner->flattener.view = NULL;
    outliner->flattener.measure = true;
    return fbs_dash_pattern_set(&dasher->pattern, outline->pen);
}

/* A pen wider than its circle covers a disc. Stroked, the rim would be counted twice. */
static bool strokes_as_disc(const struct fbs_outline *outline, struct fbs_shape *disc)
{
    const struct fbs_pen *pen = outline->pen;

    if (outline->shape.kind != FBS_CIRCLE || pen->dash_count ||
        (pen->width == 0 && !fbs_matrix_keeps_circles(outline->matrix)))
        return false;

    double radius = outline->shape.circle.radius;
    double half_width = (pen->width > 0 ? pen->width : 1 / fbs_matrix_stretch(outline->matrix)) / 2;

    *disc = outline->shape;
    disc->circle.radius += half_width;
    return radius > 0 && radius <= half_width;
}

static enum fbs_status outline_stroke(struct fbs_outliner *outliner,
                                      const struct fbs_outline *outline)
{
    struct fbs_flattener *flattener = &outliner->flattener;
    struct fbs_stroker *stroker = &outliner->stroker;
    const struct fbs_pen *pen = outline->pen;
    struct fbs_shape disc;

    if (strokes_as_disc(outline, &disc))
        return fbs_flatten_shape(flattener, &disc, true);
    if (pen->width > 0) {
        outliner->view.to_device = *outline->matrix;
        flattener->matrix = FBS_IDENTITY;
        flattener->tolerance /= fbs_matrix_stretch(outline->matrix);
        stroker->half_width = pen->width / 2;
        stroker->cap = pen->cap;
    } else {
        stroker->half_width = 0.5;
        stroker->cap = pen->dash_count ? FBS_CAP_BUTT : FBS_CAP_SQUARE;
    }
    stroker->join = pen->join;
    stroker->miter_limit = fbs_pen_miter_limit(pen);
    stroker->tolerance = flattener->tolerance;
    stroker->take = take_stroke;
    stroker->context = outliner;
    flattener->half_width = outliner->dasher.counting ? 0 : stroker->half_width;
    flattener->measure = true;
    flattener->sink = (struct fbs_contour_sink){pass_to_stroker, stroker};
    if (pen->dash_count) {
        FBS_TRY(set_up_dasher(outliner, outline));
        outliner->dasher.sink = flattener->sink;
        flattener->sink = (struct fbs_contour_sink){pass_to_dasher, &outliner->dasher};
    }
    return fbs_flatten_shape(flattener, &outline->shape, false);
}

/* Changes the transform so that an upright ellipse comes out with its centre and radii rounded. */
static void round_ellipse(struct fbs_matrix *matrix, struct fbs_point center,
                          struct fbs_point radii)
{
    struct fbs_pixel_ellipse rounded = fbs_round_ellipse(center, radii);
    double x = rounded.rx ? rounded.rx / radii.x : 0, y = rounded.ry ? rounded.ry / radii.y : 0;
    struct fbs_matrix move = {
        x, 0, 0, y, rounded.x + 0.5 - x * center.x, rounded.y + 0.5 - y * center.y};

    *matrix = fbs_matrix_chain(matrix, &move);
}

/* A crisp hairline or its fill. They share their rounded geometry, so that they meet exactly. */
static enum fbs_status outline_rounded(struct fbs_outliner *outliner,
                                       const struct fbs_outline *outline)
{
    struct fbs_flattener *flattener = &outliner->flattener;
    bool dashed = fbs_outline_is_dashed(outline);
    struct fbs_measure measure;

    FBS_TRY(fbs_measure_shape(&outline->shape, outline->matrix, &measure));
    if (dashed)
        FBS_TRY(set_up_dasher(outliner, outline));
    if (measure.upright_ellipse) {
        if (outline->pen)
            return fbs_hairlines_from_ellipse(&outliner->builder, &outline->shape, outline->matrix,
                                              fbs_round_ellipse(measure.center, measure.radii),
                                              dashed ? &outliner->dasher : NULL);
        round_ellipse(&flattener->matrix, measure.center, measure.radii);
    } else {
        flattener->tolerance = fbs_fmax(flattener->tolerance, HAIRLINE_TOLERANCE);
        flattener->sink.take = outline->pen ? take_hairlines : take_rounded_fill;
    }
    return fbs_flatten_shape(flattener, &outline->shape, !outline->pen);
}

static int choose_fraction_bits(const struct fbs_item *item)
{
    const struct fbs_outline *outline = item->outline;

    if (item->kind == FBS_ITEM_HAIRLINES)
        return 0;
    /* Cutting an edge at the guard box would move it by a hair, which a crisp tie would show. */
    return outline->crisp && outline->far && !outline->pen ? FBS_FAR_FRACTION_BITS
                                                           : FBS_FRACTION_BITS;
}

static enum fbs_status trace_outline(struct fbs_outliner *outliner,
                                     const struct fbs_outline *outline, bool counting)
{
    outliner->outline = outline;
    outliner->dasher.counting = counting;
    set_up_flattener(outliner, outline);
    if (outline->placement == FBS_PLACE_ROUNDED)
        return outline_rounded(outliner, outline);
    if (outline->pen)
        return outline_stroke(outliner, outline);
    if (outline->shape.kind == FBS_POLYGON)
        return fill_polygon(outliner, outline->shape.points);
    return fbs_flatten_shape(&outliner->flattener, &outline->shape, true);
}

/* Whether a smooth outline could meet itself, and is worth the sweep that finds out. */
static bool needs_resolving(const struct fbs_outline *outline)
{
    enum fbs_shape_kind kind = outline->shape.kind;

    if (outline->crisp)
        return false;
    if (!outline->pen)
        return kind == FBS_PATH || (kind == FBS_POLYGON && outline->shape.points.count > 3);
    if (outline->pen->dash_count > 0)
        return true;
    /* Such a stroke is a ring, or else strokes_as_disc(). */
    if (kind == FBS_CIRCLE &&
        (outline->pen->width > 0 || fbs_matrix_keeps_circles(outline->matrix)))
        return false;
    return kind != FBS_POINT && kind != FBS_LINE;
}

void fbs_outliner_begin_edges(struct fbs_outliner *outliner, const struct fbs_item *item,
                              struct fbs_box view)
{
    outliner->builder.arena = &outliner->arena;
    outliner->builder.counter = &outliner->edges;
    fbs_edges_begin(&outliner->builder, view, choose_fraction_bits(item), item->outline->crisp);
    if (needs_resolving(item->outline))
        fbs_edges_resolve(&outliner->builder, item->rule);
}

static enum fbs_status trace_item(struct fbs_outliner *outliner, const struct fbs_item *item,
                                  bool counting)
{
    fbs_outliner_begin_edges(outliner, item, item->outline->limit);
    return trace_outline(outliner, item->outline, counting);
}

enum fbs_status fbs_outliner_trace(struct fbs_outliner *outliner, const struct fbs_outline *outline,
                                   const struct fbs_polygon_sink *sink)
{
    outliner->sink = sink;

    enum fbs_status status = trace_outline(outliner, outline, false);

    outliner->sink = NULL;
    return status;
}

void fbs_outliner_set_cancel_check(struct fbs_outliner *outliner, struct fbs_cancel_check *cancel)
{
    outliner->flattener.cancel = cancel;
    outliner->dasher.cancel = cancel;
    outliner->builder.cancel = cancel;
    outliner->stroker.cancel = cancel;
}

enum fbs_status fbs_outliner_count_dashes(struct fbs_outliner *outliner,
                                          const struct fbs_item *item)
{
    return trace_item(outliner, item, true);
}

enum fbs_status fbs_outliner_run(struct fbs_outliner *outliner, struct fbs_item *item)
{
    struct fbs_box box;

    FBS_TRY(trace_item(outliner, item, false));
    FBS_TRY(fbs_edges_end(&outliner->builder, &item->edges, &box));
    fbs_item_set_box(item, box);
    item->outlined = true;
    return FBS_OK;
}

int64_t fbs_outline_cost(const struct fbs_outline *outline)
{
    const struct fbs_shape *shape = &outline->shape;
    size_t points = shape->kind == FBS_LINE ? 2 : 40;

    if (shape->kind == FBS_PATH)
        points = 4 * shape->path->verb_count;
    else if (shape->kind == FBS_POLYLINE || shape->kind == FBS_POLYGON)
        points = shape->points.count;
    return 30 + (int64_t)points * (outline->pen ? 45 : 6);
}

void fbs_outliner_finish(struct fbs_outliner *outliner)
{
    fbs_arena_finish(&outliner->arena);
    free(outliner->flattener.contour.nodes);
    free(outliner->dasher.pattern.marks);
    free(outliner->dasher.dash.nodes);
    free(outliner->stroker.outline.at);
    free(outliner->builder.spare.at);
    fbs_resolver_finish(&outliner->builder.resolver);
    free(outliner->polygon.at);
}
