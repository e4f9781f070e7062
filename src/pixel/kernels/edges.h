/*
 * Smooth edges into cells, a vector of steps at a time.
 *
 * An edge is stepped a pixel at a time along its longer axis, u, with the other, v, mirrored if
 * need be so that it rises too. A step then crosses at most one grid line of v, so it is two
 * pieces, each within one pixel. A piece adds its height to all on its right: by area to its own
 * pixel, and the rest to the next cell. Every point of the edge is a function of u alone, whatever
 * the box.
 */
#define SLOPE_BITS 30
#define SLOPE_EXTRA_BITS (SLOPE_BITS - FBS_FRACTION_BITS)

/* Added to v, which keeps it positive. */
#define V_BIAS (1 << 30)

#define MOST_PIECES 512

/* Pieces wait here so that one long loop adds them; a short loop for each edge would mispredict. */
struct pieces {
    int count;
    uint32_t cell[MOST_PIECES + 2 * LANES], own[MOST_PIECES + 2 * LANES],
        next[MOST_PIECES + 2 * LANES];
};

/* Relative to the box. The three flags are masks, all ones or zero. */
struct walk {
    int u0, u1, v0, v1;
    int steep;    /* u is y */
    int mirrored; /* v is minus its coordinate */
    int upwards;
    int64_t slope; /* v for each pixel of u, with SLOPE_BITS of fraction */
    float inverse; /* u for each v */
};

INLINE int choose(int mask, int set, int clear)
{
    return clear ^ ((set ^ clear) & mask);
}

INLINE words choose_words(words mask, words set, words clear)
{
    return (set & mask) | (clear & ~mask);
}

INLINE words negate_if(words mask, words value)
{
    return (value ^ mask) - mask;
}

static void add_pieces(uint32_t *cells, struct pieces *pieces)
{
    ptrdiff_t count = pieces->count;

#pragma GCC unroll 2
    for (ptrdiff_t i = 0; i < count; i++) {
        uint32_t *cell = cells + pieces->cell[i];

        cell[0] += pieces->own[i];
        cell[1] += pieces->next[i];
    }
    pieces->count = 0;
}

/* No branch here, as the next edge's direction cannot be predicted. */
INLINE struct walk start_walk(struct fbs_edge edge, int left, int top)
{
    int dx = edge.x1 - edge.x0, dy = edge.y1 - edge.y0;
    int steep = (abs(dx) - abs(dy)) >> 31, du = choose(steep, dy, dx), dv = dx ^ dy ^ du;
    int backwards = du >> 31, mirrored = (du ^ dv) >> 31;
    int x = edge.x0 + (dx & backwards) - left, y = edge.y0 + (dy & backwards) - top;
    int u = choose(steep, y, x), v = V_BIAS + (((x ^ y ^ u) ^ mirrored) - mirrored);

    du = abs(du);
    dv = abs(dv);
    /* Rounded up, the slope takes v to its end or past it, where clamping makes it exact. */
    return (struct walk){u,
                         u + du,
                         v,
                         v + dv,
                         steep,
                         mirrored,
                         dy >> 31,
                         (int64_t)((double)dv * (1 << SLOPE_BITS) / du) + 1,
                         (float)du / (float)fbs_max(dv, 1)};
}

/* v at the start of pixel `step` of u, with SLOPE_BITS of fraction, and not yet clamped. */
INLINE int64_t v_at(const struct walk *walk, int step)
{
    int64_t gone = (int64_t)step * FBS_ONE - walk->u0;

    return ((int64_t)walk->v0 << SLOPE_EXTRA_BITS) +
           ((gone * walk->slope + FBS_ONE - 1) >> FBS_FRACTION_BITS);
}

/* Where the pieces of one edge go. A steep edge may leave the box sideways; a shallow one, upwards.
 */
struct target {
    words steep, mirrored, upwards;
    words v_stride, last_v;
    words least_v; /* 0 if steep, since a piece left of the box covers its whole row */
};

/* `v_cell` counts from the bias. `twice_x` is twice the piece's mean x within its pixel. */
INLINE void queue_pieces(struct pieces *pieces, int count, const struct target *target,
                         words u_offset, words v_cell, words height, words twice_x)
{
    words wanted = (v_cell - (V_BIAS >> FBS_FRACTION_BITS)) ^ target->mirrored;
    words v = min_words(max_words(wanted, all_words(0)), target->last_v);
    words inside = equal_mask(v, wanted),
          reaches = equal_mask(v, max_words(wanted, target->least_v));
    words left = negate_if(target->upwards, height * twice_x >> (FBS_FRACTION_BITS + 1)) & inside;

    height = negate_if(target->upwards, height) & reaches;
    store(pieces->cell + pieces->count, u_offset + v * target->v_stride);
    store(pieces->own + pieces->count, height - left);
    store(pieces->next + pieces->count, left);
    pieces->count += count;
}

/* The pixels of u from `step` up to `end`. */
INLINE void walk_steps(const struct fbs_cells *cells, struct pieces *pieces,
                       const struct walk *walk, int step, int end)
{
    const uint32_t extra = (1u << SLOPE_EXTRA_BITS) - 1, fraction = FBS_ONE - 1;
    int stride = (int)cells->stride, u_stride = choose(walk->steep, stride, 1);
    int last_v =
        choose(walk->steep, cells->box.x1 - cells->box.x0, cells->box.y1 - cells->box.y0) - 1;
    struct target target = {all_words(walk->steep),   all_words(walk->mirrored),
                            all_words(walk->upwards), all_words(stride + 1 - u_stride),
                            all_words(last_v),        all_words(~walk->steep & INT32_MIN)};
    /* Lanes have 32 bits, so the slope is added in two parts. */
    uint32_t coarse = (uint32_t)(walk->slope >> SLOPE_EXTRA_BITS),
             fine = (uint32_t)walk->slope & extra;
    words v0 = all_words(walk->v0), v1 = all_words(walk->v1), flipped = target.mirrored;

    for (; step < end; step += LANES) {
        int64_t start = v_at(walk, step);
        words high = lane_numbers() * coarse + (uint32_t)(start >> SLOPE_EXTRA_BITS);
        words low = lane_numbers() * fine + ((uint32_t)start & extra);
        words v_from = min_words(max_words(high + (low >> SLOPE_EXTRA_BITS), v0), v1);
        words v_to = min_words(high + coarse + ((low + fine) >> SLOPE_EXTRA_BITS), v1);
        words steps = lane_numbers() + (uint32_t)step, line = steps << FBS_FRACTION_BITS;
        words u_from = max_words((uint32_t)walk->u0 - line, all_words(0));
        words u_to = min_words((uint32_t)walk->u1 - line, all_words(FBS_ONE));

        words dv_first = min_words(v_to, (v_from | fraction) + 1) - v_from,
              dv_second = v_to - v_from - dv_first;
        words du_second =
            to_words(min_floats(to_floats(dv_second) * walk->inverse, to_floats(u_to - u_from)));
        words u_middle = u_to - du_second;
        words v_first =
            negate_if(flipped, 2 * (v_from & fraction) + dv_first) + (flipped & 2 * FBS_ONE);
        words v_second = negate_if(flipped, dv_second) + (flipped & 2 * FBS_ONE);
        words u_offset = steps * (uint32_t)u_stride, v_cell = v_from >> FBS_FRACTION_BITS;
        int count = fbs_min(end - step, LANES);

        queue_pieces(pieces, count, &target, u_offset, v_cell,
                     choose_words(target.steep, u_middle - u_from, dv_first),
                     choose_words(target.steep, v_first, u_from + u_middle));
        queue_pieces(pieces, count, &target, u_offset, v_cell + 1,
                     choose_words(target.steep, du_second, dv_second),
                     choose_words(target.steep, v_second, u_middle + u_to));
        if (pieces->count > MOST_PIECES)
            add_pieces(cells->at, pieces);
    }
}

/* What a shallow edge does left of the box: it covers whole rows between two heights. */
static void add_wall(const struct fbs_cells *cells, struct walk walk)
{
    int64_t reached = v_at(&walk, 0) >> SLOPE_EXTRA_BITS;
    int from = walk.v0 - V_BIAS, to = (reached < walk.v1 ? (int)reached : walk.v1) - V_BIAS;
    int bottom = fbs_min(walk.mirrored ? -from : to, (cells->box.y1 - cells->box.y0) * FBS_ONE);

    for (int y = fbs_max(walk.mirrored ? -to : from, 0), next; y < bottom; y = next) {
        next = fbs_min((y | (FBS_ONE - 1)) + 1, bottom);
        cells->at[(y >> FBS_FRACTION_BITS) * cells->stride] +=
            (uint32_t)((next - y) * (walk.upwards | 1));
    }
}

/* The pixel of u in which the edge reaches `v`, give or take one. */
INLINE int step_at(const struct walk *walk, int v)
{
    double u = walk->u0 + (double)(v - walk->v0) * (double)walk->inverse;

    return (int)fbs_clamp(u, walk->u0, walk->u1) >> FBS_FRACTION_BITS;
}

static void add_edges(const struct fbs_cells *given, const struct fbs_edge *edges, int count)
{
    const struct fbs_cells cells = {.at = given->at, .stride = given->stride, .box = given->box};
    int width = cells.box.x1 - cells.box.x0, height = cells.box.y1 - cells.box.y0;
    struct pieces pieces;

    pieces.count = 0;
    for (int i = 0; i < count; i++) {
        struct walk walk = start_walk(edges[i], cells.box.x0 * FBS_ONE, cells.box.y0 * FBS_ONE);
        int step = fbs_max(walk.u0 >> FBS_FRACTION_BITS, 0);
        int end = fbs_min((walk.u1 + FBS_ONE - 1) >> FBS_FRACTION_BITS,
                          choose(walk.steep, height, width));

        if ((walk.u0 & ~walk.steep) < 0)
            add_wall(&cells, walk);
        /* A long, shallow edge may spend most of its columns above or below the box. */
        if (end - step > FBS_MAX_BAND_ROWS) {
            int top = V_BIAS - (height * FBS_ONE & walk.mirrored);

            step = fbs_max(step, step_at(&walk, top - 2) - 1);
            end = fbs_min(end, step_at(&walk, top + height * FBS_ONE + 2) + 2);
        }
        walk_steps(&cells, &pieces, &walk, step, end);
    }
    add_pieces(cells.at, &pieces);
}
