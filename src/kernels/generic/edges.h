/*
 * Smooth edges into cells.
 *
 * An edge is stepped a pixel at a time along its longer axis, u, with the other, v, mirrored if
 * need be so that it rises too. A step then crosses at most one grid line of v, so it is two
 * pieces, each within one pixel. A piece adds its height to all on its right: by area to its own
 * pixel, and the rest to the next cell.
 *
 * A step depends only on its edge and its number, never on the box or the step before. So a vector
 * may hold successive steps of a long edge, or one step each of several short ones.
 */
#define FRACTION (FBS_ONE - 1)

/* Slopes need this many more bits than a lane has room for, so they are kept in two parts. */
#define FINE_BITS 16
#define FINE_MASK ((1u << FINE_BITS) - 1)

/* Added to v, which keeps it positive. */
#define V_BIAS (1 << 30)

#define MOST_PIECES 512

/* Pieces wait here so that one long loop adds them; a short loop for each edge would mispredict. */
struct pieces {
    uint32_t *cells;
    int count;
    uint32_t cell[MOST_PIECES + 2 * LANES], own[MOST_PIECES + 2 * LANES],
        next[MOST_PIECES + 2 * LANES];
};

/* An edge in each lane, relative to the box. */
struct walks {
    words steep, mirrored, upwards; /* masks: u is y; v is minus its coordinate; it was drawn up */
    words u0, u1, v0, v1;
    words slope, fine_slope;   /* v for each step */
    words origin, fine_origin; /* v at the start of the edge's first step, which u0 is within */
    floats inverse;            /* u for each v */
    words u_stride, v_stride, last_v;
    words step, end; /* those that may be in the box */
};

FBS_INLINE words negate_if(words mask, words value)
{
    return (value ^ mask) - mask;
}

static void add_pieces(struct pieces *pieces)
{
    uint32_t *cells = pieces->cells;
    ptrdiff_t count = pieces->count;

#pragma GCC unroll 4
    for (ptrdiff_t i = 0; i < count; i++) {
        uint32_t *cell = cells + pieces->cell[i];

        cell[0] += pieces->own[i];
        cell[1] += pieces->next[i];
    }
    pieces->count = 0;
}

/* The step in which each edge reaches `v`, give or take one. */
FBS_INLINE words step_at(const struct walks *w, words v)
{
    floats gone =
        clamp_floats(to_floats(v - w->v0) * w->inverse, all_floats(0), to_floats(w->u1 - w->u0));

    return shift_signed(w->u0 + to_words(gone), FBS_FRACTION_BITS);
}

FBS_INLINE void fit_to_box(struct walks *w, const struct fbs_cells *cells)
{
    words width = all_words(cells->box.x1 - cells->box.x0),
          height = all_words(cells->box.y1 - cells->box.y0);
    words stride = all_words((uint32_t)cells->stride), zero = all_words(0);
    words top = V_BIAS - (height * FBS_ONE & w->mirrored);

    w->u_stride = choose(w->steep, stride, all_words(1));
    w->v_stride = stride + 1 - w->u_stride;
    w->last_v = choose(w->steep, width, height) - 1;
    /* A shallow edge may spend most of its columns above or below the box. */
    w->step = max_words(shift_signed(w->u0, FBS_FRACTION_BITS),
                        choose(w->steep, zero, max_words(step_at(w, top - 2) - 1, zero)));
    w->end = min_words(
        shift_signed(w->u1 + FRACTION, FBS_FRACTION_BITS),
        choose(w->steep, height, min_words(step_at(w, top + height * FBS_ONE + 2) + 2, width)));
}

/* The `count` edges from `first` on. Lanes beyond them get an edge of no length. */
FBS_INLINE void start_walks(struct walks *w, const struct fbs_cells *cells,
                            const struct fbs_edge_batch *edges, int first, int count)
{
    words x = only_first(count, load(edges->x0 + first)),
          dx = only_first(count, load(edges->x1 + first)) - x;
    words y = only_first(count, load(edges->y0 + first)),
          dy = only_first(count, load(edges->y1 + first)) - y;

    w->steep = shift_signed(abs_words(dx) - abs_words(dy), 31);
    w->upwards = shift_signed(dy, 31);
    w->mirrored = shift_signed(dx ^ dy, 31);

    words du = choose(w->steep, dy, dx), dv = abs_words(dx ^ dy ^ du),
          backwards = shift_signed(du, 31);

    du = abs_words(du);
    x += (dx & backwards) - (uint32_t)cells->box.x0 * FBS_ONE;
    y += (dy & backwards) - (uint32_t)cells->box.y0 * FBS_ONE;
    w->u0 = choose(w->steep, y, x);
    w->u1 = w->u0 + du;
    w->v0 = V_BIAS + negate_if(w->mirrored, x ^ y ^ w->u0);
    w->v1 = w->v0 + dv;
    w->inverse = to_floats(du) / to_floats(max_words(dv, all_words(1)));

    /* Rounded up, the slope takes v to its end or past it, where clamping makes it exact. */
    words slope = scaled_ratio(dv, max_words(du, all_words(1)), FBS_ONE << FINE_BITS) + 1,
          lead = w->u0 & FRACTION;

    w->slope = slope >> FINE_BITS;
    w->fine_slope = slope & FINE_MASK;

    words origin = -((lead * w->slope << (FINE_BITS - FBS_FRACTION_BITS)) +
                     (lead * w->fine_slope >> FBS_FRACTION_BITS));

    w->origin = w->v0 + shift_signed(origin, FINE_BITS);
    w->fine_origin = origin & FINE_MASK;
    fit_to_box(w, cells);
}

FBS_INLINE uint32_t lane_of(const void *vector, int lane)
{
    uint32_t value;

    memcpy(&value, (const char *)vector + lane * sizeof value, sizeof value);
    return value;
}

/* One of the edges, in every lane. */
FBS_INLINE struct walks spread_walk(const struct walks *w, int lane)
{
    float inverse;

    memcpy(&inverse, (const char *)&w->inverse + lane * sizeof inverse, sizeof inverse);
#define SPREAD(field) .field = all_words(lane_of(&w->field, lane))
    return (struct walks){SPREAD(steep),    SPREAD(mirrored),    SPREAD(upwards),
                          SPREAD(u0),       SPREAD(u1),          SPREAD(v0),
                          SPREAD(v1),       SPREAD(slope),       SPREAD(fine_slope),
                          SPREAD(origin),   SPREAD(fine_origin), SPREAD(u_stride),
                          SPREAD(v_stride), SPREAD(last_v),      .inverse = all_floats(inverse)};
#undef SPREAD
}

/* v where each step starts and ends. The guard box keeps the count of steps gone within 16 bits. */
FBS_INLINE void find_v(const struct walks *w, words steps, words *from, words *to)
{
    words gone = steps - shift_signed(w->u0, FBS_FRACTION_BITS);
    words coarse = w->origin + gone * w->slope, fine = w->fine_origin + gone * w->fine_slope;

    *from = min_words(max_words(coarse + (fine >> FINE_BITS), w->v0), w->v1);
    *to = min_words(coarse + w->slope + ((fine + w->fine_slope) >> FINE_BITS), w->v1);
}

/* `v_cell` counts from the bias. `twice_x` is twice the piece's mean x within its pixel. */
FBS_INLINE void queue_pieces(struct pieces *pieces, int at, const struct walks *w, words u_offset,
                             words v_cell, words height, words twice_x)
{
    words wanted = (v_cell - (V_BIAS >> FBS_FRACTION_BITS)) ^ w->mirrored;
    words v = min_words(max_words(wanted, all_words(0)), w->last_v);
    words left =
        negate_if(w->upwards, height * twice_x >> (FBS_FRACTION_BITS + 1)) & equal_mask(v, wanted);

    /* Outside the box a piece adds nothing; except on the left, where it covers its whole row. */
    height = negate_if(w->upwards, height) & equal_mask(v, max_words(wanted, ~w->steep << 31));
    store(pieces->cell + at, u_offset + v * w->v_stride);
    store(pieces->own + at, height - left);
    store(pieces->next + at, left);
}

/* Queues a step of the first `count` lanes; those outside the mask `live` add nothing. */
FBS_INLINE void take_steps(struct pieces *pieces, const struct walks *w, words steps, words live,
                           int count)
{
    words line = steps << FBS_FRACTION_BITS, v_from, v_to;
    words u_from = max_words(w->u0 - line, all_words(0)),
          u_to = min_words(w->u1 - line, all_words(FBS_ONE));

    find_v(w, steps, &v_from, &v_to);

    words dv_first = min_words(v_to, (v_from | FRACTION) + 1) - v_from,
          dv_second = v_to - v_from - dv_first;
    words du_second =
        to_words(min_floats(to_floats(dv_second) * w->inverse, to_floats(u_to - u_from)));
    words u_middle = u_to - du_second, flip = w->mirrored & 2 * FBS_ONE;
    words v_first = negate_if(w->mirrored, 2 * (v_from & FRACTION) + dv_first) + flip;
    words v_second = negate_if(w->mirrored, dv_second) + flip;
    words u_offset = steps * w->u_stride & live, v_cell = v_from >> FBS_FRACTION_BITS;
    int at = pieces->count;

    queue_pieces(pieces, at, w, u_offset, v_cell,
                 choose(w->steep, u_middle - u_from, dv_first) & live,
                 choose(w->steep, v_first, u_from + u_middle));
    queue_pieces(pieces, at + count, w, u_offset, v_cell + 1,
                 choose(w->steep, du_second, dv_second) & live,
                 choose(w->steep, v_second, u_middle + u_to));
    pieces->count = at + 2 * count;
    if (pieces->count > MOST_PIECES)
        add_pieces(pieces);
}

/* What a shallow edge does left of the box: it covers whole rows between two heights. */
static void add_left_part(const struct fbs_cells *cells, const struct walks *walks, int lane)
{
    struct walks w = spread_walk(walks, lane);
    words reached, after;

    find_v(&w, all_words(0), &reached, &after);

    int from = (int)first_lane(w.v0) - V_BIAS, to = (int)first_lane(reached) - V_BIAS;
    bool mirrored = first_lane(w.mirrored);
    int bottom = fbs_min(mirrored ? -from : to, (cells->box.y1 - cells->box.y0) * FBS_ONE);

    for (int y = fbs_max(mirrored ? -to : from, 0), next; y < bottom; y = next) {
        next = fbs_min((y | FRACTION) + 1, bottom);
        cells->at[(y >> FBS_FRACTION_BITS) * cells->stride] +=
            (uint32_t)(next - y) * (first_lane(w.upwards) | 1);
    }
}

FBS_INLINE void walk_one_by_one(struct pieces *pieces, const struct walks *walks, int count)
{
    for (int lane = 0; lane < count; lane++) {
        struct walks w = spread_walk(walks, lane);
        int end = (int)lane_of(&walks->end, lane);

        for (int step = (int)lane_of(&walks->step, lane); step < end; step += LANES)
            take_steps(pieces, &w, lane_numbers() + (uint32_t)step, all_words(UINT32_MAX),
                       fbs_min(end - step, LANES));
    }
}

FBS_INLINE void walk_side_by_side(struct pieces *pieces, const struct walks *walks, int count,
                                  int longest)
{
    for (words steps = walks->step; longest > 0; longest--, steps += 1)
        take_steps(pieces, walks, steps, shift_signed(steps - walks->end, 31), count);
}

static void add_edges(const struct fbs_cells *cells, const struct fbs_edge_batch *edges)
{
    /* Working out a vector of steps costs about as much as adding this many to the cells. */
    const int vector_cost = 8;
    struct pieces pieces;
    struct walks walks;

    pieces.cells = cells->at;
    pieces.count = 0;
    for (int first = 0; first < edges->count; first += LANES) {
        int count = fbs_min(edges->count - first, LANES), longest = 0;

        start_walks(&walks, cells, edges, first, count);

        words lengths = only_first(count, max_words(walks.end - walks.step, all_words(0)));
        words starts_left = only_first(count, (walks.u0 & ~walks.steep) >> 31);
        int total = (int)first_lane(all_last(running_sums(lengths)));

        for (int lane = 0, left = (int)first_lane(all_last(running_sums(starts_left))); left > 0;
             lane++) {
            if (lane_of(&starts_left, lane)) {
                add_left_part(cells, &walks, lane);
                left--;
            }
        }
        for (int lane = 0; lane < count; lane++)
            longest = fbs_max(longest, (int)lane_of(&lengths, lane));
        if (longest * (vector_cost + count) <= count * vector_cost + total)
            walk_side_by_side(&pieces, &walks, count, longest);
        else
            walk_one_by_one(&pieces, &walks, count);
    }
    add_pieces(&pieces);
}
