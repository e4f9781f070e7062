/*
 * Linear and radial gradients. A colour is the first stop's, plus a share of each step's change.
 * That needs no table and no gather, and keeps sudden changes sharp.
 *
 * Along a short span, the earlier steps are complete and the later ones have not begun. The first
 * are summed once, in the same order, and the second add nothing, so only those between cost each
 * pixel.
 */
#define GRADIENT_SPAN 128

/* The steps that a span is within, and the colour that it has before them. */
struct active_steps {
    const struct fbs_ramp_step *first, *end;
    float base[4];
};

FBS_INLINE floats find_share(floats position, float offset, float steepness)
{
    return clamp_floats((position - offset) * steepness, all_floats(0), all_floats(1));
}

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
    for (int c = 0; c < 4; c++)
        active.base[c] = (float)(row->first >> 8 * c & 255) + 0.5f;
    for (;
         active.first < active.end && (u[0] - active.first->offset) * active.first->steepness >= 1;
         active.first++)
        for (int c = 0; c < 4; c++)
            active.base[c] += active.first->change[c];
    while (active.end > active.first && u[1] < active.end[-1].offset)
        active.end--;
    return active;
}

/* `simple` is a constant, for one active step that leaves the alpha as it is. */
FBS_INLINE void shade_span(fbs_color *colors, int x, int count, struct fbs_gradient_row row,
                           const struct active_steps *from, bool radial, bool simple)
{
    const struct active_steps active = *from;
    const struct fbs_ramp_step only = simple ? *active.first : (struct fbs_ramp_step){0};
    const int varying = simple ? 3 : 4;
    words alpha = all_words(simple ? (uint32_t)active.base[3] << 24 : 0);
    floats column = count_from(x);

    for (int i = 0; i < count; i += LANES, column += LANES) {
        floats position = column * row.du + row.u0, channels[4];
        words color = alpha;

        if (radial) {
            floats v = column * row.dv + row.v0;

            position = sqrt_floats(position * position + v * v);
        }
#pragma GCC unroll 4
        for (int c = 0; c < varying; c++)
            channels[c] = all_floats(active.base[c]);
        for (ptrdiff_t k = 0; k < (simple ? 1 : active.end - active.first); k++) {
            const struct fbs_ramp_step *step = simple ? &only : &active.first[k];
            floats share = find_share(position, step->offset, step->steepness);

#pragma GCC unroll 4
            for (int c = 0; c < varying; c++)
                channels[c] += share * step->change[c];
        }
#pragma GCC unroll 4
        for (int c = 0; c < varying; c++)
            color |= to_words(channels[c]) << 8 * c;
        store_first(colors + i, count - i, color);
    }
}

static void shade_gradient(fbs_color *colors, int x, int count, const struct fbs_gradient_row *row)
{
    for (int done = 0; done < count; done += GRADIENT_SPAN) {
        int length = fbs_min(count - done, GRADIENT_SPAN);
        struct active_steps active = find_active_steps(row, x + done, length);

        if (active.end - active.first != 1 || active.first->change[3] != 0)
            shade_span(colors + done, x + done, length, *row, &active, row->radial, false);
        else if (row->radial)
            shade_span(colors + done, x + done, length, *row, &active, true, true);
        else
            shade_span(colors + done, x + done, length, *row, &active, false, true);
    }
}
