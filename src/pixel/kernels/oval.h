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

INLINE floats reach_at(floats distance, float radius, float other_radius)
{
    floats squared = max_floats((radius - distance) * (radius + distance), all_floats(0));

    return sqrt_floats(squared) * (other_radius / radius);
}

/* What lies beyond the centre of the unit-wide slices that end `far` from it. */
INLINE struct slices slice(floats far, float radius, float other_radius)
{
    struct slices slices = {.near = max_floats(far - 1, all_floats(0)),
                            .far = max_floats(far, all_floats(0))};

    slices.near_reach = reach_at(slices.near, radius, other_radius);
    slices.far_reach = reach_at(slices.far, radius, other_radius);
    return slices;
}

/* `top` is the box's, from the centre. */
INLINE void set_up_ellipse(struct ellipse *ellipse, float rx, float ry, float top, int rows)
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
INLINE void set_up_columns(struct columns *columns, const struct ellipse *ellipse, float left,
                           bool both)
{
    floats line = count_from(0) + left;

    columns->sides[0] = slice(left < 0 ? -line : line + 1, ellipse->rx, ellipse->ry);
    columns->sides[1] = both ? slice(line + 1, ellipse->rx, ellipse->ry) : columns->sides[0];
}

INLINE floats quadrant_area(const struct ellipse *ellipse, const struct slices *column, int row)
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
INLINE floats side_area(const struct ellipse *ellipse, const struct slices *column, int row,
                        int center_row)
{
    floats area = quadrant_area(ellipse, column, row + (row > center_row));

    return row == center_row ? area + quadrant_area(ellipse, column, row + 1) : area;
}

INLINE floats pixel_areas(const struct ellipse *ellipse, const struct columns *columns, bool both,
                          int row, int center_row)
{
    floats area = side_area(ellipse, &columns->sides[0], row, center_row);

    return both ? area + side_area(ellipse, &columns->sides[1], row, center_row) : area;
}

/*
 * How far up and down an ellipse reaches, `distance` from its centre. The slack is far above any
 * rounding, so a pixel that it calls empty or full would have come out so: widths of vector agree.
 */
INLINE float height_at(const struct ellipse *ellipse, float distance, float slack)
{
    float ratio = distance / ellipse->rx, squared = 1 + slack - ratio * ratio;

    return squared > 0 ? sqrtf(squared) * ellipse->ry : 0;
}

INLINE int clamp_row(int row, int low, int high)
{
    return fbs_min(fbs_max(row, low), high);
}

/* Paints a vector's width of columns at a time, so that their slices stay in registers. */
INLINE void paint_ellipses(const struct fbs_brush *brush, struct fbs_box box,
                           const struct fbs_oval *oval, bool ring)
{
    const int unit = 1 << FBS_OVAL_CENTER_BITS;
    struct ink ink = dip(brush);
    struct ellipse outer, hole;
    struct columns outer_columns, hole_columns;
    int rows = box.y1 - box.y0, center_row = (oval->y >> FBS_OVAL_CENTER_BITS) - box.y0;
    float top = (float)(box.y0 * unit - oval->y) / (float)unit;

    set_up_ellipse(&outer, oval->rx, oval->ry, top, rows);
    if (ring)
        set_up_ellipse(&hole, oval->hole_rx, oval->hole_ry, top, rows);

    for (int x = box.x0; x < box.x1; x += LANES) {
        float left = (float)(x * unit - oval->x) / (float)unit, right = left + LANES;
        bool both = left < 0 && right > 0;
        float reach = height_at(&outer, both ? 0 : left < 0 ? -right : left, 1e-4f);
        float core = height_at(ring ? &hole : &outer, -left > right ? -left : right, -1e-4f);

        /* The rows from `first` to `end` are touched; those of the core are full, or the hole. */
        int first = clamp_row(fbs_floor(-reach - top), 0, rows);
        int end = clamp_row(fbs_ceil(reach - top), first, rows);
        int core_first = clamp_row(fbs_ceil(-core - top), first, end);
        int core_end = clamp_row(fbs_floor(core - top), core_first, end);
        const int edges[2][2] = {{first, core_first}, {core_end, end}};
        ptrdiff_t at = fbs_brush_offset(brush, x, box.y0);
        words alpha = only_first(box.x1 - x, ink.alpha);
        words full = to_weight(all_words(FULL_COVER), alpha);

        for (int row = core_first; !ring && row < core_end; row++)
            paint(&ink, at + row * ink.stride, full);
        if (first == core_first && core_end == end)
            continue;

        set_up_columns(&outer_columns, &outer, left, both);
        if (ring)
            set_up_columns(&hole_columns, &hole, left, both);
        for (int edge = 0; edge < 2; edge++) {
            for (int row = edges[edge][0]; row < edges[edge][1]; row++) {
                floats area = pixel_areas(&outer, &outer_columns, both, row, center_row);

                if (ring)
                    area -= pixel_areas(&hole, &hole_columns, both, row, center_row);
                area = clamp_floats(area, all_floats(0), all_floats(1));
                paint(&ink, at + row * ink.stride,
                      to_weight(to_words(area * FULL_COVER + 0.5f), alpha));
            }
        }
    }
}

static void paint_oval(const struct fbs_brush *brush, struct fbs_box box,
                       const struct fbs_oval *oval)
{
    if (oval->hole_rx > 0)
        paint_ellipses(brush, box, oval, true);
    else
        paint_ellipses(brush, box, oval, false);
}
