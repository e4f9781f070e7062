#include "svg/paints.h"

#include "svg/color.h"
#include "svg/nodes.h"

enum outcome { PAINTS, PAINTS_NOTHING, USES_FALLBACK };

/* A gradient or a pattern, as one shape uses it. */
struct server {
    struct fbs_svg_templates templates;
    const struct fbs_svg_style *style;
    struct fbs_rect box;
};

static const char *attribute(const struct server *server, enum fbs_svg_name name)
{
    return fbs_svg_template_attribute(&server->templates, name);
}

static bool is_invertible(const struct fbs_matrix *matrix)
{
    return isnormal(fbs_matrix_determinant(matrix)) && isfinite(matrix->e + matrix->f);
}

static void read_stops(struct fbs_svg_importer *importer, struct fbs_svg_element *parent,
                       struct fbs_svg_gradient *gradient)
{
    gradient->count = 0;
    for (struct fbs_svg_element *e = parent->first; e && fbs_svg_spend(importer, e->steps);
         e = e->next) {
        const struct fbs_svg_style *style =
            e->tag == TAG_STOP ? fbs_svg_style_in_place(importer, e) : NULL;
        const char *text = fbs_svg_attribute(e, SVG_OFFSET);
        size_t i = gradient->count;
        double offset = 0;

        if (!style)
            continue;
        if (i == FBS_MAX_GRADIENT_STOPS) {
            fbs_svg_skip(importer, "a gradient's stops after the %dth", FBS_MAX_GRADIENT_STOPS);
            return;
        }
        if (text && (!fbs_svg_take_fraction(&text, &offset) || !fbs_svg_is_end(text)))
            offset = 0;

        struct fbs_svg_color color = fbs_svg_resolve_color(style, &style->of[SVG_STOP_COLOR],
                                                           fbs_svg_number(style, SVG_STOP_OPACITY));

        gradient->stops[i] = (struct fbs_stop){
            fbs_clamp(offset, i ? gradient->stops[i - 1].offset : 0, 1), color.value};
        gradient->tinted[gradient->count++] = color.tinted;
    }
}

static struct fbs_point measure_point(const struct server *server, struct fbs_svg_scale scale,
                                      enum fbs_svg_name x, enum fbs_svg_name y,
                                      struct fbs_point otherwise)
{
    return (struct fbs_point){fbs_svg_measure(scale, attribute(server, x), AXIS_X, otherwise.x),
                              fbs_svg_measure(scale, attribute(server, y), AXIS_Y, otherwise.y)};
}

/* These two give the map from the gradient's unit space, which is singular if it has no extent. */
static struct fbs_matrix place_linear(const struct server *server, struct fbs_svg_scale scale)
{
    struct fbs_point from = measure_point(server, scale, SVG_X1, SVG_Y1, (struct fbs_point){0, 0});
    struct fbs_point along = fbs_subtract(
        measure_point(server, scale, SVG_X2, SVG_Y2, (struct fbs_point){scale.viewport.x, 0}),
        from);

    return (struct fbs_matrix){along.x, along.y, -along.y, along.x, from.x, from.y};
}

static struct fbs_matrix place_radial(const struct server *server, struct fbs_svg_scale scale,
                                      struct fbs_gradient_geometry *geometry)
{
    struct fbs_point center =
        measure_point(server, scale, SVG_CX, SVG_CY, fbs_scale(scale.viewport, 0.5));
    struct fbs_point focus = measure_point(server, scale, SVG_FX, SVG_FY, center);
    double half = fbs_svg_resolve(scale, (struct fbs_svg_length){50, UNIT_PERCENT}, AXIS_DIAGONAL);
    double radius =
        fbs_fmax(fbs_svg_measure(scale, attribute(server, SVG_R), AXIS_DIAGONAL, half), 0);

    geometry->radial = true;
    if (radius > 0) {
        geometry->focus = fbs_scale(fbs_subtract(focus, center), 1 / radius);
        geometry->focal_radius =
            fbs_fmax(fbs_svg_measure(scale, attribute(server, SVG_FR), AXIS_DIAGONAL, 0), 0) /
            radius;
    }
    return (struct fbs_matrix){radius, 0, 0, radius, center.x, center.y};
}

static enum outcome resolve_gradient(struct fbs_svg_importer *importer, const struct server *server,
                                     struct fbs_svg_paint *paint)
{
    bool in_box = fbs_svg_is_in_box(attribute(server, SVG_GRADIENT_UNITS), true);
    struct fbs_svg_scale scale = fbs_svg_scale_in(importer, server->style, in_box);
    struct fbs_matrix to_user = FBS_IDENTITY, to_box = fbs_svg_box_matrix(server->box);
    struct fbs_svg_gradient gradient;

    if (in_box && !is_invertible(&to_box))
        return USES_FALLBACK;
    read_stops(importer, server->templates.content, &gradient);
    gradient.geometry = (struct fbs_gradient_geometry){
        .spread = (enum fbs_spread)fbs_max(
            fbs_svg_parse_keyword(attribute(server, SVG_SPREAD_METHOD), "pad reflect repeat"), 0)};
    fbs_svg_parse_transform(attribute(server, SVG_GRADIENT_TRANSFORM), &to_user);
    if (in_box)
        to_user = fbs_matrix_chain(&to_user, &to_box);
    if (gradient.count == 0 || !is_invertible(&to_user))
        return PAINTS_NOTHING;

    struct fbs_matrix place = server->templates.at[0]->tag == TAG_LINEAR_GRADIENT
                                  ? place_linear(server, scale)
                                  : place_radial(server, scale, &gradient.geometry);
    size_t last = gradient.count - 1;

    to_user = fbs_matrix_chain(&place, &to_user);
    if (last == 0 || !is_invertible(&to_user)) {
        paint->color = (struct fbs_svg_color){
            fbs_svg_fade_color(gradient.stops[last].color, (paint->color.value >> 24) / 255.),
            gradient.tinted[last]};
        return PAINTS;
    }
    gradient.geometry.to_unit = fbs_matrix_invert(&to_user);
    if (memchr(gradient.tinted, true, gradient.count))
        paint->gradient = fbs_svg_store(importer, &gradient, sizeof gradient);
    else if (fbs_svg_check(importer, fbs_shader_create_gradient(&gradient.geometry, gradient.stops,
                                                                gradient.count, &paint->shader)))
        fbs_svg_keep(importer, &paint->shader->object,
                     gradient.count * sizeof(struct fbs_ramp_step));
    return PAINTS;
}

static struct fbs_svg_node *import_tile(struct fbs_svg_importer *importer,
                                        const struct server *server, struct fbs_point size)
{
    struct fbs_svg_element *content = server->templates.content;
    const struct fbs_svg_style *style = fbs_svg_style_in_place(importer, content);
    struct fbs_point viewport = importer->viewport;
    struct fbs_matrix matrix = FBS_IDENTITY;
    struct fbs_rect view;

    if (fbs_svg_parse_view_box(attribute(server, SVG_VIEW_BOX), &view)) {
        matrix = fbs_svg_fit(view, attribute(server, SVG_PRESERVE_ASPECT_RATIO), size);
        importer->viewport = (struct fbs_point){view.width, view.height};
    } else if (fbs_svg_is_in_box(attribute(server, SVG_PATTERN_CONTENT_UNITS), false)) {
        matrix = (struct fbs_matrix){server->box.width, 0, 0, server->box.height, 0, 0};
    }

    struct fbs_svg_node *tile = style ? importer->import_children(importer, content, style) : NULL;

    importer->viewport = viewport;
    return fbs_svg_transformed(importer, tile, matrix);
}

static enum outcome resolve_pattern(struct fbs_svg_importer *importer, const struct server *server,
                                    struct fbs_svg_paint *paint)
{
    bool in_box = fbs_svg_is_in_box(attribute(server, SVG_PATTERN_UNITS), true);
    struct fbs_svg_scale scale = fbs_svg_scale_in(importer, server->style, in_box);
    struct fbs_matrix transform = FBS_IDENTITY, to_box = fbs_svg_box_matrix(server->box);
    struct fbs_rect tile = {0};

    if (server->templates.content->active || (in_box && !is_invertible(&to_box)))
        return USES_FALLBACK;
    for (int i = server->templates.count; i-- > 0;)
        tile = fbs_svg_measure_rect(scale, server->templates.at[i], tile);
    if (!(tile.width > 0 && tile.height > 0))
        return PAINTS_NOTHING;
    if (in_box)
        tile = fbs_svg_rect_of(fbs_map_bounds(&to_box, fbs_svg_bounds_of(tile)));
    fbs_svg_parse_transform(attribute(server, SVG_PATTERN_TRANSFORM), &transform);

    struct fbs_svg_pattern pattern = {.size = {tile.width, tile.height},
                                      .to_user = fbs_svg_translation(tile.x, tile.y),
                                      .viewport = importer->viewport};

    pattern.to_user = fbs_matrix_chain(&pattern.to_user, &transform);
    pattern.content = import_tile(importer, server, pattern.size);
    pattern.next = importer->svg->patterns;
    if (!pattern.content || !is_invertible(&pattern.to_user) ||
        !isnormal(tile.width * tile.height) ||
        !(paint->pattern = fbs_svg_store(importer, &pattern, sizeof pattern)))
        return PAINTS_NOTHING;
    importer->svg->patterns = paint->pattern;
    return PAINTS;
}

/*
 * Shapes share a pattern, and so its rendered tile, unless it depends on the shape. Nor is one
 * shared that uses another, since such chains would escape the limit of nesting.
 */
static enum outcome find_pattern(struct fbs_svg_importer *importer, const struct server *server,
                                 struct fbs_svg_paint *paint)
{
    struct fbs_svg_element *element = server->templates.at[0];
    struct fbs_svg_pattern *made = element->made;
    size_t uses = ++importer->pattern_uses;
    bool is_same_for_all = !importer->context &&
                           !fbs_svg_is_in_box(attribute(server, SVG_PATTERN_UNITS), true) &&
                           !fbs_svg_is_in_box(attribute(server, SVG_PATTERN_CONTENT_UNITS), false);

    if (is_same_for_all && made && fbs_same_point(made->viewport, importer->viewport)) {
        paint->pattern = made;
        return PAINTS;
    }

    enum outcome outcome = resolve_pattern(importer, server, paint);

    if (outcome == PAINTS && is_same_for_all && importer->pattern_uses == uses)
        element->made = paint->pattern;
    return outcome;
}

static enum outcome resolve_server(struct fbs_svg_importer *importer, const char *url,
                                   struct fbs_rect box, struct fbs_svg_paint *paint)
{
    struct fbs_svg_element *element = fbs_svg_find(importer, url);

    if (!element || (element->tag != TAG_PATTERN && element->tag != TAG_LINEAR_GRADIENT &&
                     element->tag != TAG_RADIAL_GRADIENT)) {
        if (element && element->tag == TAG_UNKNOWN)
            fbs_svg_skip(importer, "<%.40s>", element->text);
        return USES_FALLBACK;
    }

    struct server server = {fbs_svg_find_templates(importer, element),
                            fbs_svg_style_in_place(importer, element), box};

    if (!server.style)
        return PAINTS_NOTHING;
    return (element->tag == TAG_PATTERN ? find_pattern : resolve_gradient)(importer, &server,
                                                                           paint);
}

static bool is_from_context(const struct fbs_svg_value *value)
{
    return value->keyword == PAINT_CONTEXT_FILL || value->keyword == PAINT_CONTEXT_STROKE;
}

bool fbs_svg_resolve_paint(struct fbs_svg_importer *importer, const struct fbs_svg_style *style,
                           enum fbs_svg_name name, struct fbs_rect box, struct fbs_svg_paint *paint)
{
    const struct fbs_svg_value *value = &style->of[name];
    double opacity =
        fbs_svg_number(style, name == SVG_FILL ? SVG_FILL_OPACITY : SVG_STROKE_OPACITY);

    for (const struct fbs_svg_context *c = importer->context; c && is_from_context(value);
         c = c->outer) {
        style = c->style;
        value = &style->of[value->keyword == PAINT_CONTEXT_FILL ? SVG_FILL : SVG_STROKE];
    }
    *paint = (struct fbs_svg_paint){.color.value = fbs_svg_fade_color(FBS_OPAQUE, opacity)};

    enum outcome outcome =
        value->text ? resolve_server(importer, value->text, box, paint) : USES_FALLBACK;

    if (outcome == PAINTS_NOTHING ||
        (outcome == USES_FALLBACK && (value->keyword == PAINT_NONE || is_from_context(value))))
        return false;
    if (outcome == USES_FALLBACK)
        paint->color = fbs_svg_resolve_color(style, value, opacity);
    return paint->color.value >> 24 != 0;
}
