#include "svg/structure.h"

#include "svg/filters.h"
#include "svg/image.h"
#include "svg/masking.h"
#include "svg/nodes.h"
#include "svg/shapes.h"
#include "svg/text.h"

/* The size of a picture that gives no clue to one, as in CSS. */
#define DEFAULT_SIZE ((struct fbs_point){300, 150})

static struct fbs_svg_node *import_element(struct fbs_svg_importer *importer,
                                           struct fbs_svg_element *element,
                                           const struct fbs_svg_style *inherited,
                                           const struct fbs_svg_element *use);

/* The language is always English, so that a picture is the same everywhere. */
static bool passes_conditions(const struct fbs_svg_element *element)
{
    const char *at = fbs_svg_attribute(element, SVG_SYSTEM_LANGUAGE);

    if (fbs_svg_attribute(element, SVG_REQUIRED_EXTENSIONS))
        return false;
    if (!at)
        return true;
    do {
        at = fbs_svg_skip_blanks(at);
        if (fbs_svg_take(&at, "en") && strchr("-, ", *at))
            return true;
        at += strcspn(at, ",");
    } while (*at++);
    return false;
}

static bool is_shape(enum fbs_svg_tag tag)
{
    return tag == TAG_PATH || tag == TAG_RECT || tag == TAG_CIRCLE || tag == TAG_ELLIPSE ||
           tag == TAG_LINE || tag == TAG_POLYGON || tag == TAG_POLYLINE;
}

static bool is_drawn(const struct fbs_svg_importer *importer, enum fbs_svg_tag tag)
{
    if (is_shape(tag) || tag == TAG_TEXT || tag == TAG_USE)
        return true;
    return !importer->clipping && (tag == TAG_G || tag == TAG_A || tag == TAG_SVG ||
                                   tag == TAG_SWITCH || tag == TAG_IMAGE);
}

static struct fbs_svg_node *import_content(struct fbs_svg_importer *importer,
                                           struct fbs_svg_element *parent,
                                           const struct fbs_svg_style *style)
{
    struct fbs_svg_node *group = fbs_svg_group(importer, NULL);

    for (struct fbs_svg_element *e = parent->first; e && fbs_svg_spend(importer, e->steps);
         e = e->next) {
        fbs_svg_append(importer, group, import_element(importer, e, style, NULL));
        if (parent->tag == TAG_SWITCH && is_drawn(importer, e->tag) && passes_conditions(e))
            break;
    }
    return fbs_svg_simplify(group);
}

struct fbs_svg_node *fbs_svg_import_children(struct fbs_svg_importer *importer,
                                             struct fbs_svg_element *parent,
                                             const struct fbs_svg_style *style)
{
    if (parent->active)
        return NULL;
    parent->active = true;

    struct fbs_svg_node *node = import_content(importer, parent, style);

    parent->active = false;
    return node;
}

/* The content of an <svg> or a <symbol>, fitted to a viewport of `size` at the origin. */
static struct fbs_svg_node *fill_viewport(struct fbs_svg_importer *importer,
                                          struct fbs_svg_element *element,
                                          const struct fbs_svg_style *style, struct fbs_point size)
{
    struct fbs_point outer = importer->viewport;
    struct fbs_rect view = {0, 0, size.x, size.y, 0};

    fbs_svg_parse_view_box(fbs_svg_attribute(element, SVG_VIEW_BOX), &view);
    if (!(size.x > 0 && size.y > 0 && view.width > 0 && view.height > 0))
        return NULL;
    importer->viewport = (struct fbs_point){view.width, view.height};

    struct fbs_svg_node *node = import_content(importer, element, style);

    importer->viewport = outer;
    return fbs_svg_transformed(
        importer, node,
        fbs_svg_fit(view, fbs_svg_attribute(element, SVG_PRESERVE_ASPECT_RATIO), size));
}

static struct fbs_svg_node *import_viewport(struct fbs_svg_importer *importer,
                                            struct fbs_svg_element *element,
                                            const struct fbs_svg_style *style,
                                            const struct fbs_svg_element *use)
{
    struct fbs_svg_scale scale = fbs_svg_scale_of(importer, style);
    struct fbs_rect box = fbs_svg_measure_rect(
        scale, element, (struct fbs_rect){0, 0, scale.viewport.x, scale.viewport.y, 0});
    struct fbs_rect sized = use ? fbs_svg_measure_rect(scale, use, box) : box;
    struct fbs_svg_node *node =
        fill_viewport(importer, element, style, (struct fbs_point){sized.width, sized.height});

    if (fbs_svg_hides_overflow(style))
        node = fbs_svg_cropped(importer, node,
                               (struct fbs_rect){0, 0, sized.width, sized.height, 0}, false);
    return fbs_svg_transformed(importer, node, fbs_svg_translation(box.x, box.y));
}

static struct fbs_svg_node *import_use(struct fbs_svg_importer *importer,
                                       const struct fbs_svg_element *use,
                                       const struct fbs_svg_style *style)
{
    struct fbs_svg_element *target = fbs_svg_find(importer, fbs_svg_attribute(use, SVG_HREF));
    struct fbs_svg_context context = {style, importer->context};

    if (!target || target->active)
        return NULL;
    for (const struct fbs_svg_element *e = use; e; e = e->parent)
        if (e == target)
            return NULL;
    importer->context = &context;

    struct fbs_svg_node *node = import_element(importer, target, style, use);

    importer->context = context.outer;
    return node;
}

/* Filter, clip, mask, opacity and transform. None but the last changes the bounding box. */
static struct fbs_svg_node *apply_effects(struct fbs_svg_importer *importer,
                                          struct fbs_svg_node *node,
                                          const struct fbs_svg_element *element,
                                          const struct fbs_svg_style *style)
{
    struct fbs_bounds bounds = node ? node->bounds : FBS_SVG_NO_BOUNDS;
    struct fbs_rect box = fbs_svg_rect_of(bounds);

    if (!importer->clipping) {
        node = fbs_svg_apply_filters(importer, node, style, box);
        node = fbs_svg_apply_mask(importer, node, style, box);
        node = fbs_svg_faded(importer, node, fbs_svg_number(style, SVG_OPACITY));
    }
    node = fbs_svg_apply_clip(importer, node, style, box);
    if (node)
        node->bounds = bounds;
    if (element->tag == TAG_USE) {
        struct fbs_rect place =
            fbs_svg_measure_rect(fbs_svg_scale_of(importer, style), element, (struct fbs_rect){0});

        node = fbs_svg_transformed(importer, node, fbs_svg_translation(place.x, place.y));
    }
    return element->tag == TAG_SYMBOL
               ? node
               : fbs_svg_transformed(importer, node, fbs_svg_transform_of(importer, style, box));
}

static struct fbs_svg_node *import_bare(struct fbs_svg_importer *importer,
                                        struct fbs_svg_element *element,
                                        const struct fbs_svg_style *style,
                                        const struct fbs_svg_element *use)
{
    switch (element->tag) {
    case TAG_A:
    case TAG_G:
    case TAG_SWITCH:
        return import_content(importer, element, style);
    case TAG_SVG:
    case TAG_SYMBOL:
        return import_viewport(importer, element, style, use);
    case TAG_USE:
        return import_use(importer, element, style);
    case TAG_IMAGE:
        return fbs_svg_import_image(importer, element, style);
    case TAG_TEXT:
        return fbs_svg_import_text(importer, element, style);
    default:
        return fbs_svg_import_shape(importer, element, style);
    }
}

/* Of the children of what is drawn, names those that would have an effect in a browser. */
static void name_if_unknown(struct fbs_svg_importer *importer,
                            const struct fbs_svg_element *element)
{
    if (element->tag == TAG_UNKNOWN && passes_conditions(element))
        fbs_svg_skip(importer, "<%.40s>", element->text);
}

/* `use` is the <use> that refers to the element, or NULL. */
static struct fbs_svg_node *import_element(struct fbs_svg_importer *importer,
                                           struct fbs_svg_element *element,
                                           const struct fbs_svg_style *inherited,
                                           const struct fbs_svg_element *use)
{
    bool is_symbol = use && element->tag == TAG_SYMBOL && !importer->clipping,
         was_active = element->active;
    struct fbs_svg_style style;
    struct fbs_svg_node *node = NULL;

    name_if_unknown(importer, element);
    if (!(is_symbol || is_drawn(importer, element->tag)) || !passes_conditions(element) ||
        !fbs_svg_compute_style(importer, element, inherited, &style) ||
        (!is_symbol && !fbs_svg_is_displayed(&style)))
        return NULL;
    for (const struct fbs_svg_element *e = element->first;
         e && is_shape(element->tag) && fbs_svg_spend(importer, e->steps); e = e->next)
        name_if_unknown(importer, e);
    element->active = true;
    if (fbs_svg_check_depth(importer, ++importer->depth))
        node =
            apply_effects(importer, import_bare(importer, element, &style, use), element, &style);
    importer->depth--;
    element->active = was_active;
    return node;
}

/* -1 unless it is a length that depends on no viewport. */
static double measure_side(const struct fbs_svg_element *root, const struct fbs_svg_style *style,
                           enum fbs_svg_name name)
{
    struct fbs_svg_length length;

    if (!fbs_svg_parse_length(fbs_svg_attribute(root, name), &length) ||
        length.unit == UNIT_PERCENT || length.number < 0)
        return -1;
    return fbs_svg_resolve((struct fbs_svg_scale){.em = fbs_svg_number(style, SVG_FONT_SIZE)},
                           length, AXIS_X);
}

struct fbs_svg_node *fbs_svg_import_root(struct fbs_svg_importer *importer, struct fbs_point *size)
{
    struct fbs_svg_element *root = importer->document->root;
    const struct fbs_svg_style *style = fbs_svg_style_in_place(importer, root);
    struct fbs_rect view = {0};

    if (!style)
        return NULL;
    *size = (struct fbs_point){measure_side(root, style, SVG_WIDTH),
                               measure_side(root, style, SVG_HEIGHT)};
    fbs_svg_parse_view_box(fbs_svg_attribute(root, SVG_VIEW_BOX), &view);
    if (view.width > 0 && view.height > 0) {
        if (size->x < 0)
            size->x = size->y < 0 ? view.width : size->y * view.width / view.height;
        if (size->y < 0)
            size->y = size->x * view.height / view.width;
    }
    importer->viewport = (struct fbs_point){size->x < 0 ? DEFAULT_SIZE.x : size->x,
                                            size->y < 0 ? DEFAULT_SIZE.y : size->y};

    struct fbs_svg_node *node = fbs_svg_is_displayed(style)
                                    ? fill_viewport(importer, root, style, importer->viewport)
                                    : NULL;

    /* With no size of its own, it reaches as far as its shapes do. */
    if (size->x < 0)
        size->x = node && node->bounds.x1 > 0 ? node->bounds.x1 : DEFAULT_SIZE.x;
    if (size->y < 0)
        size->y = node && node->bounds.y1 > 0 ? node->bounds.y1 : DEFAULT_SIZE.y;
    if (!(size->x >= 1e-9 && size->y >= 1e-9 && fbs_point_is_within(*size, FBS_MAX_COORDINATE)) &&
        importer->status == FBS_OK)
        importer->status = fbs_fail(FBS_ERROR_SYNTAX, "its width or height is 0, or past 1e9");
    return fbs_svg_cropped(importer, apply_effects(importer, node, root, style),
                           (struct fbs_rect){0, 0, size->x, size->y, 0}, true);
}
