#include "raster/line.h"

#include "base/color.h"
#include "geometry/line_clip.h"

/*
 * The first step at which the walk is `offset` or more along its short axis; 0 < offset <= width.
 */
static int64_t first_step_at(const struct fbs_line_walk *walk, int64_t offset)
{
    return (2 * offset - 1) * walk->length / (2 * walk->width) + 1;
}

static inline int64_t larger(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline int64_t smaller(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

FBS_INLINE void clip_walk(struct fbs_line_walk *walk, struct fbs_box box)
{
    struct fbs_span columns = {box.x0 - walk->x, box.x1 - walk->x},
                    rows = {box.y0 - walk->y, box.y1 - walk->y};
    struct fbs_span along = walk->steep ? rows : columns, across = walk->steep ? columns : rows;
    int64_t first = fbs_max(along.x0, 0), end = fbs_min(along.x1, walk->left);

    if (walk->side < 0)
        across = (struct fbs_span){1 - across.x1, 1 - across.x0};
    if (across.x1 <= 0 || across.x0 > walk->width) {
        walk->left = 0;
        return;
    }
    if (across.x0 > 0)
        first = larger(first, first_step_at(walk, across.x0));
    if (across.x1 <= walk->width)
        end = smaller(end, first_step_at(walk, across.x1));
    walk->left = (int)larger(end - first, 0);
    if (first == 0 || walk->left == 0)
        return;

    int64_t offset = (2 * first * walk->width + walk->length - 1) / (2 * walk->length);

    walk->slack -= 2 * (first * walk->width - offset * walk->length);
    walk->x += (int)(walk->steep ? offset * walk->side : first);
    walk->y += (int)(walk->steep ? first : offset * walk->side);
}

void fbs_line_walk_clip(struct fbs_line_walk *walk, struct fbs_box box)
{
    clip_walk(walk, box);
}

static inline void plot(const struct fbs_brush *brush, struct fbs_line_walk walk)
{
    ptrdiff_t at = fbs_brush_offset(brush, walk.x, walk.y);
    ptrdiff_t straight = 1 + (brush->stride - 1) * walk.steep;
    ptrdiff_t across = (brush->stride + 1 - straight) * walk.side;
    uint32_t *pixels = brush->pixels, color = brush->color;

    while (walk.left > 0) {
        pixels[at] = color;
        at += straight + (across & -(ptrdiff_t)fbs_line_decide(&walk));
    }
}

FBS_OUT_OF_LINE void plot_part(const struct fbs_brush *brush, struct fbs_box box,
                               const struct fbs_edge *line)
{
    struct fbs_line_walk walk = fbs_line_walk_start(*line);

    clip_walk(&walk, box);
    plot(brush, walk);
}

void fbs_plot_line(const struct fbs_brush *brush, struct fbs_box box, const struct fbs_edge *line)
{
    if (fbs_box_contains(box, fbs_line_box(line)))
        plot(brush, fbs_line_walk_start(*line));
    else
        plot_part(brush, box, line);
}

void fbs_mark_line(const struct fbs_brush *mask, struct fbs_box box, const struct fbs_edge *line,
                   struct fbs_span *extents)
{
    struct fbs_line_walk walk = fbs_line_walk_start(*line);

    for (fbs_line_walk_clip(&walk, box); walk.left > 0; fbs_line_walk_step(&walk)) {
        struct fbs_span *extent = &extents[walk.y - box.y0];

        mask->pixels[fbs_brush_offset(mask, walk.x, walk.y)] = FBS_WHITE;
        *extent = (struct fbs_span){fbs_min(extent->x0, walk.x), fbs_max(extent->x1, walk.x + 1)};
    }
}

static int round_within_guard(double value)
{
    return fbs_round(fbs_clamp(value, -FBS_MAX_COORDINATE, FBS_MAX_COORDINATE));
}

bool fbs_round_line(struct fbs_point from, struct fbs_point to, struct fbs_edge *line)
{
    static const struct fbs_bounds guard = {-FBS_MAX_COORDINATE, -FBS_MAX_COORDINATE,
                                            FBS_MAX_COORDINATE, FBS_MAX_COORDINATE};

    if (fbs_outcode(&guard, from) | fbs_outcode(&guard, to)) {
        struct fbs_point start = from;
        struct fbs_interval part;

        if (!fbs_find_inside_part(&guard, from, to, &part))
            return false;
        from = fbs_mix(start, to, part.enter);
        to = fbs_mix(start, to, part.leave);
    }
    *line = (struct fbs_edge){round_within_guard(from.x), round_within_guard(from.y),
                              round_within_guard(to.x), round_within_guard(to.y)};
    return true;
}
