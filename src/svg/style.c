#include "svg/style.h"

#include "svg/color.h"

enum grammar {
    KEYWORD,
    UNDRAWN, /* any value but its keywords asks for what is not drawn */
    COLOR,
    PAINT,
    OPACITY,
    LENGTH,
    SIZE, /* a length that is not negative */
    FONT_SIZE,
    MITER_LIMIT,
    URL,
    TRANSFORM,
    DISPLAY,
    LIST,
};

static const struct {
    enum grammar grammar;
    const char *keywords;
} properties[SVG_PROPERTY_COUNT] = {
    [SVG_BASELINE_SHIFT] = {LENGTH, "baseline sub super"},
    [SVG_CLIP_PATH] = {URL, "none"},
    [SVG_CLIP_RULE] = {KEYWORD, "nonzero evenodd"},
    [SVG_COLOR] = {COLOR, "currentcolor"},
    [SVG_COLOR_INTERPOLATION_FILTERS] = {KEYWORD, "linearrgb srgb auto"},
    [SVG_DIRECTION] = {UNDRAWN, "ltr"},
    [SVG_DISPLAY] = {DISPLAY, "inline none"},
    [SVG_DOMINANT_BASELINE] =
        {KEYWORD, "auto alphabetic middle central hanging text-before-edge text-after-edge"},
    [SVG_FILL] = {PAINT, "currentcolor none context-fill context-stroke"},
    [SVG_FILL_OPACITY] = {OPACITY, ""},
    [SVG_FILL_RULE] = {KEYWORD, "nonzero evenodd"},
    [SVG_FILTER] = {LIST, "none"},
    [SVG_FLOOD_COLOR] = {COLOR, "currentcolor"},
    [SVG_FLOOD_OPACITY] = {OPACITY, ""},
    [SVG_FONT_SIZE] = {FONT_SIZE, ""},
    [SVG_IMAGE_RENDERING] = {KEYWORD,
                             "auto optimizequality smooth optimizespeed pixelated crisp-edges"},
    [SVG_LETTER_SPACING] = {LENGTH, "normal"},
    [SVG_MARKER_END] = {URL, "none"},
    [SVG_MARKER_MID] = {URL, "none"},
    [SVG_MARKER_START] = {URL, "none"},
    [SVG_MASK] = {URL, "none"},
    [SVG_MASK_TYPE] = {KEYWORD, "luminance alpha"},
    [SVG_MIX_BLEND_MODE] = {UNDRAWN, "normal"},
    [SVG_OPACITY] = {OPACITY, ""},
    [SVG_OVERFLOW] = {KEYWORD, "visible auto hidden scroll clip"},
    [SVG_PAINT_ORDER] = {LIST, "normal"},
    [SVG_SHAPE_RENDERING] = {KEYWORD, "auto geometricprecision optimizespeed crispedges"},
    [SVG_STOP_COLOR] = {COLOR, "currentcolor"},
    [SVG_STOP_OPACITY] = {OPACITY, ""},
    [SVG_STROKE] = {PAINT, "currentcolor none context-fill context-stroke"},
    [SVG_STROKE_DASHARRAY] = {LIST, "none"},
    [SVG_STROKE_DASHOFFSET] = {LENGTH, ""},
    [SVG_STROKE_LINECAP] = {KEYWORD, "butt round square"},
    [SVG_STROKE_LINEJOIN] = {KEYWORD, "miter round bevel"},
    [SVG_STROKE_MITERLIMIT] = {MITER_LIMIT, ""},
    [SVG_STROKE_OPACITY] = {OPACITY, ""},
    [SVG_STROKE_WIDTH] = {SIZE, ""},
    [SVG_TEXT_ANCHOR] = {KEYWORD, "start middle end"},
    [SVG_TEXT_DECORATION] = {UNDRAWN, "none"},
    [SVG_TRANSFORM] = {TRANSFORM, "none"},
    [SVG_TRANSFORM_BOX] = {KEYWORD, "view-box fill-box"},
    [SVG_TRANSFORM_ORIGIN] = {LIST, ""},
    [SVG_VECTOR_EFFECT] = {UNDRAWN, "none"},
    [SVG_VISIBILITY] = {KEYWORD, "visible hidden collapse"},
    [SVG_WORD_SPACING] = {LENGTH, "normal"},
    [SVG_WRITING_MODE] = {UNDRAWN, "lr lr-tb rl rl-tb horizontal-tb"},
};

static const struct fbs_svg_style initial = {{
    [SVG_COLOR] = {.keyword = PAINT_TINT},
    [SVG_FILL] = {.keyword = PAINT_TINT},
    [SVG_FILL_OPACITY] = {.length.number = 1},
    [SVG_FLOOD_COLOR] = {.keyword = PAINT_COLOR, .color = FBS_OPAQUE},
    [SVG_FLOOD_OPACITY] = {.length.number = 1},
    [SVG_FONT_SIZE] = {.length.number = 16},
    [SVG_OPACITY] = {.length.number = 1},
    [SVG_STOP_COLOR] = {.keyword = PAINT_COLOR, .color = FBS_OPAQUE},
    [SVG_STOP_OPACITY] = {.length.number = 1},
    [SVG_STROKE] = {.keyword = PAINT_NONE},
    [SVG_STROKE_MITERLIMIT] = {.length.number = 4},
    [SVG_STROKE_OPACITY] = {.length.number = 1},
    [SVG_STROKE_WIDTH] = {.length.number = 1},
}};

static bool parse_color(const char *text, struct fbs_svg_value *value)
{
    value->keyword = PAINT_COLOR;
    if (!fbs_svg_take_color(&text, &value->color))
        return false;
    /* SVG 1.1 lets a colour in a profile follow the one in sRGB. */
    text = fbs_svg_skip_blanks(text);
    return !*text || fbs_svg_take(&text, "icc-color(");
}

/* After a url(), the colour or the keyword is the fallback. */
static bool parse_paint(const char *text, struct fbs_svg_value *value)
{
    const char *rest = text;

    if (!fbs_svg_take_url(&rest))
        return parse_color(text, value);
    value->text = text;
    value->keyword =
        fbs_svg_is_end(rest) ? PAINT_NONE : fbs_svg_parse_keyword(rest, "currentcolor none");
    return value->keyword >= 0 || parse_color(rest, value);
}

static bool parse_font_size(const char *text, double inherited, struct fbs_svg_length *size)
{
    const double sizes[] = {9, 10, 13, 16, 18, 24, 32, inherited / 1.2, inherited * 1.2};
    int index = fbs_svg_parse_keyword(
        text, "xx-small x-small small medium large x-large xx-large smaller larger");

    if (index >= 0)
        size->number = sizes[index];
    else if (!fbs_svg_parse_length(text, size))
        return false;
    if (size->unit != UNIT_USER)
        size->number *= size->unit == UNIT_EM ? inherited : inherited / 100;
    size->unit = UNIT_USER;
    return size->number >= 0;
}

static bool parse_value(enum grammar grammar, const char *text, const struct fbs_svg_style *parent,
                        struct fbs_svg_value *value)
{
    double *number = &value->length.number;

    switch (grammar) {
    case COLOR:
        return parse_color(text, value);
    case PAINT:
        return parse_paint(text, value);
    case OPACITY:
        if (!fbs_svg_take_fraction(&text, number))
            return false;
        *number = fbs_clamp(*number, 0, 1);
        return fbs_svg_is_end(text);
    case LENGTH:
    case SIZE:
        return fbs_svg_parse_length(text, &value->length) && (grammar == LENGTH || *number >= 0);
    case FONT_SIZE:
        return parse_font_size(text, fbs_svg_number(parent, SVG_FONT_SIZE), &value->length);
    case MITER_LIMIT:
        return fbs_svg_parse_numbers(text, number, 1) == 1 && *number >= 1;
    case URL:
        value->text = text;
        return fbs_svg_take_url(&text) && fbs_svg_is_end(text);
    case TRANSFORM:
        value->text = text;
        return fbs_svg_parse_transform(text, &(struct fbs_matrix){0});
    case LIST:
    case UNDRAWN:
        value->text = text;
        return !fbs_svg_is_end(text);
    default:
        return grammar == DISPLAY;
    }
}

/* A wrong value leaves the property as it was, so that an earlier declaration counts. */
static void apply(struct fbs_svg_importer *importer, struct fbs_svg_style *style,
                  const struct fbs_svg_style *parent, enum fbs_svg_name name, const char *text)
{
    enum { INHERIT, INITIAL, UNSET };
    struct fbs_svg_value value = {.keyword =
                                      fbs_svg_parse_keyword(text, properties[name].keywords)};
    int wide = value.keyword < 0 ? fbs_svg_parse_keyword(text, "inherit initial unset") : -1;

    if (name == SVG_COLOR && value.keyword == PAINT_CURRENT_COLOR)
        wide = INHERIT;
    if (wide >= 0) {
        value =
            (wide == INHERIT || (wide == UNSET && name < SVG_INHERITED_COUNT) ? parent : &initial)
                ->of[name];
    } else if (value.keyword < 0) {
        value.keyword = 0;
        if (!parse_value(properties[name].grammar, text, parent, &value)) {
            if (strchr(text, '(') && name != SVG_TRANSFORM)
                fbs_svg_skip(importer, "%s: %.40s", fbs_svg_spell(name), fbs_svg_skip_blanks(text));
            return;
        }
    }
    style->of[name] = value;
}

bool fbs_svg_compute_style(struct fbs_svg_importer *importer, const struct fbs_svg_element *element,
                           const struct fbs_svg_style *parent, struct fbs_svg_style *style)
{
    parent = parent ? parent : &initial;
    *style = initial;
    memcpy(style->of, parent->of, SVG_INHERITED_COUNT * sizeof *style->of);
    if (element->tag == TAG_SYMBOL || element->tag == TAG_MARKER || element->tag == TAG_IMAGE ||
        (element->tag == TAG_SVG && element->parent))
        style->of[SVG_OVERFLOW].keyword = FBS_SVG_OVERFLOW_HIDDEN;
    if (!fbs_svg_spend(importer, element->steps))
        return false;
    for (size_t i = 0; i < element->attribute_count; i++)
        if (element->attributes[i].name < SVG_PROPERTY_COUNT)
            apply(importer, style, parent, element->attributes[i].name,
                  element->attributes[i].value);
    for (int important = 0; important < 2; important++)
        for (const struct fbs_svg_match *match = element->matches; match; match = match->next)
            for (const struct fbs_svg_declaration *d = match->declarations; d; d = d->next)
                if (d->important == important)
                    apply(importer, style, parent, d->name, d->value);
    for (enum fbs_svg_name name = 0; name < SVG_PROPERTY_COUNT; name++) {
        struct fbs_svg_value *value = &style->of[name];

        if (value->length.unit == UNIT_EM)
            value->length = (struct fbs_svg_length){
                value->length.number * fbs_svg_number(style, SVG_FONT_SIZE), UNIT_USER};
        if (value->text && properties[name].grammar == UNDRAWN && fbs_svg_is_displayed(style))
            fbs_svg_skip(importer, "%s", fbs_svg_spell(name));
        /* What is inherited is read again by each element that uses it. */
        if (value->text)
            fbs_svg_spend(importer, strlen(value->text));
    }
    return importer->status == FBS_OK;
}

const struct fbs_svg_style *fbs_svg_style_in_place(struct fbs_svg_importer *importer,
                                                   struct fbs_svg_element *element)
{
    if (element->style)
        return element->style;

    const struct fbs_svg_style *parent =
        element->parent ? fbs_svg_style_in_place(importer, element->parent) : NULL;
    struct fbs_svg_style *style = fbs_svg_scratch(importer, sizeof *style);

    if (style && fbs_svg_compute_style(importer, element, parent, style))
        element->style = style;
    return element->style;
}

struct fbs_svg_color fbs_svg_resolve_color(const struct fbs_svg_style *style,
                                           const struct fbs_svg_value *value, double opacity)
{
    if (value->keyword == PAINT_CURRENT_COLOR)
        value = &style->of[SVG_COLOR];

    bool tinted = value->keyword == PAINT_TINT;

    return (struct fbs_svg_color){fbs_svg_fade_color(tinted ? FBS_OPAQUE : value->color, opacity),
                                  tinted};
}

double fbs_svg_resolve(struct fbs_svg_scale scale, struct fbs_svg_length length,
                       enum fbs_svg_axis axis)
{
    struct fbs_point size = scale.viewport;

    if (length.unit != UNIT_PERCENT)
        return length.unit == UNIT_EM ? length.number * scale.em : length.number;
    return length.number *
           (axis == AXIS_X   ? size.x
            : axis == AXIS_Y ? size.y
                             : sqrt(fbs_dot(size, size) / 2)) /
           100;
}

double fbs_svg_measure(struct fbs_svg_scale scale, const char *text, enum fbs_svg_axis axis,
                       double otherwise)
{
    struct fbs_svg_length length;

    return fbs_svg_parse_length(text, &length) ? fbs_svg_resolve(scale, length, axis) : otherwise;
}

struct fbs_rect fbs_svg_measure_rect(struct fbs_svg_scale scale,
                                     const struct fbs_svg_element *element,
                                     struct fbs_rect otherwise)
{
    return (struct fbs_rect){
        fbs_svg_measure(scale, fbs_svg_attribute(element, SVG_X), AXIS_X, otherwise.x),
        fbs_svg_measure(scale, fbs_svg_attribute(element, SVG_Y), AXIS_Y, otherwise.y),
        fbs_svg_measure(scale, fbs_svg_attribute(element, SVG_WIDTH), AXIS_X, otherwise.width),
        fbs_svg_measure(scale, fbs_svg_attribute(element, SVG_HEIGHT), AXIS_Y, otherwise.height),
        0};
}

bool fbs_svg_is_in_box(const char *units, bool by_default)
{
    int index = fbs_svg_parse_keyword(units, "userspaceonuse objectboundingbox");

    return index < 0 ? by_default : index == 1;
}

struct fbs_rect fbs_svg_measure_region(const struct fbs_svg_importer *importer,
                                       const struct fbs_svg_templates *templates,
                                       const struct fbs_svg_style *style, enum fbs_svg_name units,
                                       struct fbs_rect box)
{
    bool in_box = fbs_svg_is_in_box(fbs_svg_template_attribute(templates, units), true);
    struct fbs_svg_scale scale = fbs_svg_scale_in(importer, style, in_box);
    struct fbs_point size = scale.viewport;
    struct fbs_rect r = {-size.x / 10, -size.y / 10, size.x * 1.2, size.y * 1.2, 0};

    for (int i = templates->count; i-- > 0;)
        r = fbs_svg_measure_rect(scale, templates->at[i], r);
    return in_box ? (struct fbs_rect){box.x + r.x * box.width, box.y + r.y * box.height,
                                      r.width * box.width, r.height * box.height, 0}
                  : r;
}

static struct fbs_point find_origin(const char *text, struct fbs_svg_scale scale)
{
    enum { LEFT, RIGHT, TOP, BOTTOM, CENTER };
    struct fbs_svg_length parts[2] = {{50, UNIT_PERCENT}, {50, UNIT_PERCENT}};
    bool swapped = false;

    for (int i = 0; i < 2 && !(i == 1 && fbs_svg_is_end(text)); i++) {
        int word = fbs_svg_take_keyword(&text, "left right top bottom center");

        if (word < 0 && !fbs_svg_take_length(&text, &parts[i]))
            return (struct fbs_point){0, 0};
        if (word >= 0 && word != CENTER) {
            parts[i].number = word == RIGHT || word == BOTTOM ? 100 : 0;
            swapped |= (word >= TOP) == (i == 0);
        }
    }
    return (struct fbs_point){fbs_svg_resolve(scale, parts[swapped], AXIS_X),
                              fbs_svg_resolve(scale, parts[!swapped], AXIS_Y)};
}

struct fbs_matrix fbs_svg_transform_of(const struct fbs_svg_importer *importer,
                                       const struct fbs_svg_style *style, struct fbs_rect box)
{
    struct fbs_svg_scale scale = fbs_svg_scale_of(importer, style);
    struct fbs_matrix matrix = FBS_IDENTITY;
    struct fbs_point origin = {0, 0};

    if (!fbs_svg_parse_transform(style->of[SVG_TRANSFORM].text, &matrix))
        return matrix;
    if (style->of[SVG_TRANSFORM_BOX].keyword) {
        origin = (struct fbs_point){box.x, box.y};
        scale.viewport = (struct fbs_point){box.width, box.height};
    }
    if (style->of[SVG_TRANSFORM_ORIGIN].text)
        origin = fbs_add(origin, find_origin(style->of[SVG_TRANSFORM_ORIGIN].text, scale));

    struct fbs_point shift = fbs_subtract(origin, fbs_map_vector(&matrix, origin));

    matrix.e += shift.x;
    matrix.f += shift.y;
    return matrix;
}
