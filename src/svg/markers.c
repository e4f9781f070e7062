#include "svg/markers.h"

#include "geometry/path.h"
#include "svg/nodes.h"

enum place { START, MIDDLE, END, PLACES };

struct marker {
    struct fbs_svg_node *node; /* with its reference point at the origin */
    bool follows_path;
    double angle; /* which is added to the path's, if it follows that */
};

/* A direction is (0, 0) where there is none. */
struct vertex {
    struct fbs_point at, in, out;
};

static struct marker import_marker(struct fbs_svg_importer *importer,
                                   const struct fbs_svg_style *shape, enum place place)
{
    static const enum fbs_svg_name names[] = {SVG_MARKER_START, SVG_MARKER_MID, SVG_MARKER_END};
    struct fbs_svg_element *e = fbs_svg_find(importer, shape->of[names[place]].text);
    const struct fbs_svg_style *style =
        e && e->tag == TAG_MARKER ? fbs_svg_style_in_place(importer, e) : NULL;

    if (!style)
        return (struct marker){0};

    struct fbs_svg_scale scale = fbs_svg_scale_of(importer, style);
    struct fbs_point size = {
        fbs_svg_measure(scale, fbs_svg_attribute(e, SVG_MARKER_WIDTH), AXIS_X, 3),
        fbs_svg_measure(scale, fbs_svg_attribute(e, SVG_MARKER_HEIGHT), AXIS_Y, 3)};
    struct fbs_point reference = {
        fbs_svg_measure(scale, fbs_svg_attribute(e, SVG_REF_X), AXIS_X, 0),
        fbs_svg_measure(scale, fbs_svg_attribute(e, SVG_REF_Y), AXIS_Y, 0)};
    double zoom = fbs_svg_attribute_is(e, SVG_MARKER_UNITS, "userSpaceOnUse")
                      ? 1
                      : fbs_svg_resolve(scale, shape->of[SVG_STROKE_WIDTH].length, AXIS_DIAGONAL);
    struct fbs_rect view = {0, 0, size.x, size.y, 0};
    const char *orient = fbs_svg_attribute(e, SVG_ORIENT);
    int automatic = fbs_svg_parse_keyword(orient, "auto auto-start-reverse");
    struct marker marker = {NULL, automatic >= 0, automatic == 1 && place == START ? 180 : 0};
    struct fbs_svg_context context = {shape, importer->context};

    if (!(size.x > 0 && size.y > 0))
        return marker;
    if (orient)
        fbs_svg_take_angle(&orient, &marker.angle);
    fbs_svg_parse_view_box(fbs_svg_attribute(e, SVG_VIEW_BOX), &view);

    struct fbs_matrix fit =
        fbs_svg_fit(view, fbs_svg_attribute(e, SVG_PRESERVE_ASPECT_RATIO), size);

    importer->context = &context;
    importer->viewport = (struct fbs_point){view.width, view.height};
    marker.node = fbs_svg_transformed(importer, importer->import_children(importer, e, style), fit);
    importer->context = context.outer;
    importer->viewport = scale.viewport;
    if (fbs_svg_hides_overflow(style))
        marker.node = fbs_svg_cropped(importer, marker.node,
                                      (struct fbs_rect){0, 0, size.x, size.y, 0}, false);
    reference = fbs_scale(fbs_map_point(&fit, reference), -zoom);
    marker.node = fbs_svg_transformed(
        importer, marker.node, (struct fbs_matrix){zoom, 0, 0, zoom, reference.x, reference.y});
    return marker;
}

static bool is_zero(struct fbs_point vector)
{
    return vector.x == 0 && vector.y == 0;
}

static struct fbs_point either(struct fbs_point first, struct fbs_point second)
{
    return is_zero(first) ? second : first;
}

static struct fbs_point arc_direction(const struct fbs_point *arc, double angle)
{
    struct fbs_point unit = fbs_direction(angle);

    return fbs_scale(fbs_subtract(fbs_scale(arc[2], unit.x), fbs_scale(arc[1], unit.y)), arc[3].y);
}

/* Each verb ends at one vertex. */
static void find_vertices(const struct fbs_path *path, struct vertex *vertices)
{
    const struct fbs_point *p = path->points;
    struct vertex *start = vertices;

    for (size_t i = 0; i < path->verb_count; p += fbs_verb_points(path->verbs[i++])) {
        enum fbs_path_verb verb = path->verbs[i];
        struct vertex *to = &vertices[i];

        to->at = verb == FBS_PATH_CLOSE ? start->at : p[fbs_verb_points(verb) - 1];
        if (verb == FBS_PATH_MOVE) {
            start = to;
            continue;
        }

        struct vertex *from = to - 1;

        from->out = to->in = either(fbs_subtract(to->at, from->at), from->in);
        if (verb == FBS_PATH_CUBIC) {
            from->out = either(fbs_subtract(p[0], from->at),
                               either(fbs_subtract(p[1], from->at), from->out));
            to->in = either(fbs_subtract(to->at, p[1]), either(fbs_subtract(to->at, p[0]), to->in));
        } else if (verb == FBS_PATH_ARC) {
            from->out = arc_direction(p, p[3].x);
            to->in = arc_direction(p, p[3].x + p[3].y);
        } else if (verb == FBS_PATH_CLOSE) {
            to->out = start->out;
            start->in = to->in;
        }
    }
}

static void place_marker(struct fbs_svg_importer *importer, struct fbs_svg_node *group,
                         const struct marker *marker, const struct vertex *vertex)
{
    struct fbs_point in = either(vertex->in, vertex->out), out = either(vertex->out, vertex->in);
    double before = fbs_angle(in.x, in.y), after = fbs_angle(out.x, out.y);
    double bisector = (before + after) / 2 + (fabs(after - before) > 180 ? 180 : 0);
    struct fbs_point turn = fbs_direction(marker->angle + (marker->follows_path ? bisector : 0));

    fbs_svg_append(importer, group,
                   fbs_svg_transformed(importer, fbs_svg_share(importer, marker->node),
                                       (struct fbs_matrix){turn.x, turn.y, -turn.y, turn.x,
                                                           vertex->at.x, vertex->at.y}));
}

struct fbs_svg_node *fbs_svg_import_markers(struct fbs_svg_importer *importer,
                                            const struct fbs_svg_style *style,
                                            const struct fbs_path *path)
{
    struct marker markers[PLACES];
    size_t count = path->verb_count;

    for (enum place place = START; place < PLACES; place++)
        markers[place] = import_marker(importer, style, place);
    if (count == 0 || (!markers[START].node && !markers[MIDDLE].node && !markers[END].node))
        return NULL;

    struct vertex *vertices = fbs_svg_scratch(importer, count * sizeof *vertices);
    struct fbs_svg_node *group = fbs_svg_group(importer, NULL);

    if (!vertices || !group)
        return NULL;
    find_vertices(path, vertices);
    place_marker(importer, group, &markers[START], &vertices[0]);
    for (size_t i = 1; markers[MIDDLE].node && i + 1 < count; i++)
        place_marker(importer, group, &markers[MIDDLE], &vertices[i]);
    place_marker(importer, group, &markers[END], &vertices[count - 1]);
    group->bounds = FBS_SVG_NO_BOUNDS;
    return group;
}
