#include "svg/masking.h"

#include "svg/nodes.h"

/* A reference to nothing, to another kind of element, or round a cycle has no effect. */
static struct fbs_svg_element *find_target(struct fbs_svg_importer *importer, const char *url,
                                           enum fbs_svg_tag tag)
{
    struct fbs_svg_element *element = fbs_svg_find(importer, url);

    return element && element->tag == tag && !element->active &&
                   fbs_svg_style_in_place(importer, element)
               ? element
               : NULL;
}

static struct fbs_svg_node *import_content(struct fbs_svg_importer *importer,
                                           struct fbs_svg_element *element, enum fbs_svg_name units,
                                           struct fbs_rect box)
{
    bool was_clipping = importer->clipping;

    importer->clipping = element->tag == TAG_CLIP_PATH;

    struct fbs_svg_node *content = importer->import_children(importer, element, element->style);

    importer->clipping = was_clipping;
    return fbs_svg_is_in_box(fbs_svg_attribute(element, units), false)
               ? fbs_svg_transformed(importer, content, fbs_svg_box_matrix(box))
               : content;
}

/* One outline can be the canvas's own clip. The union of several needs a mask. */
static struct fbs_svg_node *clip_by(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                    struct fbs_svg_node *content)
{
    const struct fbs_svg_node *only = content;
    struct fbs_matrix matrix = FBS_IDENTITY;

    for (; only && only->kind == NODE_GROUP; only = only->group.first) {
        if (only->paints != 1 || only->group.clip || only->group.layer)
            return fbs_svg_masked(importer, node, content, FBS_LAYER_ALPHA_MASK);
        if (only->group.transform)
            matrix = fbs_matrix_chain(only->group.transform, &matrix);
    }
    if (!only || !isnormal(fbs_matrix_determinant(&matrix)))
        return NULL;
    if (only->pen)
        return fbs_svg_masked(importer, node, content, FBS_LAYER_ALPHA_MASK);
    node = fbs_svg_transformed(importer, node, fbs_matrix_invert(&matrix));
    return fbs_svg_transformed(importer, fbs_svg_clipped(importer, node, &only->outline), matrix);
}

struct fbs_svg_node *fbs_svg_apply_clip(struct fbs_svg_importer *importer,
                                        struct fbs_svg_node *node,
                                        const struct fbs_svg_style *style, struct fbs_rect box)
{
    struct fbs_svg_element *clip =
        node ? find_target(importer, style->of[SVG_CLIP_PATH].text, TAG_CLIP_PATH) : NULL;

    if (!clip)
        return node;

    struct fbs_svg_node *content = import_content(importer, clip, SVG_CLIP_PATH_UNITS, box);

    node = clip_by(
        importer, node,
        fbs_svg_transformed(importer, content, fbs_svg_transform_of(importer, clip->style, box)));
    clip->active = true;
    if (fbs_svg_check_depth(importer, ++importer->depth))
        node = fbs_svg_apply_clip(importer, node, clip->style, box);
    importer->depth--;
    clip->active = false;
    return node;
}

struct fbs_svg_node *fbs_svg_apply_mask(struct fbs_svg_importer *importer,
                                        struct fbs_svg_node *node,
                                        const struct fbs_svg_style *style, struct fbs_rect box)
{
    struct fbs_svg_element *mask =
        node ? find_target(importer, style->of[SVG_MASK].text, TAG_MASK) : NULL;

    if (!mask)
        return node;

    struct fbs_svg_templates alone = {{mask}, 1, mask};
    struct fbs_rect region =
        fbs_svg_measure_region(importer, &alone, mask->style, SVG_MASK_UNITS, box);
    struct fbs_svg_node *content = import_content(importer, mask, SVG_MASK_CONTENT_UNITS, box);

    node = fbs_svg_masked(importer, node, fbs_svg_cropped(importer, content, region, false),
                          mask->style->of[SVG_MASK_TYPE].keyword ? FBS_LAYER_ALPHA_MASK
                                                                 : FBS_LAYER_LUMINANCE_MASK);
    mask->active = true;
    if (fbs_svg_check_depth(importer, ++importer->depth))
        node = fbs_svg_apply_mask(importer, node, mask->style, box);
    importer->depth--;
    mask->active = false;
    return node;
}
