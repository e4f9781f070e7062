/* An element's computed properties, and the lengths that depend on them. */
#ifndef FBS_SVG_STYLE_H
#define FBS_SVG_STYLE_H

#include "svg/document.h"
#include "svg/values.h"

/* What the `keyword` of a colour or a paint may be. */
enum fbs_svg_paint_keyword {
    PAINT_CURRENT_COLOR,
    PAINT_NONE,
    PAINT_CONTEXT_FILL,
    PAINT_CONTEXT_STROKE,
    PAINT_COLOR,
    PAINT_TINT, /* what the picture is drawn with */
};

/* This keyword of `overflow`, and those after it, clip. */
#define FBS_SVG_OVERFLOW_HIDDEN 2

struct fbs_svg_value {
    struct fbs_svg_length length; /* also a plain number; never in ems */
    const char *text;             /* a url(), or a list that is read on use; NULL for `none` */
    fbs_color color;
    int keyword; /* its place among the property's keywords in style.c; 0 is the initial one */
};

struct fbs_svg_style {
    struct fbs_svg_value of[SVG_PROPERTY_COUNT];
};

/* `parent` is NULL for the root. False after a failure. */
bool fbs_svg_compute_style(struct fbs_svg_importer *importer, const struct fbs_svg_element *element,
                           const struct fbs_svg_style *parent, struct fbs_svg_style *style);

/* The style that an element has from its ancestors in the file. NULL after a failure. */
const struct fbs_svg_style *fbs_svg_style_in_place(struct fbs_svg_importer *importer,
                                                   struct fbs_svg_element *element);

static inline double fbs_svg_number(const struct fbs_svg_style *style, enum fbs_svg_name name)
{
    return style->of[name].length.number;
}

static inline bool fbs_svg_is_displayed(const struct fbs_svg_style *style)
{
    return style->of[SVG_DISPLAY].keyword == 0;
}

static inline bool fbs_svg_is_visible(const struct fbs_svg_style *style)
{
    return style->of[SVG_VISIBILITY].keyword == 0;
}

static inline bool fbs_svg_hides_overflow(const struct fbs_svg_style *style)
{
    return style->of[SVG_OVERFLOW].keyword >= FBS_SVG_OVERFLOW_HIDDEN;
}

/* The colour of a property, with currentColor resolved, times `opacity`. */
struct fbs_svg_color fbs_svg_resolve_color(const struct fbs_svg_style *style,
                                           const struct fbs_svg_value *value, double opacity);

enum fbs_svg_axis { AXIS_X, AXIS_Y, AXIS_DIAGONAL };

/* What lengths are measured against. */
struct fbs_svg_scale {
    struct fbs_point viewport;
    double em;
};

static inline struct fbs_svg_scale fbs_svg_scale_of(const struct fbs_svg_importer *importer,
                                                    const struct fbs_svg_style *style)
{
    return (struct fbs_svg_scale){importer->viewport, fbs_svg_number(style, SVG_FONT_SIZE)};
}

/* The same where lengths are shares of a bounding box, if `in_box`. */
static inline struct fbs_svg_scale fbs_svg_scale_in(const struct fbs_svg_importer *importer,
                                                    const struct fbs_svg_style *style, bool in_box)
{
    struct fbs_svg_scale scale = fbs_svg_scale_of(importer, style);

    if (in_box)
        scale.viewport = (struct fbs_point){1, 1};
    return scale;
}

double fbs_svg_resolve(struct fbs_svg_scale scale, struct fbs_svg_length length,
                       enum fbs_svg_axis axis);

/* The length that `text` is; `otherwise` if it is NULL or wrong. */
double fbs_svg_measure(struct fbs_svg_scale scale, const char *text, enum fbs_svg_axis axis,
                       double otherwise);

/* Its x, y, width and height. Those that are missing come from `otherwise`. */
struct fbs_rect fbs_svg_measure_rect(struct fbs_svg_scale scale,
                                     const struct fbs_svg_element *element,
                                     struct fbs_rect otherwise);

/* Whether the value of an attribute such as maskUnits says "objectBoundingBox". */
bool fbs_svg_is_in_box(const char *units, bool by_default);

/* The region of a mask or a filter in user units, for an element whose bounding box is `box`. */
struct fbs_rect fbs_svg_measure_region(const struct fbs_svg_importer *importer,
                                       const struct fbs_svg_templates *templates,
                                       const struct fbs_svg_style *style, enum fbs_svg_name units,
                                       struct fbs_rect box);

/* Its `transform`, about its `transform-origin`. `box` is its bounding box. */
struct fbs_matrix fbs_svg_transform_of(const struct fbs_svg_importer *importer,
                                       const struct fbs_svg_style *style, struct fbs_rect box);

#endif
