#include "svg/filters.h"

#include "svg/color.h"
#include "svg/nodes.h"

struct result {
    const char *name; /* or NULL */
    struct fbs_svg_node *node;
    struct fbs_rect region;
    bool is_flood; /* it is `color` all over its region */
    struct fbs_svg_color color;
    const struct result *earlier;
};

struct chain {
    struct fbs_svg_importer *importer;
    struct result source;
    const struct result *latest;
    struct fbs_matrix to_user; /* from the units of primitives */
    bool in_box;
    bool undrawn; /* a primitive asks for what cannot be done */

    /* Of the primitive at hand. */
    const struct fbs_svg_element *element;
    const struct fbs_svg_style *style;
    struct fbs_bounds input_regions;
};

static const struct fbs_svg_color black = {FBS_OPAQUE, false};

static struct fbs_svg_node *cast_shadow(struct fbs_svg_importer *importer,
                                        struct fbs_svg_node *node, struct fbs_svg_color color,
                                        struct fbs_layer_style style)
{
    style.shadow_color = color.value;
    node = fbs_svg_layered(importer, node, style);
    if (node)
        node->group.tinted_shadow = color.tinted;
    return node;
}

/* The node's alpha, in one colour. */
static struct fbs_svg_node *recolor(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                    struct fbs_svg_color color)
{
    return cast_shadow(importer, node, color, (struct fbs_layer_style){.shadow_only = true});
}

static struct fbs_svg_node *blur(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                 struct fbs_point sigma)
{
    if (sigma.x < 0 || sigma.y < 0 || (sigma.x == 0 && sigma.y == 0))
        return node;
    return fbs_svg_layered(importer, node, (struct fbs_layer_style){.blur = sigma});
}

static struct fbs_svg_node *scale_alpha(struct fbs_svg_importer *importer,
                                        struct fbs_svg_node *node, double factor)
{
    return factor > 1 ? fbs_svg_layered(importer, node,
                                        (struct fbs_layer_style){.alpha_boost = factor - 1})
                      : fbs_svg_faded(importer, node, fbs_fmax(factor, 0));
}

static struct fbs_svg_node *stack(struct fbs_svg_importer *importer, struct fbs_svg_node *under,
                                  struct fbs_svg_node *over)
{
    struct fbs_svg_node *group = fbs_svg_group(importer, under);

    fbs_svg_append(importer, group, over);
    return group;
}

static struct fbs_svg_node *drop_shadow(struct fbs_svg_importer *importer,
                                        struct fbs_svg_node *node, struct fbs_svg_color color,
                                        struct fbs_point offset, struct fbs_point sigma)
{
    struct fbs_svg_node *moved = fbs_svg_transformed(importer, fbs_svg_share(importer, node),
                                                     fbs_svg_translation(offset.x, offset.y));
    struct fbs_layer_style style = {.shadow_only = true,
                                    .shadow_blur = {fbs_fmax(sigma.x, 0), fbs_fmax(sigma.y, 0)}};

    return stack(importer, cast_shadow(importer, moved, color, style), node);
}

/* The caller owns the result's node. */
static struct result read_input(struct chain *chain, const struct fbs_svg_element *element,
                                enum fbs_svg_name attribute)
{
    enum { GRAPHIC, ALPHA };
    const char *name = fbs_svg_attribute(element, attribute);
    int word = fbs_svg_parse_keyword(
        name, "sourcegraphic sourcealpha backgroundimage backgroundalpha fillpaint strokepaint");
    const struct result *found = word >= 0 ? &chain->source : chain->latest;

    while (name && word < 0 && found != &chain->source &&
           fbs_svg_spend(chain->importer, strlen(name) + 1) &&
           !(found->name && strcmp(found->name, name) == 0))
        found = found->earlier;

    struct result input = word < 0 && found == &chain->source ? *chain->latest : *found;

    input.node = fbs_svg_share(chain->importer, input.node);
    if (word == ALPHA)
        input.node = recolor(chain->importer, input.node, black);
    if (word > ALPHA) {
        fbs_svg_skip(chain->importer, "a filter with %.20s", name);
        chain->undrawn = true;
    }
    chain->input_regions =
        fbs_svg_join_bounds(chain->input_regions, fbs_svg_bounds_of(input.region));
    return input;
}

static struct fbs_svg_node *take_input(struct chain *chain)
{
    return read_input(chain, chain->element, SVG_IN).node;
}

static struct fbs_svg_node *refuse(struct chain *chain)
{
    fbs_svg_skip(chain->importer, "a filter with %s<%.30s>",
                 chain->element->tag == TAG_UNKNOWN ? "" : "such an ", chain->element->text);
    chain->undrawn = true;
    return NULL;
}

static double read_number(const struct fbs_svg_element *element, enum fbs_svg_name name,
                          double otherwise)
{
    double number;

    return fbs_svg_parse_numbers(fbs_svg_attribute(element, name), &number, 1) == 1 ? number
                                                                                    : otherwise;
}

static struct fbs_point read_offset(const struct chain *chain, double otherwise)
{
    return fbs_map_vector(&chain->to_user,
                          (struct fbs_point){read_number(chain->element, SVG_DX, otherwise),
                                             read_number(chain->element, SVG_DY, otherwise)});
}

static struct fbs_point read_deviation(const struct chain *chain, double otherwise)
{
    double n[2];
    int count = fbs_svg_parse_numbers(fbs_svg_attribute(chain->element, SVG_STD_DEVIATION), n, 2);

    return fbs_map_vector(&chain->to_user, count > 0 ? (struct fbs_point){n[0], n[count - 1]}
                                                     : (struct fbs_point){otherwise, otherwise});
}

static struct fbs_svg_color read_flood_color(const struct chain *chain)
{
    return fbs_svg_resolve_color(chain->style, &chain->style->of[SVG_FLOOD_COLOR],
                                 fbs_svg_number(chain->style, SVG_FLOOD_OPACITY));
}

/* The power is 5/12, which is a cube root times its own fourth root. */
static double linear_to_srgb(double value)
{
    double root = 1;

    if (value <= 0.0031308)
        return 12.92 * value;
    value = fbs_fmin(value, 1);
    for (int i = 0; i < 12; i++)
        root = (2 * root + value / (root * root)) / 3;
    return 1.055 * root * sqrt(sqrt(root)) - 0.055;
}

/* It may scale the alpha, and may replace the colour with a constant. */
static struct fbs_svg_node *color_matrix(struct chain *chain)
{
    enum { ROW = 5, ALPHA_ROW = 3 * ROW, ALPHA_GAIN = ALPHA_ROW + 3, SIZE = 4 * ROW };
    struct fbs_svg_node *node = take_input(chain);
    double m[SIZE], rgb[3];
    bool keeps_color = true, sets_color = true;

    if (fbs_svg_parse_keyword(fbs_svg_attribute(chain->element, SVG_TYPE),
                              "saturate huerotate luminancetoalpha") >= 0)
        return refuse(chain);
    if (fbs_svg_parse_numbers(fbs_svg_attribute(chain->element, SVG_VALUES), m, SIZE) != SIZE)
        return node;
    for (int i = 0; i < SIZE; i++) {
        if (i >= ALPHA_ROW && i != ALPHA_GAIN && m[i] != 0)
            return refuse(chain);
        keeps_color &= i >= ALPHA_ROW || m[i] == (i % (ROW + 1) == 0);
        sets_color &= i >= ALPHA_ROW || i % ROW == ROW - 1 || m[i] == 0;
    }
    if (!keeps_color && !sets_color)
        return refuse(chain);
    for (int i = 0; i < 3; i++) {
        double value = m[i * ROW + ROW - 1];

        rgb[i] = chain->style->of[SVG_COLOR_INTERPOLATION_FILTERS].keyword == 0
                     ? linear_to_srgb(value)
                     : value;
    }
    if (sets_color)
        node = recolor(chain->importer, node,
                       (struct fbs_svg_color){fbs_svg_color_of(rgb[0], rgb[1], rgb[2], 1), false});
    return scale_alpha(chain->importer, node, m[ALPHA_GAIN]);
}

/* It may scale the alpha. */
static struct fbs_svg_node *component_transfer(struct chain *chain)
{
    double slope = 1;

    for (const struct fbs_svg_element *e = chain->element->first;
         e && fbs_svg_spend(chain->importer, e->steps); e = e->next) {
        int type =
            fbs_svg_parse_keyword(fbs_svg_attribute(e, SVG_TYPE), "linear table discrete gamma");

        if (type > 0 ||
            (type == 0 && (e->tag != TAG_FE_FUNC_A || read_number(e, SVG_INTERCEPT, 0) != 0)))
            return refuse(chain);
        if (type == 0)
            slope = read_number(e, SVG_SLOPE, 1);
    }
    return scale_alpha(chain->importer, take_input(chain), slope);
}

/* The part of `node` that is outside `hole`. */
static struct fbs_svg_node *cut_out(struct chain *chain, struct fbs_svg_node *node,
                                    struct fbs_svg_node *hole)
{
    struct fbs_svg_importer *importer = chain->importer;
    struct fbs_svg_node *white = fbs_svg_filled_rect(importer, chain->source.region,
                                                     (struct fbs_svg_color){FBS_WHITE, false});

    return fbs_svg_masked(importer, node, stack(importer, white, recolor(importer, hole, black)),
                          FBS_LAYER_LUMINANCE_MASK);
}

static struct fbs_svg_node *composite(struct chain *chain)
{
    enum { IN, OUT, ARITHMETIC };
    const struct fbs_svg_element *e = chain->element;
    struct result first = read_input(chain, e, SVG_IN), second = read_input(chain, e, SVG_IN2);
    int operation = fbs_svg_parse_keyword(fbs_svg_attribute(e, SVG_OPERATOR),
                                          "in out arithmetic atop xor lighter");

    if (operation < 0)
        return stack(chain->importer, second.node, first.node);
    if (operation == IN && first.is_flood)
        return fbs_svg_cropped(chain->importer, recolor(chain->importer, second.node, first.color),
                               first.region, true);
    if (operation == IN)
        return fbs_svg_masked(chain->importer, first.node, second.node, FBS_LAYER_ALPHA_MASK);
    if (operation == OUT)
        return cut_out(chain, first.node, second.node);
    /* Figma and Sketch make an inner shadow by subtracting from a solid shape, which is this. */
    if (operation == ARITHMETIC && read_number(e, SVG_K1, 0) == 0 &&
        read_number(e, SVG_K2, 0) == -1 && read_number(e, SVG_K3, 0) == 1 &&
        read_number(e, SVG_K4, 0) == 0)
        return cut_out(chain, second.node, first.node);
    return refuse(chain);
}

static struct fbs_svg_node *blend(struct chain *chain)
{
    const char *mode = fbs_svg_attribute(chain->element, SVG_MODE);
    struct fbs_svg_node *over = take_input(chain);

    if (mode && strcmp(mode, "normal") != 0)
        fbs_svg_skip(chain->importer, "the blend mode %.20s", mode);
    return stack(chain->importer, read_input(chain, chain->element, SVG_IN2).node, over);
}

static struct fbs_svg_node *merge(struct chain *chain)
{
    struct fbs_svg_node *group = fbs_svg_group(chain->importer, NULL);

    for (const struct fbs_svg_element *e = chain->element->first;
         e && fbs_svg_spend(chain->importer, e->steps); e = e->next)
        if (e->tag == TAG_FE_MERGE_NODE)
            fbs_svg_append(chain->importer, group, read_input(chain, e, SVG_IN).node);
    return group;
}

static struct fbs_svg_node *run_primitive(struct chain *chain)
{
    struct fbs_point offset = read_offset(chain, chain->element->tag == TAG_FE_DROP_SHADOW ? 2 : 0);

    switch (chain->element->tag) {
    case TAG_FE_BLEND:
        return blend(chain);
    case TAG_FE_COLOR_MATRIX:
        return color_matrix(chain);
    case TAG_FE_COMPONENT_TRANSFER:
        return component_transfer(chain);
    case TAG_FE_COMPOSITE:
        return composite(chain);
    case TAG_FE_DROP_SHADOW:
        return drop_shadow(chain->importer, take_input(chain), read_flood_color(chain), offset,
                           read_deviation(chain, 2));
    case TAG_FE_FLOOD:
        return NULL; /* it is filled once its region is known */
    case TAG_FE_GAUSSIAN_BLUR:
        return blur(chain->importer, take_input(chain), read_deviation(chain, 0));
    case TAG_FE_MERGE:
        return merge(chain);
    case TAG_FE_OFFSET:
        return fbs_svg_transformed(chain->importer, take_input(chain),
                                   fbs_svg_translation(offset.x, offset.y));
    default:
        return refuse(chain);
    }
}

/* By default it is the union of the inputs' regions, and it never leaves the filter's. */
static struct fbs_rect find_subregion(const struct chain *chain)
{
    struct fbs_bounds whole = fbs_svg_bounds_of(chain->source.region);
    struct fbs_bounds b =
        chain->input_regions.x0 <= chain->input_regions.x1 ? chain->input_regions : whole;
    struct fbs_matrix from_user = fbs_matrix_invert(&chain->to_user);
    struct fbs_rect r =
        fbs_svg_measure_rect(fbs_svg_scale_in(chain->importer, chain->style, chain->in_box),
                             chain->element, fbs_svg_rect_of(fbs_map_bounds(&from_user, b)));

    if (!(r.width > 0 && r.height > 0))
        return (struct fbs_rect){0};
    b = fbs_map_bounds(&chain->to_user, fbs_svg_bounds_of(r));
    return fbs_svg_rect_of((struct fbs_bounds){fbs_fmax(b.x0, whole.x0), fbs_fmax(b.y0, whole.y0),
                                               fbs_fmin(b.x1, whole.x1), fbs_fmin(b.y1, whole.y1)});
}

static void add_result(struct chain *chain, struct fbs_svg_element *element)
{
    struct result *result = fbs_svg_scratch(chain->importer, sizeof *result);

    chain->element = element;
    chain->style = fbs_svg_style_in_place(chain->importer, element);
    chain->input_regions = FBS_SVG_NO_BOUNDS;
    if (!result || !chain->style)
        return;
    result->name = fbs_svg_attribute(element, SVG_RESULT);
    result->node = run_primitive(chain);
    result->region = find_subregion(chain);
    result->is_flood = element->tag == TAG_FE_FLOOD;
    result->color = read_flood_color(chain);
    if (result->is_flood && result->color.value >> 24)
        result->node = fbs_svg_filled_rect(chain->importer, result->region, result->color);
    result->node = fbs_svg_cropped(chain->importer, result->node, result->region, true);
    result->earlier = chain->latest;
    chain->latest = result;
}

static struct fbs_svg_node *apply_filter(struct fbs_svg_importer *importer,
                                         struct fbs_svg_node *node, struct fbs_svg_element *filter,
                                         struct fbs_rect box)
{
    const struct fbs_svg_style *style = fbs_svg_style_in_place(importer, filter);
    struct fbs_svg_templates templates = fbs_svg_find_templates(importer, filter);
    struct chain chain = {.importer = importer, .latest = &chain.source};

    chain.in_box =
        fbs_svg_is_in_box(fbs_svg_template_attribute(&templates, SVG_PRIMITIVE_UNITS), false);
    chain.to_user = chain.in_box ? fbs_svg_box_matrix(box) : FBS_IDENTITY;
    if (!style || !isnormal(fbs_matrix_determinant(&chain.to_user)))
        return NULL;
    chain.source.region =
        fbs_svg_measure_region(importer, &templates, style, SVG_FILTER_UNITS, box);
    chain.source.node =
        fbs_svg_cropped(importer, fbs_svg_share(importer, node), chain.source.region, true);
    for (struct fbs_svg_element *e = templates.content->first;
         e && !chain.undrawn && fbs_svg_spend(importer, e->steps); e = e->next)
        if (e->tag < TAG_FOREIGN && strncmp(e->text, "fe", 2) == 0)
            add_result(&chain, e);
    return chain.undrawn ? node : chain.latest == &chain.source ? NULL : chain.latest->node;
}

/* Reads up to `most` lengths and one colour, in either order, and the closing bracket. */
static int take_arguments(const char **at, struct fbs_svg_scale scale, double *lengths, int most,
                          struct fbs_svg_value *color)
{
    struct fbs_svg_length length;
    int count = 0;

    for (int round = 0; round < 2; round++) {
        if (fbs_svg_take_color(at, &color->color))
            color->keyword = PAINT_COLOR;
        fbs_svg_take_keyword(at, "currentcolor");
        while (round == 0 && count < most && fbs_svg_take_length(at, &length)) {
            if (length.unit == UNIT_PERCENT)
                return -1;
            lengths[count++] = fbs_svg_resolve(scale, length, AXIS_X);
        }
    }
    *at = fbs_svg_skip_blanks(*at);
    return fbs_svg_take(at, ")") ? count : -1;
}

/* Applies the function at `*at`, or returns false. */
static bool apply_function(struct fbs_svg_importer *importer, const char **at,
                           const struct fbs_svg_style *style, struct fbs_rect box,
                           struct fbs_svg_node **node)
{
    struct fbs_svg_scale scale = fbs_svg_scale_of(importer, style);
    struct fbs_svg_value color = {.keyword = PAINT_CURRENT_COLOR};
    const char *url = *at;
    double n[3] = {0};

    if (fbs_svg_take_url(at)) {
        struct fbs_svg_element *filter = fbs_svg_find(importer, url);

        if (filter && filter->tag == TAG_FILTER)
            *node = apply_filter(importer, *node, filter, box);
    } else if (fbs_svg_take(at, "blur(")) {
        if (take_arguments(at, scale, n, 1, &color) < 0)
            return false;
        *node = blur(importer, *node, (struct fbs_point){n[0], n[0]});
    } else {
        if (!fbs_svg_take(at, "drop-shadow(") || take_arguments(at, scale, n, 3, &color) < 2 ||
            n[2] < 0)
            return false;
        *node = drop_shadow(importer, *node, fbs_svg_resolve_color(style, &color, 1),
                            (struct fbs_point){n[0], n[1]}, (struct fbs_point){n[2], n[2]});
    }
    return true;
}

struct fbs_svg_node *fbs_svg_apply_filters(struct fbs_svg_importer *importer,
                                           struct fbs_svg_node *node,
                                           const struct fbs_svg_style *style, struct fbs_rect box)
{
    const char *at = style->of[SVG_FILTER].text;
    struct fbs_svg_node *filtered = at ? fbs_svg_share(importer, node) : node;

    while (at && *(at = fbs_svg_skip_blanks(at))) {
        const char *start = at;

        if (!apply_function(importer, &at, style, box, &filtered)) {
            fbs_svg_skip(importer, "filter: %.40s", start);
            return node;
        }
    }
    return filtered;
}
