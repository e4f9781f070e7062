/*
 * Linear and radial gradients. A colour is the first stop's, plus a share of each step's change.
 * That needs no table and no gather, and keeps sudden changes sharp.
 *
 * Along a short span, the earlier steps are complete and the later ones have not begun. The first
 * are summed once, in the same order, and the second add nothing, so only those between cost each
 * pixel.
 */
#define SHORT_SPAN 128
#define LONG_SPAN 512

/* The steps that a span is within, and the colour that it has before them. */
struct active_steps {
    const struct fbs_ramp_step *first, *end;
    float base[4];
    bool simple; /* there is one, no pixel is outside it, and it leaves the alpha as it is */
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
    struct active_steps active = {row->steps, row->steps + row->step_count, {0}, false};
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
    active.simple = active.end - active.first == 1 && active.first->change[3] == 0 &&
                    u[0] >= active.first->offset &&
                    (u[1] - active.first->offset) * active.first->steepness <= 1;
    return active;
}

FBS_INLINE floats find_position(floats column, const struct fbs_gradient_row *row, bool radial)
{
    floats u = column * row->du + row->u0, v = column * row->dv + row->v0;

    return radial ? sqrt_floats(u * u + v * v) : u;
}

static void shade_any_span(fbs_color *colors, int x, int count, struct fbs_gradient_row row,
                           const struct active_steps *active)
{
    for (int i = 0; i < count; i += LANES) {
        floats position = find_position(count_from(x + i), &row, row.radial), channels[4];
        words color = all_words(0);

#pragma GCC unroll 4
        for (int c = 0; c < 4; c++)
            channels[c] = all_floats(active->base[c]);
        for (const struct fbs_ramp_step *step = active->first; step < active->end; step++) {
            floats share = clamp_floats((position - step->offset) * step->steepness, all_floats(0),
                                        all_floats(1));

#pragma GCC unroll 4
            for (int c = 0; c < 4; c++)
                channels[c] += share * step->change[c];
        }
#pragma GCC unroll 4
        for (int c = 0; c < 4; c++)
            color |= to_words(channels[c]) << 8 * c;
        store_first(colors + i, count - i, color);
    }
}

/* The count is whole vectors. It takes two loops, since one's chain of latencies would be too long.
 */
FBS_INLINE void shade_simple_span(fbs_color *colors, int x, int count, struct fbs_gradient_row row,
                                  const struct active_steps *active, bool radial)
{
    const struct fbs_ramp_step step = *active->first;
    const float blue = active->base[0], green = active->base[1], red = active->base[2];
    const uint32_t alpha = (uint32_t)active->base[3] << 24;
    floats shares[LONG_SPAN / LANES], column = count_from(x);

#pragma GCC unroll 2
    for (int i = 0; i < count / LANES; i++, column += LANES)
        shares[i] = (find_position(column, &row, radial) - step.offset) * step.steepness;
#pragma GCC unroll 2
    for (int i = 0; i < count / LANES; i++, colors += LANES)
        store(colors, (to_words(shares[i] * step.change[0] + blue) | alpha) |
                          (to_words(shares[i] * step.change[1] + green) << 8 |
                           to_words(shares[i] * step.change[2] + red) << 16));
}

/* Spans are long, but short ones lead up to a stop. */
static void shade_gradient(fbs_color *colors, int x, int count, const struct fbs_gradient_row *row)
{
    for (int done = 0, span = LONG_SPAN; done < count;) {
        int length = fbs_min(count - done, span);
        struct active_steps active = find_active_steps(row, x + done, length);

        if (active.simple && length >= LANES) {
            length &= -LANES;
            if (row->radial)
                shade_simple_span(colors + done, x + done, length, *row, &active, true);
            else
                shade_simple_span(colors + done, x + done, length, *row, &active, false);
        } else if (active.end - active.first > 1 && length > SHORT_SPAN) {
            span = SHORT_SPAN;
            continue;
        } else {
            shade_any_span(colors + done, x + done, length, *row, &active);
            span = active.end - active.first > 2 ? SHORT_SPAN : LONG_SPAN;
        }
        done += length;
    }
}
