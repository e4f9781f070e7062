#include "render/hairline.h"

#include "canvas/measure.h"
#include "raster/line.h"

/* Distances round an ellipse are interpolated in a table of this many equal angles. */
#define TABLE_STEPS 360

static enum fbs_status add_pixel(struct fbs_edge_builder *builder, int x, int y)
{
    return fbs_edges_add_hairline(builder, (struct fbs_edge){x, y, x, y});
}

/* The line's first end is `start` along its contour, and its second `length` more. */
static enum fbs_status add_dashed_line(struct fbs_edge_builder *builder, struct fbs_edge line,
                                       const struct fbs_dasher *dasher, double start, double length)
{
    struct fbs_line_walk walk = fbs_line_walk_start(line);
    double steps = walk.length > 0 ? (double)walk.length : 1;

    fbs_line_walk_clip(&walk, builder->view);
    FBS_TRY(fbs_quota_charge(dasher->counter, walk.left));
    if (fbs_cancel_requested(dasher->cancel, 20 * (int64_t)walk.left))
        return FBS_ERROR_INTERRUPTED;
    for (; walk.left > 0 && !dasher->counting; fbs_line_walk_step(&walk)) {
        int step = abs(walk.steep ? walk.y - line.y0 : walk.x - line.x0);

        if (fbs_dash_pattern_covers(&dasher->pattern, start + length * step / steps))
            FBS_TRY(add_pixel(builder, walk.x, walk.y));
    }
    return FBS_OK;
}

enum fbs_status fbs_hairlines_from_contour(struct fbs_edge_builder *builder,
                                           const struct fbs_contour *contour,
                                           const struct fbs_dasher *dasher)
{
    bool dot = contour->count == 1;
    double distance = 0;

    for (size_t i = 0; i + !dot < contour->count; i++) {
        const struct fbs_node *node = &contour->nodes[i];
        double length = dasher && !dot ? fbs_dash_measure(node, &dasher->to_pattern) : 0;
        struct fbs_edge line;

        if (fbs_round_line(node->at, node[!dot].at, &line))
            FBS_TRY(dasher ? add_dashed_line(builder, line, dasher, distance, length)
                           : fbs_edges_add_hairline(builder, line));
        distance += length;
    }
    return FBS_OK;
}

/* What decides which of an ellipse's pixels are wanted. */
struct selection {
    struct fbs_ellipse given;
    struct fbs_pixel_ellipse pixels;
    struct fbs_matrix to_user;
    double start, sweep;
    const struct fbs_dasher *dasher;
    double distances[TABLE_STEPS + 1];
};

static void measure_perimeter(struct selection *selection)
{
    const double step = 360.0 / TABLE_STEPS;

    selection->distances[0] = 0;
    for (int i = 0; i < TABLE_STEPS; i++) {
        struct fbs_point unit = fbs_direction((i + 0.5) * step);
        double speed = fbs_length(
            (struct fbs_point){selection->given.rx * unit.y, selection->given.ry * unit.x});

        selection->distances[i + 1] =
            selection->distances[i] + speed * step * FBS_RADIANS_PER_DEGREE;
    }
}

static bool is_selected(const struct selection *selection, int x, int y)
{
    const struct fbs_ellipse *given = &selection->given;
    struct fbs_point offset = {x - selection->pixels.x, y - selection->pixels.y};
    struct fbs_point at = fbs_map_vector(&selection->to_user, offset);
    double angle = given->rx == given->ry ? fbs_angle(at.x, at.y)
                                          : fbs_angle(at.x * given->ry, at.y * given->rx);
    double travelled = selection->sweep < 0 ? selection->start - angle : angle - selection->start;

    /* A circle of one pixel has no angles. */
    travelled = offset.x == 0 && offset.y == 0 ? 0 : fmod(travelled + 720, 360);
    if (!(travelled <= fabs(selection->sweep)))
        return false;
    if (!selection->dasher)
        return true;

    double place = travelled * TABLE_STEPS / 360;
    const double *entry = &selection->distances[(int)place];

    return fbs_dash_pattern_covers(&selection->dasher->pattern,
                                   entry[0] + (entry[1] - entry[0]) * (place - (int)place));
}

static enum fbs_status add_selected(struct fbs_edge_builder *builder,
                                    const struct selection *selection, struct fbs_box rows)
{
    const struct fbs_dasher *dasher = selection->dasher;
    struct fbs_span_pairs spans;

    fbs_hairline_ellipse_spans(&selection->pixels, rows, &spans);
    for (int y = rows.y0; y < rows.y1; y++) {
        for (int half = 0; half < 2; half++) {
            struct fbs_span span = spans.halves[half][y - rows.y0];

            if (dasher && span.x0 < span.x1)
                FBS_TRY(fbs_quota_charge(dasher->counter, span.x1 - span.x0));
            if (dasher && dasher->counting)
                continue;
            for (int x = span.x0; x < span.x1; x++)
                if (is_selected(selection, x, y))
                    FBS_TRY(add_pixel(builder, x, y));
        }
    }
    return FBS_OK;
}

enum fbs_status fbs_hairlines_from_ellipse(struct fbs_edge_builder *builder,
                                           const struct fbs_shape *shape,
                                           const struct fbs_matrix *matrix,
                                           struct fbs_pixel_ellipse pixels,
                                           const struct fbs_dasher *dasher)
{
    struct selection selection = {.start = shape->kind == FBS_ARC ? fmod(shape->arc.start, 360) : 0,
                                  .sweep = shape->kind == FBS_ARC ? shape->arc.sweep : 360,
                                  .pixels = pixels,
                                  .dasher = dasher};

    fbs_shape_as_ellipse(shape, &selection.given);

    struct fbs_point turn = fbs_direction(selection.given.angle);
    struct fbs_matrix to_device =
        fbs_matrix_chain(&(struct fbs_matrix){turn.x, turn.y, -turn.y, turn.x, 0, 0}, matrix);
    struct fbs_box box = fbs_box_intersect(fbs_pixel_ellipse_box(&selection.pixels), builder->view);

    selection.to_user = fbs_matrix_invert(&to_device);
    if (dasher && !dasher->counting)
        measure_perimeter(&selection);
    for (int y = box.y0; y < box.y1; y += FBS_MAX_BAND_ROWS)
        FBS_TRY(add_selected(
            builder, &selection,
            (struct fbs_box){box.x0, y, box.x1, fbs_min(y + FBS_MAX_BAND_ROWS, box.y1)}));
    return FBS_OK;
}
