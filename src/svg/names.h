/* The names of the elements, attributes and properties that the importer knows, as numbers. */
#ifndef FBS_SVG_NAMES_H
#define FBS_SVG_NAMES_H

/* Each list is in the order of strcmp(). */
/* clang-format off */
#define SVG_TAGS(ROW) \
    ROW(A, "a") ROW(CIRCLE, "circle") \
    ROW(CLIP_PATH, "clipPath") ROW(DEFS, "defs") \
    ROW(DESC, "desc") ROW(ELLIPSE, "ellipse") \
    ROW(FE_BLEND, "feBlend") ROW(FE_COLOR_MATRIX, "feColorMatrix") \
    ROW(FE_COMPONENT_TRANSFER, "feComponentTransfer") ROW(FE_COMPOSITE, "feComposite") \
    ROW(FE_DROP_SHADOW, "feDropShadow") ROW(FE_FLOOD, "feFlood") \
    ROW(FE_FUNC_A, "feFuncA") ROW(FE_GAUSSIAN_BLUR, "feGaussianBlur") \
    ROW(FE_MERGE, "feMerge") ROW(FE_MERGE_NODE, "feMergeNode") \
    ROW(FE_OFFSET, "feOffset") ROW(FILTER, "filter") \
    ROW(G, "g") ROW(IMAGE, "image") \
    ROW(LINE, "line") ROW(LINEAR_GRADIENT, "linearGradient") \
    ROW(MARKER, "marker") ROW(MASK, "mask") \
    ROW(METADATA, "metadata") ROW(PATH, "path") \
    ROW(PATTERN, "pattern") ROW(POLYGON, "polygon") \
    ROW(POLYLINE, "polyline") ROW(RADIAL_GRADIENT, "radialGradient") \
    ROW(RECT, "rect") ROW(STOP, "stop") \
    ROW(STYLE, "style") ROW(SVG, "svg") \
    ROW(SWITCH, "switch") ROW(SYMBOL, "symbol") \
    ROW(TEXT, "text") ROW(TITLE, "title") \
    ROW(TSPAN, "tspan") ROW(USE, "use") \
    ROW(VIEW, "view")

#define SVG_ATTRIBUTES(ROW) \
    ROW(CLASS, "class") ROW(CLIP_PATH_UNITS, "clipPathUnits") \
    ROW(CX, "cx") ROW(CY, "cy") \
    ROW(D, "d") ROW(DX, "dx") \
    ROW(DY, "dy") ROW(FILTER_UNITS, "filterUnits") \
    ROW(FR, "fr") ROW(FX, "fx") \
    ROW(FY, "fy") ROW(GRADIENT_TRANSFORM, "gradientTransform") \
    ROW(GRADIENT_UNITS, "gradientUnits") ROW(HEIGHT, "height") \
    ROW(HREF, "href") ROW(ID, "id") \
    ROW(IN, "in") ROW(IN2, "in2") \
    ROW(INTERCEPT, "intercept") ROW(K1, "k1") \
    ROW(K2, "k2") ROW(K3, "k3") \
    ROW(K4, "k4") ROW(MARKER_HEIGHT, "markerHeight") \
    ROW(MARKER_UNITS, "markerUnits") ROW(MARKER_WIDTH, "markerWidth") \
    ROW(MASK_CONTENT_UNITS, "maskContentUnits") ROW(MASK_UNITS, "maskUnits") \
    ROW(MODE, "mode") ROW(OFFSET, "offset") \
    ROW(OPERATOR, "operator") ROW(ORIENT, "orient") \
    ROW(PATTERN_CONTENT_UNITS, "patternContentUnits") ROW(PATTERN_TRANSFORM, "patternTransform") \
    ROW(PATTERN_UNITS, "patternUnits") ROW(POINTS, "points") \
    ROW(PRESERVE_ASPECT_RATIO, "preserveAspectRatio") ROW(PRIMITIVE_UNITS, "primitiveUnits") \
    ROW(R, "r") ROW(REF_X, "refX") \
    ROW(REF_Y, "refY") ROW(REQUIRED_EXTENSIONS, "requiredExtensions") \
    ROW(RESULT, "result") ROW(ROTATE, "rotate") \
    ROW(RX, "rx") ROW(RY, "ry") \
    ROW(SLOPE, "slope") ROW(SPACE, "space") \
    ROW(SPREAD_METHOD, "spreadMethod") ROW(STD_DEVIATION, "stdDeviation") \
    ROW(STYLE, "style") ROW(SYSTEM_LANGUAGE, "systemLanguage") \
    ROW(TEXT_LENGTH, "textLength") ROW(TYPE, "type") \
    ROW(VALUES, "values") ROW(VIEW_BOX, "viewBox") \
    ROW(WIDTH, "width") ROW(X, "x") \
    ROW(X1, "x1") ROW(X2, "x2") \
    ROW(Y, "y") ROW(Y1, "y1") \
    ROW(Y2, "y2")

#define SVG_INHERITED_PROPERTIES(ROW) \
    ROW(CLIP_RULE, "clip-rule") ROW(COLOR, "color") \
    ROW(COLOR_INTERPOLATION_FILTERS, "color-interpolation-filters") ROW(DIRECTION, "direction") \
    ROW(DOMINANT_BASELINE, "dominant-baseline") \
    ROW(FILL, "fill") ROW(FILL_OPACITY, "fill-opacity") \
    ROW(FILL_RULE, "fill-rule") ROW(FONT_SIZE, "font-size") \
    ROW(IMAGE_RENDERING, "image-rendering") ROW(LETTER_SPACING, "letter-spacing") \
    ROW(MARKER_END, "marker-end") ROW(MARKER_MID, "marker-mid") \
    ROW(MARKER_START, "marker-start") ROW(PAINT_ORDER, "paint-order") \
    ROW(SHAPE_RENDERING, "shape-rendering") ROW(STROKE, "stroke") \
    ROW(STROKE_DASHARRAY, "stroke-dasharray") ROW(STROKE_DASHOFFSET, "stroke-dashoffset") \
    ROW(STROKE_LINECAP, "stroke-linecap") ROW(STROKE_LINEJOIN, "stroke-linejoin") \
    ROW(STROKE_MITERLIMIT, "stroke-miterlimit") ROW(STROKE_OPACITY, "stroke-opacity") \
    ROW(STROKE_WIDTH, "stroke-width") ROW(TEXT_ANCHOR, "text-anchor") \
    ROW(VISIBILITY, "visibility") ROW(WORD_SPACING, "word-spacing") \
    ROW(WRITING_MODE, "writing-mode")

#define SVG_OTHER_PROPERTIES(ROW) \
    ROW(BASELINE_SHIFT, "baseline-shift") ROW(CLIP_PATH, "clip-path") \
    ROW(DISPLAY, "display") ROW(FILTER, "filter") \
    ROW(FLOOD_COLOR, "flood-color") ROW(FLOOD_OPACITY, "flood-opacity") \
    ROW(MASK, "mask") ROW(MASK_TYPE, "mask-type") \
    ROW(MIX_BLEND_MODE, "mix-blend-mode") ROW(OPACITY, "opacity") \
    ROW(OVERFLOW, "overflow") ROW(STOP_COLOR, "stop-color") \
    ROW(STOP_OPACITY, "stop-opacity") ROW(TEXT_DECORATION, "text-decoration") \
    ROW(TRANSFORM, "transform") ROW(TRANSFORM_BOX, "transform-box") \
    ROW(TRANSFORM_ORIGIN, "transform-origin") ROW(VECTOR_EFFECT, "vector-effect")

#define SVG_TAG_ENUMERATOR(id, text) TAG_##id,
#define SVG_NAME_ENUMERATOR(id, text) SVG_##id,

enum fbs_svg_tag {
    SVG_TAGS(SVG_TAG_ENUMERATOR)
    TAG_UNKNOWN,
    TAG_FOREIGN,    /* of another namespace */
    TAG_CHARACTERS, /* not an element, but the text between two tags */
};

/* A property may also be written as an attribute. */
enum fbs_svg_name {
    SVG_INHERITED_PROPERTIES(SVG_NAME_ENUMERATOR)
    SVG_OTHER_PROPERTIES(SVG_NAME_ENUMERATOR)
    SVG_ATTRIBUTES(SVG_NAME_ENUMERATOR)
    SVG_UNKNOWN,
};
/* clang-format on */

#define SVG_INHERITED_COUNT SVG_BASELINE_SHIFT
#define SVG_PROPERTY_COUNT SVG_CLASS

enum fbs_svg_tag fbs_svg_find_tag(const char *text);
enum fbs_svg_name fbs_svg_find_property(const char *text);

/* It finds properties too. */
enum fbs_svg_name fbs_svg_find_attribute(const char *text);

const char *fbs_svg_spell(enum fbs_svg_name name);

#endif
