/*
 * Discs, ellipses and rings, by the area of each pixel and with no flattening.
 *
 * Folded into one quadrant, the outline falls as it goes right. Clamping then finds where it enters
 * and leaves a pixel, from where it crosses the lines of the pixel's row and column. The area is a
 * rectangle, the trapezium under that chord, and the sliver between chord and curve.
 */

/* Columns, or rows, as distances from the centre; and how far the ellipse reaches at each side. */
struct slices {
    floats near, far, near_reach, far_reach;
};

struct ellipse {
    float rx, ry, inverse_area; /* 1 / (rx ry) */
    /* Slice i is the row on the centre's side of the box's grid line i. */
    struct {
        float near[FBS_MAX_BAND_ROWS + LANES], far[FBS_MAX_BAND_ROWS + LANES];
        float near_reach[FBS_MAX_BAND_ROWS + LANES], far_reach[FBS_MAX_BAND_ROWS + LANES];
    } rows;
};

/* One vector of columns. Only the one that holds the centre has a second side. */
struct columns {
    struct slices sides[2];
};

FBS_INLINE floats reach_at(floats distance, float radius, float other_radius)
{
    floats squared = max_floats((radius - distance) * (radius + distance), all_floats(0));

    return sqrt_floats(squared) * (other_radius / radius);
}

/* What lies beyond the centre of the unit-wide slices that end `far` from it. */
FBS_INLINE struct slices slice(floats far, float radius, float other_radius)
{
    struct slices slices = {.near = max_floats(far - 1, all_floats(0)),
                            .far = max_floats(far, all_floats(0))};

    slices.near_reach = reach_at(slices.near, radius, other_radius);
    slices.far_reach = reach_at(slices.far, radius, other_radius);
    return slices;
}

/* `top` is the box's, from the centre. */
FBS_INLINE void set_up_ellipse(struct ellipse *ellipse, float rx, float ry, float top, int rows)
{
    ellipse->rx = rx;
    ellipse->ry = ry;
    ellipse->inverse_area = 1 / (rx * ry);
    for (int i = 0; i <= rows; i += LANES) {
        floats line = count_from(i) + top;
        struct slices slices = slice(max_floats(line, -line), ry, rx);

        memcpy(ellipse->rows.near + i, &slices.near, sizeof(floats));
        memcpy(ellipse->rows.far + i, &slices.far, sizeof(floats));
        memcpy(ellipse->rows.near_reach + i, &slices.near_reach, sizeof(floats));
        memcpy(ellipse->rows.far_reach + i, &slices.far_reach, sizeof(floats));
    }
}

/* `left` is the first column's, from the centre. */
FBS_INLINE void set_up_columns(struct columns *columns, const struct ellipse *ellipse, float left,
                               bool both)
{
    floats line = count_from(0) + left;

    columns->sides[0] = slice(left < 0 ? -line : line + 1, ellipse->rx, ellipse->ry);
    columns->sides[1] = both ? slice(line + 1, ellipse->rx, ellipse->ry) : columns->sides[0];
}

FBS_INLINE floats quadrant_area(const struct ellipse *ellipse, const struct slices *column, int row)
{
    floats near = all_floats(ellipse->rows.near[row]), far = all_floats(ellipse->rows.far[row]);
    floats enter_x =
        clamp_floats(all_floats(ellipse->rows.far_reach[row]), column->near, column->far);
    floats leave_x =
        clamp_floats(all_floats(ellipse->rows.near_reach[row]), column->near, column->far);
    floats enter_y = clamp_floats(column->near_reach, near, far);
    floats leave_y = clamp_floats(column->far_reach, near, far);
    floats run = leave_x - enter_x, drop = enter_y - leave_y;

    /*
     * Where the ellipse is a unit circle, the chord spans an angle a whose sine is a cross product,
     * and the sliver is (a - sin a) / 2. The second term of its series is fitted up to a = 0.73.
     */
    floats cross = run * enter_y + drop * enter_x;
    floats sine = cross * ellipse->inverse_area, squared = sine * sine;
    floats sliver = cross * squared * (1.0f / 12 + 0.05f * squared);

    return (enter_x - column->near) * (far - near) + run * (leave_y - near + drop * 0.5f) + sliver;
}

/* The row that holds the centre is two slices. */
FBS_INLINE floats side_area(const struct ellipse *ellipse, const struct slices *column, int row,
                            int center_row)
{
    floats area = quadrant_area(ellipse, column, row + (row > center_row));

    return row == center_row ? area + quadrant_area(ellipse, column, row + 1) : area;
}

FBS_INLINE floats pixel_areas(const struct ellipse *ellipse, const struct columns *columns,
                              bool both, int row, int center_row)
{
    floats area = side_area(ellipse, &columns->sides[0], row, center_row);

    return both ? area + side_area(ellipse, &columns->sides[1], row, center_row) : area;
}

/*
 * How far up and down an ellipse reaches, `distance` from its centre. The slack is far above any
 * rounding, so a pixel that it calls empty or full would have come out so: widths of vector agree.
 */
FBS_INLINE floats height_at(const struct ellipse *ellipse, floats distance, float slack)
{
    floats ratio = distance / ellipse->rx;

    return sqrt_floats(max_floats(1 + slack - ratio * ratio, all_floats(0))) * ellipse->ry;
}

/* For LANES vectors of columns, the rows that are touched, and those of the core among them. */
struct row_ranges {
    int32_t first[LANES], core_first[LANES], core_end[LANES], end[LANES];
};

/*
 * The core is where all of a vector's pixels are inside `inner`: full in a disc, empty in a ring.
 */
FBS_INLINE void find_row_ranges(struct row_ranges *ranges, const struct ellipse *outer,
                                const struct ellipse *inner, float left, float top, int rows)
{
    floats lefts = count_from(0) * LANES + left, rights = lefts + LANES;
    floats zero = all_floats(0), all = all_floats((float)rows);
    floats reach = height_at(outer, max_floats(max_floats(lefts, -rights), zero), 1e-4f);
    floats core = height_at(inner, max_floats(-lefts, rights), -1e-4f);
    words first = to_words(clamp_floats(-reach - top, zero, all));
    words end = to_words(clamp_floats(reach - top + 1, zero, all));
    words core_first = to_words(clamp_floats(1 - core - top, zero, all));
    words core_end = to_words(clamp_floats(core - top, zero, all));

    core_first = min_words(core_first, end);
    store(ranges->first, first);
    store(ranges->core_first, core_first);
    store(ranges->core_end, max_words(core_end, core_first));
    store(ranges->end, end);
}

/* An oval as one box sees it. */
struct placed_oval {
    struct ellipse outer, hole;
    int center_row;
};

/* The rows of one vector of columns that the outline may cross: those on each side of the core. */
FBS_INLINE void paint_boundary(const struct vector_brush *target, const struct placed_oval *oval,
                               const struct row_ranges *ranges, int lane, ptrdiff_t at, float left,
                               words alpha, bool ring, bool both)
{
    int core_first = ranges->core_first[lane], skipped = ranges->core_end[lane] - core_first;
    int end = ranges->end[lane] - skipped, center_row = oval->center_row;
    struct columns outer, hole;

    set_up_columns(&outer, &oval->outer, left, both);
    if (ring)
        set_up_columns(&hole, &oval->hole, left, both);
    for (int i = ranges->first[lane]; i < end; i++) {
        int row = i + (i >= core_first ? skipped : 0);
        floats area = pixel_areas(&oval->outer, &outer, both, row, center_row);

        if (ring)
            area -= pixel_areas(&oval->hole, &hole, both, row, center_row);
        area = clamp_floats(area, all_floats(0), all_floats(1));
        paint(target, at + row * target->stride,
              to_weight(to_words(area * FULL_COVER + 0.5f), alpha));
    }
}

/* Paints a vector's width of columns at a time, so that their slices stay in registers. */
FBS_INLINE void paint_ellipses(const struct fbs_brush *brush, struct fbs_box box,
                               const struct fbs_oval *given, bool ring, bool clipped)
{
    const int unit = 1 << FBS_OVAL_CENTER_BITS;
    struct vector_brush target = load_brush(brush, clipped);
    struct placed_oval oval;
    struct row_ranges ranges;
    int rows = box.y1 - box.y0;
    float top = (float)(box.y0 * unit - given->y) / (float)unit;
    /* Aligned vectors are cheaper, once there are enough of them to pay for one more. */
    int start = box.x1 - box.x0 > 4 * LANES ? box.x0 & -LANES : box.x0;

    oval.center_row = (given->y >> FBS_OVAL_CENTER_BITS) - box.y0;
    set_up_ellipse(&oval.outer, given->rx, given->ry, top, rows);
    if (ring)
        set_up_ellipse(&oval.hole, given->hole_rx, given->hole_ry, top, rows);

    for (int x = start, lane = 0; x < box.x1; x += LANES, lane = (lane + 1) % LANES) {
        float left = (float)(x * unit - given->x) / (float)unit;

        if (lane == 0)
            find_row_ranges(&ranges, &oval.outer, ring ? &oval.hole : &oval.outer, left, top, rows);

        ptrdiff_t at = fbs_brush_offset(brush, x, box.y0),
                  core_end = at + ranges.core_end[lane] * target.stride;
        words alpha = only_first(box.x1 - x, first_then(box.x0 - x, all_words(0), target.alpha));
        words full = to_weight(all_words(FULL_COVER), alpha);

        for (ptrdiff_t core = at + ranges.core_first[lane] * target.stride;
             !ring && core < core_end; core += target.stride)
            paint(&target, core, full);
        if (ranges.end[lane] - ranges.first[lane] ==
            ranges.core_end[lane] - ranges.core_first[lane])
            continue;
        if (left < 0 && left + LANES > 0)
            paint_boundary(&target, &oval, &ranges, lane, at, left, alpha, ring, true);
        else
            paint_boundary(&target, &oval, &ranges, lane, at, left, alpha, ring, false);
    }
}

static void paint_oval(const struct fbs_brush *brush, struct fbs_box box,
                       const struct fbs_oval *oval)
{
    if (oval->hole_rx > 0)
        paint_ellipses(brush, box, oval, true, brush->clip);
    else if (brush->clip)
        paint_ellipses(brush, box, oval, false, true);
    else
        paint_ellipses(brush, box, oval, false, false);
}
