/* Draws items into one band. Each thread has a painter, which holds all its working memory. */
#ifndef FBS_RENDER_PAINTER_H
#define FBS_RENDER_PAINTER_H

#include "base/cancel.h"
#include "canvas/list.h"
#include "render/plane.h"
#include "render/shade.h"

struct fbs_clip_mask {
    struct fbs_plane mask;
    uint32_t clip; /* the one whose mask it holds for this band, as in struct fbs_item */
};

/* Start it zeroed, and call fbs_painter_reserve() before each frame. */
struct fbs_painter {
    const struct fbs_kernels *kernels;
    const struct fbs_list *list;
    struct fbs_cancel_check *cancel;
    ptrdiff_t stride;

    /* Cells and coverage are all zeros between items. Pages never touched cost no memory. */
    struct fbs_plane band, cells, coverage, colors;
    struct fbs_box cleared; /* of `band`, from its first row: what holds this frame's background */
    struct fbs_sampler sampler;
    struct fbs_clip_mask *clips; /* one for each depth of clip */
    size_t clip_count, clip_capacity;

    uint32_t *pixels;   /* column 0 of the box's first row */
    struct fbs_box box; /* the part of the band that is being painted */
};

/* Allocates all that drawing `list` will need, in bands of `rows`, so that drawing cannot fail. */
enum fbs_status fbs_painter_reserve(struct fbs_painter *painter, const struct fbs_list *list,
                                    ptrdiff_t stride, int rows);

void fbs_painter_finish(struct fbs_painter *painter);

/* Starts on a box of at most one band, whose rows start at `pixels`. */
void fbs_painter_begin(struct fbs_painter *painter, uint32_t *pixels, struct fbs_box box);

void fbs_painter_clear(const struct fbs_painter *painter, uint32_t color);

/*
 * Draws what falls in the box of the items at these positions, of which none is a flood or a mask.
 */
void fbs_painter_draw(struct fbs_painter *painter, const uint32_t *positions, size_t count);

/*
 * Paints a flood over the marked pixels of the box, and clears their marks, laid out as the pixels.
 */
void fbs_painter_draw_marks(struct fbs_painter *painter, const struct fbs_item *item,
                            uint8_t *marks);

/* Roughly, the nanoseconds that drawing `box` of an item takes. */
static inline int64_t fbs_item_cost(const struct fbs_item *item, struct fbs_box box)
{
    int64_t area = (int64_t)(box.x1 - box.x0) * (box.y1 - box.y0);

    return 30 + area * (item->shading ? fbs_shading_cost(item->shading) : 1) / 8;
}

#endif
