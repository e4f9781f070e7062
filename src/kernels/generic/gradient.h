/*
 * Linear and radial gradients. A colour is the first stop's, plus a share of each step's change.
 * That needs no table and no gather, and keeps sudden changes sharp.
 *
 * Along a short span, the earlier steps are complete and the later ones have not begun. The first
 * are summed once, in the same order, and the second add nothing, so only those between cost each
 * pixel.
 */
#define GRADIENT_SPAN 256

/* The steps that a span is within, and the colour that it has before them. */
struct active_steps {
    const struct fbs_ramp_step *first, *end;
    float base[4];
};

/* Rounding keeps the order of values, so a coordinate lies between those at the ends of its span.
 */
FBS_INLINE void find_range(float start, float step, int x, int count, bool squared, float range[2])
{
    float a = (float)x * step + start, b = (float)(x + count - 1) * step + start;
    bool crosses_zero = squared && (a < 0) != (b < 0);

    if (squared) {
        a *= a;
        b *= b;
    }
    range[0] = crosses_zero ? 0 : a < b ? a : b;
    range[1] = a < b ? b : a;
}

FBS_INLINE struct active_steps find_active_steps(const struct fbs_gradient_row *row, int x,
                                                 int count)
{
    struct active_steps active = {row->steps, row->steps + row->step_count, {0}};
    float u[2], v[2];

    find_range(row->u0, row->du, x, count, row->radial, u);
    if (row->radial) {
        find_range(row->v0, row->dv, x, count, true, v);
        u[0] = sqrtf(u[0] + v[0]);
        u[1] = sqrtf(u[1] + v[1]);
    }
#pragma GCC unroll 4
    for (int c = 0; c < 4; c++)
        active.base[c] = (float)(row->first >> 8 * c & 255) + 0.5f;
    for (;
         active.first < active.end && (u[0] - active.first->offset) * active.first->steepness >= 1;
         active.first++)
#pragma GCC unroll 4
        for (int c = 0; c < 4; c++)
            active.base[c] += active.first->change[c];
    while (active.end > active.first && u[1] < active.end[-1].offset)
        active.end--;
    return active;
}

/* Apart from the colours, since one loop's chain of latencies would be too long to overlap. */
FBS_INLINE void find_positions(float *positions, int x, int count, struct fbs_gradient_row row,
                               bool radial)
{
    floats column = count_from(x);

    for (int i = 0; i < count; i += LANES, column += LANES) {
        floats u = column * row.du + row.u0, v = column * row.dv + row.v0;
        floats position = radial ? sqrt_floats(u * u + v * v) : u;

        memcpy(positions + i, &position, sizeof position);
    }
}

/* `simple` is a constant, for one active step that leaves the alpha as it is. */
FBS_INLINE words find_colors(floats position, const struct active_steps *active,
                             const struct fbs_ramp_step *steps, bool simple)
{
    const int varying = simple ? 3 : 4;
    words color = all_words(simple ? (uint32_t)active->base[3] << 24 : 0);
    floats channels[4];

#pragma GCC unroll 4
    for (int c = 0; c < varying; c++)
        channels[c] = all_floats(active->base[c]);
    for (ptrdiff_t k = 0; k < (simple ? 1 : active->end - active->first); k++) {
        floats share = clamp_floats((position - steps[k].offset) * steps[k].steepness,
                                    all_floats(0), all_floats(1));

#pragma GCC unroll 4
        for (int c = 0; c < varying; c++)
            channels[c] += share * steps[k].change[c];
    }
#pragma GCC unroll 4
    for (int c = 0; c < varying; c++)
        color |= to_words(channels[c]) << 8 * c;
    return color;
}

FBS_INLINE void shade_span(fbs_color *colors, const float *positions, int count,
                           const struct active_steps *active, bool simple)
{
    /* A copy, which stores to the colours cannot alias. */
    const struct fbs_ramp_step only = simple ? *active->first : (struct fbs_ramp_step){0};
    const struct fbs_ramp_step *steps = simple ? &only : active->first;
    int i = 0;

    for (; i + LANES <= count; i += LANES)
        store(colors + i, find_colors(load_floats(positions + i), active, steps, simple));
    if (i < count)
        store_first(colors + i, count - i,
                    find_colors(load_floats(positions + i), active, steps, simple));
}

static void shade_gradient(fbs_color *colors, int x, int count, const struct fbs_gradient_row *row)
{
    _Alignas(64) float positions[GRADIENT_SPAN];

    for (int done = 0; done < count; done += GRADIENT_SPAN) {
        int length = fbs_min(count - done, GRADIENT_SPAN);
        struct active_steps active = find_active_steps(row, x + done, length);

        if (row->radial)
            find_positions(positions, x + done, length, *row, true);
        else
            find_positions(positions, x + done, length, *row, false);
        if (active.end - active.first == 1 && active.first->change[3] == 0)
            shade_span(colors + done, positions, length, &active, true);
        else
            shade_span(colors + done, positions, length, &active, false);
    }
}
