/*
 * An imported picture. Styles, units and references have all been resolved, so that a node comes to
 * a few calls of the canvas. Nodes lie in the picture's arena, and groups may share their children.
 */
#ifndef FBS_SVG_TREE_H
#define FBS_SVG_TREE_H

#include "base/arena.h"
#include "base/object.h"
#include "canvas/layers.h"
#include "canvas/shader.h"
#include "geometry/bounds.h"

/* A colour that may be the one that the picture is drawn with. Then only its alpha counts. */
struct fbs_svg_color {
    fbs_color value;
    bool tinted;
};

/* A gradient with tinted stops, whose shader can be made only when it is drawn. */
struct fbs_svg_gradient {
    struct fbs_gradient_geometry geometry;
    size_t count;
    struct fbs_stop stops[FBS_MAX_GRADIENT_STOPS];
    bool tinted[FBS_MAX_GRADIENT_STOPS];
};

struct fbs_svg_pattern {
    struct fbs_svg_node *content; /* with the tile's corner at the origin */
    struct fbs_point size;
    struct fbs_matrix to_user;
    struct fbs_point viewport; /* that its percentages are shares of */

    struct fbs_shader *shader; /* of the tile as it was last rendered, or NULL; it is owned */
    uint64_t key;              /* of the size and the tint that it was rendered with */
    struct fbs_svg_pattern *next;
};

/* The first of these pointers that is set paints, at the colour's alpha. If none is, the colour. */
struct fbs_svg_paint {
    struct fbs_shader *shader;
    struct fbs_svg_gradient *gradient;
    struct fbs_svg_pattern *pattern;
    struct fbs_svg_color color;
};

/* An outline to fill, to stroke or to clip by. */
struct fbs_svg_outline {
    struct fbs_shape shape;
    enum fbs_rule rule;
    bool crisp;
};

/* Its parts apply in this order. */
struct fbs_svg_group {
    const struct fbs_matrix *transform; /* this pointer and the next two may be NULL */
    const struct fbs_svg_outline *clip;
    const struct fbs_layer_style *layer;
    bool clips_to_pixels; /* the clip is a rectangle that grows to whole pixels, if it is upright */
    bool tinted_shadow;
    double opacity;
    struct fbs_svg_node *first, *last;
};

enum fbs_svg_node_kind { NODE_GROUP, NODE_SHAPE, NODE_IMAGE };

struct fbs_svg_node {
    enum fbs_svg_node_kind kind;
    int depth;  /* of the groups in it, itself included */
    int weight; /* the nodes that drawing it visits */
    int paints; /* how often it paints what it is drawn on; a layer does so once */
    struct fbs_svg_node *next;
    struct fbs_bounds bounds; /* SVG's bounding box, in its parent's units; x0 > x1 for none */
    union {
        struct fbs_svg_group group;
        struct {
            struct fbs_svg_outline outline;
            const struct fbs_pen *pen; /* NULL for a fill */
            struct fbs_svg_paint paint;
        };
        struct fbs_image *image; /* at the origin, a unit to a pixel */
    };
};

struct fbs_svg {
    struct fbs_svg_node *root; /* NULL if it shows nothing */
    struct fbs_point size;
    struct fbs_arena arena;
    struct fbs_object **objects; /* the paths, shaders and images that it holds */
    size_t object_count, object_capacity, object_bytes;
    struct fbs_svg_pattern *patterns;
    char skipped[256];
};

#endif
