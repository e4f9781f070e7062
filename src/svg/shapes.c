#include "svg/shapes.h"

#include "geometry/path.h"
#include "svg/color.h"
#include "svg/markers.h"
#include "svg/nodes.h"
#include "svg/paints.h"

#define MOST_DASHES 64

struct path_with_bounds {
    struct fbs_path *path;
    struct fbs_bounds bounds;
};

/* Widens a range to the extremes of one coordinate of a cubic, whose ends it holds already. */
static void include_extremes(double p0, double p1, double p2, double p3, double *low, double *high)
{
    if (fbs_fmin(p1, p2) >= *low && fbs_fmax(p1, p2) <= *high)
        return;

    double a = p3 - p0 + 3 * (p1 - p2), b = p0 - 2 * p1 + p2, c = p1 - p0;
    double root = sqrt(fbs_fmax(b * b - a * c, 0)), q = b < 0 ? root - b : -root - b;
    const double places[] = {a != 0 ? q / a : 0, q != 0 ? c / q : 0};

    for (int i = 0; i < 2; i++) {
        double t = fbs_clamp(places[i], 0, 1), value = p0 + t * (3 * c + t * (3 * b + t * a));

        *low = fbs_fmin(*low, value);
        *high = fbs_fmax(*high, value);
    }
}

/* A path's own bounds hold its control points too. */
static struct fbs_bounds find_tight_bounds(const struct fbs_path *path)
{
    const struct fbs_point *p = path->points;
    struct fbs_bounds b = FBS_SVG_NO_BOUNDS;

    for (size_t i = 0; i < path->verb_count; p += fbs_verb_points(path->verbs[i++])) {
        enum fbs_path_verb verb = path->verbs[i];

        if (verb == FBS_PATH_MOVE || verb == FBS_PATH_CLOSE)
            continue;
        b = fbs_bounds_include(fbs_bounds_include(b, p[-1]), p[fbs_verb_points(verb) - 1]);
        if (verb == FBS_PATH_CUBIC) {
            include_extremes(p[-1].x, p[0].x, p[1].x, p[2].x, &b.x0, &b.x1);
            include_extremes(p[-1].y, p[0].y, p[1].y, p[2].y, &b.y0, &b.y1);
        } else if (verb == FBS_PATH_ARC) {
            b = fbs_include_arc_tips(b,
                                     &(struct fbs_elliptic_arc){p[0], p[1], p[2], p[3].x, p[3].y});
        }
    }
    return b;
}

/* A path that is out of range shows nothing, and is no failure. */
static struct fbs_path *keep_path(struct fbs_svg_importer *importer, enum fbs_status status,
                                  struct fbs_path *path)
{
    if (status == FBS_ERROR_RANGE)
        fbs_svg_skip(importer, "a path that goes past 1e9");
    else if (status != FBS_OK)
        fbs_svg_check(importer, status);
    else if (fbs_svg_keep(importer, &path->object, fbs_path_bytes(path)) &&
             fbs_svg_spend(importer, 4 * path->point_count))
        return path;
    return NULL;
}

static struct fbs_path *finish_path(struct fbs_svg_importer *importer,
                                    struct fbs_path_builder *builder)
{
    struct fbs_path *path;
    enum fbs_status status = fbs_path_finish(builder, &path);

    return keep_path(importer, status, path);
}

/* Both these and path data are drawn up to their first error. */
static struct fbs_path *read_points(struct fbs_svg_importer *importer, const char *at, bool closed)
{
    struct fbs_path_builder builder = {0};

    for (struct fbs_point point; fbs_svg_take_number(&at, &point.x); fbs_svg_take_separator(&at)) {
        fbs_svg_take_separator(&at);
        if (!fbs_svg_take_number(&at, &point.y))
            break;
        (builder.verb_count ? fbs_path_line : fbs_path_move)(&builder, point);
    }
    if (closed && builder.verb_count > 1)
        fbs_path_close(&builder);
    if (!fbs_svg_is_end(at))
        fbs_svg_skip(importer, "points after an error");
    return finish_path(importer, &builder);
}

static struct fbs_path *read_data(struct fbs_svg_importer *importer, const char *data)
{
    struct fbs_path *path;
    bool whole;
    enum fbs_status status = fbs_path_parse_prefix(data, &whole, &path);

    if (!whole && fbs_svg_parse_keyword(data, "none") < 0)
        fbs_svg_skip(importer, "path data after an error");
    return keep_path(importer, status, path);
}

static struct path_with_bounds find_path(struct fbs_svg_importer *importer,
                                         struct fbs_svg_element *element)
{
    const char *text = fbs_svg_attribute(element, element->tag == TAG_PATH ? SVG_D : SVG_POINTS);
    struct path_with_bounds *made = element->made;

    if (!made && text && (element->made = made = fbs_svg_scratch(importer, sizeof *made))) {
        made->path = element->tag == TAG_PATH
                         ? read_data(importer, text)
                         : read_points(importer, text, element->tag == TAG_POLYGON);
        if (made->path)
            made->bounds = find_tight_bounds(made->path);
    }
    return made ? *made : (struct path_with_bounds){0};
}

static struct fbs_point measure_point(struct fbs_svg_scale scale,
                                      const struct fbs_svg_element *element, enum fbs_svg_name x,
                                      enum fbs_svg_name y, double otherwise)
{
    return (struct fbs_point){
        fbs_svg_measure(scale, fbs_svg_attribute(element, x), AXIS_X, otherwise),
        fbs_svg_measure(scale, fbs_svg_attribute(element, y), AXIS_Y, otherwise)};
}

/* One that is missing or negative is the same as the other. */
static struct fbs_point measure_radii(struct fbs_svg_scale scale,
                                      const struct fbs_svg_element *element)
{
    struct fbs_point r = measure_point(scale, element, SVG_RX, SVG_RY, -1);

    return (struct fbs_point){fbs_fmax(r.x < 0 ? r.y : r.x, 0), fbs_fmax(r.y < 0 ? r.x : r.y, 0)};
}

static struct fbs_shape round_corners(struct fbs_svg_importer *importer, struct fbs_rect rect,
                                      struct fbs_point r)
{
    r = (struct fbs_point){fbs_fmin(r.x, rect.width / 2), fbs_fmin(r.y, rect.height / 2)};
    if (r.x == r.y || r.x == 0 || r.y == 0) {
        rect.radius = fbs_fmin(r.x, r.y);
        return (struct fbs_shape){FBS_RECT, .rect = rect};
    }

    struct fbs_bounds b = fbs_svg_bounds_of(rect);
    const struct fbs_point ends[] = {{b.x1 - r.x, b.y0}, {b.x1, b.y0 + r.y}, {b.x1, b.y1 - r.y},
                                     {b.x1 - r.x, b.y1}, {b.x0 + r.x, b.y1}, {b.x0, b.y1 - r.y},
                                     {b.x0, b.y0 + r.y}, {b.x0 + r.x, b.y0}};
    struct fbs_path_builder builder = {0};

    fbs_path_move(&builder, ends[7]);
    for (int i = 0; i < 8; i += 2) {
        fbs_path_line(&builder, ends[i]);
        fbs_path_arc(&builder, r, 0, false, true, ends[i + 1]);
    }
    fbs_path_close(&builder);
    return (struct fbs_shape){FBS_PATH, .path = finish_path(importer, &builder)};
}

/* False if the element shows nothing. */
static bool find_geometry(struct fbs_svg_importer *importer, struct fbs_svg_element *element,
                          struct fbs_svg_scale scale, struct fbs_shape *shape,
                          struct fbs_bounds *bounds)
{
    if (element->tag == TAG_RECT) {
        struct fbs_rect rect = fbs_svg_measure_rect(scale, element, (struct fbs_rect){0});

        if (!(rect.width > 0 && rect.height > 0))
            return false;
        *bounds = fbs_svg_bounds_of(rect);
        *shape = round_corners(importer, rect, measure_radii(scale, element));
    } else if (element->tag == TAG_CIRCLE || element->tag == TAG_ELLIPSE) {
        double radius = fbs_svg_measure(scale, fbs_svg_attribute(element, SVG_R), AXIS_DIAGONAL, 0);
        struct fbs_point center = measure_point(scale, element, SVG_CX, SVG_CY, 0);
        struct fbs_point r = element->tag == TAG_CIRCLE ? (struct fbs_point){radius, radius}
                                                        : measure_radii(scale, element);

        *bounds = fbs_bounds_around(center, r);
        *shape = (struct fbs_shape){FBS_ELLIPSE, .ellipse = {center.x, center.y, r.x, r.y, 0}};
        return r.x > 0 && r.y > 0;
    } else if (element->tag == TAG_LINE) {
        struct fbs_point from = measure_point(scale, element, SVG_X1, SVG_Y1, 0),
                         to = measure_point(scale, element, SVG_X2, SVG_Y2, 0);
        struct fbs_path_builder builder = {0};

        fbs_path_move(&builder, from);
        fbs_path_line(&builder, to);
        *bounds = fbs_bounds_between(from, to);
        *shape = (struct fbs_shape){FBS_PATH, .path = finish_path(importer, &builder)};
    } else {
        struct path_with_bounds found = find_path(importer, element);

        *bounds = found.bounds;
        *shape = (struct fbs_shape){FBS_PATH, .path = found.path};
    }
    return shape->kind != FBS_PATH || (shape->path && shape->path->verb_count > 1);
}

static void read_dashes(struct fbs_svg_importer *importer, const char *at,
                        struct fbs_svg_scale scale, struct fbs_pen *pen)
{
    double dashes[MOST_DASHES], total = 0;
    size_t count = 0;

    for (struct fbs_svg_length length; fbs_svg_take_length(&at, &length);
         fbs_svg_take_separator(&at)) {
        if (count == MOST_DASHES)
            fbs_svg_skip(importer, "a list of over %d dashes", MOST_DASHES);
        if (count == MOST_DASHES || length.number < 0)
            return;
        total += dashes[count++] = fbs_svg_resolve(scale, length, AXIS_DIAGONAL);
    }
    if (total > 0 && fbs_svg_is_end(at) &&
        (pen->dashes = fbs_svg_store(importer, dashes, count * sizeof *dashes)))
        pen->dash_count = count;
}

/* NULL if it has no width. */
static const struct fbs_pen *make_pen(struct fbs_svg_importer *importer,
                                      const struct fbs_svg_style *style)
{
    struct fbs_svg_scale scale = fbs_svg_scale_of(importer, style);
    struct fbs_pen pen = {
        .width = fbs_svg_resolve(scale, style->of[SVG_STROKE_WIDTH].length, AXIS_DIAGONAL),
        .cap = (enum fbs_cap)style->of[SVG_STROKE_LINECAP].keyword,
        .join = (enum fbs_join)style->of[SVG_STROKE_LINEJOIN].keyword,
        .miter_limit = fbs_fmin(fbs_svg_number(style, SVG_STROKE_MITERLIMIT), FBS_MAX_COORDINATE),
        .dash_offset =
            fbs_svg_resolve(scale, style->of[SVG_STROKE_DASHOFFSET].length, AXIS_DIAGONAL)};

    if (style->of[SVG_STROKE_DASHARRAY].text)
        read_dashes(importer, style->of[SVG_STROKE_DASHARRAY].text, scale, &pen);
    return pen.width > 0 ? fbs_svg_store(importer, &pen, sizeof pen) : NULL;
}

enum part { FILL, STROKE, MARKERS, PARTS };

static void append_in_order(struct fbs_svg_importer *importer, struct fbs_svg_node *group,
                            struct fbs_svg_node *parts[PARTS], const char *at)
{
    int order[2 * PARTS], count = 0;
    unsigned named = 0;

    for (int part; at && (part = fbs_svg_take_keyword(&at, "fill stroke markers")) >= 0;
         named |= 1u << part) {
        if (named >> part & 1) {
            count = 0;
            break;
        }
        order[count++] = part;
    }
    if (at && !fbs_svg_is_end(at))
        count = 0;
    for (int part = FILL; part < PARTS; part++)
        order[count++] = part;
    for (int i = 0; i < count; i++) {
        fbs_svg_append(importer, group, parts[order[i]]);
        parts[order[i]] = NULL;
    }
}

struct fbs_svg_node *fbs_svg_paint_shape(struct fbs_svg_importer *importer,
                                         const struct fbs_svg_style *style, struct fbs_shape shape,
                                         struct fbs_bounds bounds, struct fbs_svg_node *markers)
{
    struct fbs_svg_node leaf = {
        .kind = NODE_SHAPE,
        .bounds = bounds,
        .outline =
            {shape,
             (enum fbs_rule)style->of[importer->clipping ? SVG_CLIP_RULE : SVG_FILL_RULE].keyword,
             style->of[SVG_SHAPE_RENDERING].keyword >= 2},
        .paint.color.value = FBS_WHITE};
    struct fbs_svg_node *parts[PARTS] = {[MARKERS] = markers};
    struct fbs_rect box = fbs_svg_rect_of(bounds);
    bool visible = fbs_svg_is_visible(style);

    if (importer->clipping)
        return visible ? fbs_svg_leaf(importer, leaf) : NULL;
    if (visible && fbs_svg_resolve_paint(importer, style, SVG_FILL, box, &leaf.paint))
        parts[FILL] = fbs_svg_leaf(importer, leaf);
    if (visible && fbs_svg_resolve_paint(importer, style, SVG_STROKE, box, &leaf.paint) &&
        (leaf.pen = make_pen(importer, style)))
        parts[STROKE] = fbs_svg_leaf(importer, leaf);
    if (!markers && !parts[FILL] != !parts[STROKE])
        return parts[FILL] ? parts[FILL] : parts[STROKE];

    struct fbs_svg_node *group = fbs_svg_group(importer, NULL);

    append_in_order(importer, group, parts, style->of[SVG_PAINT_ORDER].text);
    if (group)
        group->bounds = bounds;
    return group;
}

struct fbs_svg_node *fbs_svg_import_shape(struct fbs_svg_importer *importer,
                                          struct fbs_svg_element *element,
                                          const struct fbs_svg_style *style)
{
    struct fbs_shape shape;
    struct fbs_bounds bounds;

    if (!find_geometry(importer, element, fbs_svg_scale_of(importer, style), &shape, &bounds))
        return NULL;

    bool marked = shape.kind == FBS_PATH && element->tag != TAG_RECT && !importer->clipping &&
                  fbs_svg_is_visible(style);

    return fbs_svg_paint_shape(importer, style, shape, bounds,
                               marked ? fbs_svg_import_markers(importer, style, shape.path) : NULL);
}
