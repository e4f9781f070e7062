/*
 * The display list: a frame's fills, strokes and clips, in order, each with the box that it
 * touches.
 */
#ifndef FBS_CANVAS_LIST_H
#define FBS_CANVAS_LIST_H

#include <fbscene/shape.h>

#include "base/object.h"
#include "canvas/shading.h"
#include "raster/edges.h"
#include "raster/ellipse.h"

enum fbs_item_kind {
    FBS_ITEM_RECT,
    FBS_ITEM_OVAL,
    FBS_ITEM_CRISP_RING,
    FBS_ITEM_HAIRLINE_ELLIPSE,
    FBS_ITEM_FLOOD,
    FBS_ITEM_HAIRLINE,  /* one crisp line */
    FBS_ITEM_HAIRLINES, /* an outline of crisp lines */
    FBS_ITEM_AREA,      /* an outline to fill; it is what any shape can fall back on */
};

/* How a shape's coordinates become device coordinates, after the transform. */
enum fbs_placement {
    FBS_PLACE_AS_IS,
    FBS_PLACE_SHIFTED, /* by half a pixel: a smooth hairline, or its fill */
    FBS_PLACE_ROUNDED, /* to pixel centres: a crisp hairline, or its fill */
};

/*
 * A shape as it was given. Its edges are made only when rendering needs them, so that threads can
 * share that work, and a repaint does none of it for shapes outside the damage.
 */
struct fbs_outline {
    struct fbs_shape shape;
    const struct fbs_matrix *matrix;
    const struct fbs_pen *pen; /* NULL for a fill */
    struct fbs_box limit;      /* known before the edges are, and so less tight */
    uint8_t placement;
    bool crisp;
    bool far; /* it may reach past the usual guard box */
};

static inline bool fbs_outline_is_dashed(const struct fbs_outline *outline)
{
    return outline->pen && outline->pen->dash_count > 0;
}

/* A hash of all that decides its edges, but for its limit and the translation in its matrix. */
uint64_t fbs_outline_hash(const struct fbs_outline *outline);

/* Some contours of an outline, which share no pixel with its others. */
struct fbs_part {
    const struct fbs_part *next;
    struct fbs_box box;
    const struct fbs_run_mask
        *mask; /* with its top left corner at (x, y); or NULL, for the edges */
    int x, y;
    struct fbs_edges edges;
};

struct fbs_flood_seed {
    int x, y;
    uint32_t boundary; /* premultiplied */
    bool bounded, diagonal;
};

/* Kept small: a frame of small shapes spends much of its time writing and reading these. */
struct fbs_item {
    int16_t x0, y0, x1, y1;
    uint8_t kind, mode, rule;
    bool outlined, in_parts;
    uint8_t mask_depth; /* not 0 for a clip's mask, which is drawn only for items that name it */
    uint16_t opacity;   /* up to FBS_FULL_ALPHA */
    uint32_t clip;      /* the position of its mask in the list, counting from 1; or 0 */
    fbs_color color;
    struct fbs_shading *shading; /* if not NULL, it replaces the colour; no other item has it */
    union {
        struct fbs_fixed_rect rect;
        struct fbs_oval oval;
        const struct fbs_ring *ring;
        struct fbs_pixel_ellipse ellipse;
        struct fbs_flood_seed flood;
        struct fbs_edge line;
        struct {
            const struct fbs_outline *outline;
            union { /* once it is `outlined` */
                struct fbs_edges edges;
                const struct fbs_part *parts; /* if it is `in_parts` */
            };
        };
    };
};

#define FBS_MAX_MASK_DEPTH 255
#define FBS_MAX_OCCLUDERS 16

/* A zeroed list is empty. */
struct fbs_list {
    struct fbs_item *items;
    size_t count, capacity;
    struct fbs_arena arena; /* for all that items point to */
    /* The latest copies in the arena. The shapes of a loop often repeat them, and then share. */
    const struct fbs_pen *last_pen;
    struct fbs_points last_points;
    struct fbs_object **retained;
    size_t retained_count, retained_capacity;
    fbs_color background;
    int mask_depth; /* the greatest */
    bool has_outlines, has_dashes, has_flood, has_filter, has_layers;

    /* The latest large items that hide all that is under them, in order. */
    struct fbs_occluder {
        struct fbs_box box;
        size_t position;
    } occluders[FBS_MAX_OCCLUDERS];
    int occluder_count;
};

/* In pixels. A larger blur or offset is held to these. */
#define FBS_MAX_BLUR 1000
#define FBS_MAX_SHADOW_OFFSET 2000

/* A blur is three box filters along each axis, of this whole radius and a part of one more pixel.
 */
static inline int fbs_blur_radius(double sigma)
{
    return (int)(sqrt(sigma * sigma + 0.25) - 0.5);
}

/* How many pixels a blur spreads each way. */
static inline int fbs_blur_reach(double sigma)
{
    return sigma > 0 ? 3 * (fbs_blur_radius(sigma) + 1) : 0;
}

/*
 * A layer, in the arena of the canvas's list. It has coordinates of its own, which are moved so
 * that what its filters bring into view from beyond the canvas is not at negative ones.
 */
struct fbs_layer {
    struct fbs_list list; /* which owns nothing */
    struct fbs_layer *mask;
    bool by_luminance;                             /* if it is a mask */
    struct fbs_box view, content, blurred, result; /* the last is what shows */

    /* These are in pixels. */
    struct fbs_point blur, shadow_blur;
    int shadow_x, shadow_y;
    fbs_color shadow_color;
    bool shadow_only;
    double alpha_boost;
    uint64_t hash; /* of all that decides its pixels */
};

void fbs_list_clear(struct fbs_list *list, fbs_color background);

/* Frees its memory, and leaves it empty. */
void fbs_list_finish(struct fbs_list *list);

enum fbs_status fbs_list_grow(struct fbs_list *list);

/* Makes room for one more item, within the memory budget. */
static inline enum fbs_status fbs_list_reserve(struct fbs_list *list)
{
    return list->count < list->capacity ? FBS_OK : fbs_list_grow(list);
}

/* Copies what a list notes about its items: their kinds, their depth of clips, and its occluders.
 */
void fbs_list_copy_summary(struct fbs_list *list, const struct fbs_list *from);

/* A hash of all that decides an item's pixels. `clip` stands for its mask. */
uint64_t fbs_item_hash(const struct fbs_item *item, uint64_t clip);

/* Keeps an object alive until the list is cleared. */
enum fbs_status fbs_list_retain(struct fbs_list *list, struct fbs_object *object);

/* Notes the last item, a rectangle, as an occluder if it is opaque. */
void fbs_list_note_occluder(struct fbs_list *list);

/* The last item, from position `first` on, that hides all of `box`; or NULL. */
static inline const struct fbs_occluder *fbs_list_find_occluder(const struct fbs_list *list,
                                                                size_t first, struct fbs_box box)
{
    /* A flood spreads over pixels that are hidden later, and may come out at others. */
    for (int i = list->occluder_count - 1; i >= 0 && list->occluders[i].position >= first; i--)
        if (fbs_box_contains(list->occluders[i].box, box))
            return list->has_flood ? NULL : &list->occluders[i];
    return NULL;
}

static inline bool fbs_item_has_outline(const struct fbs_item *item)
{
    return item->kind >= FBS_ITEM_HAIRLINES;
}

/* The pixels that a rectangle covers wholly. */
static inline struct fbs_box fbs_rect_inner_box(const struct fbs_fixed_rect *rect)
{
    return (struct fbs_box){(rect->left + FBS_ONE - 1) >> FBS_FRACTION_BITS,
                            (rect->top + FBS_ONE - 1) >> FBS_FRACTION_BITS,
                            rect->right >> FBS_FRACTION_BITS, rect->bottom >> FBS_FRACTION_BITS};
}

/* Whether it covers all of every pixel in its box. */
static inline bool fbs_item_fills_box(const struct fbs_item *item)
{
    const struct fbs_fixed_rect *rect = &item->rect;

    return item->kind == FBS_ITEM_RECT &&
           (rect->left | rect->top | rect->right | rect->bottom) % FBS_ONE == 0;
}

static inline struct fbs_box fbs_item_box(const struct fbs_item *item)
{
    return (struct fbs_box){item->x0, item->y0, item->x1, item->y1};
}

static inline void fbs_item_set_box(struct fbs_item *item, struct fbs_box box)
{
    item->x0 = (int16_t)box.x0;
    item->y0 = (int16_t)box.y0;
    item->x1 = (int16_t)box.x1;
    item->y1 = (int16_t)box.y1;
}

/* Whether a later item hides the one at `position`. */
static inline bool fbs_list_hides(const struct fbs_list *list, size_t position)
{
    return fbs_list_find_occluder(list, position + 1, fbs_item_box(&list->items[position]));
}

/* The box that the item was recorded with, which making its edges does not change. */
static inline struct fbs_box fbs_item_limit(const struct fbs_item *item)
{
    return fbs_item_has_outline(item) ? item->outline->limit : fbs_item_box(item);
}

#endif
