#include "pixel/prefilter.h"

#include "base/budget.h"

static enum fbs_status allocate_taps(struct fbs_prefilter *prefilter,
                                     const struct fbs_image_spec *spec)
{
    struct fbs_taps *all[] = {&prefilter->along, &prefilter->down, &prefilter->line};
    ptrdiff_t stride = fbs_max(prefilter->lines, prefilter->line_length) + 2 * FBS_ROW_PADDING;
    /* A box touches a pixel more than it is wide, and rounding may widen it. */
    ptrdiff_t each = stride * (fbs_ceil(2 * fbs_fmax(spec->reach.x, spec->reach.y)) + 2);
    size_t bytes = (size_t)each * 3 * (sizeof(uint32_t) + sizeof(float));
    uint32_t *memory = fbs_budget_allocate(bytes);

    if (!memory)
        return FBS_ERROR_MEMORY;
    prefilter->tap_bytes = bytes;
    for (int i = 0; i < 3; i++, memory += 2 * each)
        *all[i] = (struct fbs_taps){
            .offsets = memory, .weights = (float *)(memory + each), .stride = stride};
    return FBS_OK;
}

/* Leaves the offsets as the numbers of stored rows or columns. */
static void find_taps(const struct fbs_prefilter *prefilter, struct fbs_taps *taps, int first,
                      int count, struct fbs_filter_axis axis, bool mirrored)
{
    axis.pitch = 1;
    prefilter->kernels->find_taps(taps, first, count, &axis);
    for (ptrdiff_t i = 0; mirrored && i < taps->count * taps->stride; i++)
        taps->offsets[i] = (uint32_t)axis.size - 1 - taps->offsets[i];
}

enum fbs_status fbs_prefilter_init(struct fbs_prefilter *prefilter,
                                   const struct fbs_image_spec *spec, struct fbs_orientation turn)
{
    const struct fbs_matrix *m = &spec->to_paint;
    int width = spec->box.x1 - spec->box.x0, height = spec->box.y1 - spec->box.y0;

    *prefilter = (struct fbs_prefilter){.turn = {turn.transpose,
                                                 turn.transpose && turn.mirror_x != (m->a < 0),
                                                 !turn.transpose && turn.mirror_y != (m->d < 0)},
                                        .width = turn.transpose ? spec->height : spec->width,
                                        .lines = turn.transpose ? width : height,
                                        .line_length = turn.transpose ? height : width,
                                        .kernels = fbs_kernels_choose()};
    FBS_TRY(allocate_taps(prefilter, spec));
    find_taps(prefilter, turn.transpose ? &prefilter->down : &prefilter->along, spec->box.x0, width,
              (struct fbs_filter_axis){
                  .step = m->a, .origin = m->e, .reach = spec->reach.x, .size = spec->width},
              turn.mirror_x);
    find_taps(prefilter, turn.transpose ? &prefilter->along : &prefilter->down, spec->box.y0,
              height,
              (struct fbs_filter_axis){
                  .step = m->d, .origin = m->f, .reach = spec->reach.y, .size = spec->height},
              turn.mirror_y);
    prefilter->line.count = prefilter->down.count;

    size_t bytes =
        ((size_t)prefilter->down.count * prefilter->width + FBS_IMAGE_PADDING) * sizeof(fbs_color);

    prefilter->rows = fbs_budget_allocate(bytes);
    prefilter->row_bytes = prefilter->rows ? bytes : 0;
    return prefilter->rows ? FBS_OK : FBS_ERROR_MEMORY;
}

void fbs_prefilter_finish(struct fbs_prefilter *prefilter)
{
    fbs_budget_free(prefilter->along.offsets, prefilter->tap_bytes);
    fbs_budget_free(prefilter->rows, prefilter->row_bytes);
}

/* Where tap `k` of the next line is in `down`. */
static ptrdiff_t find_next_tap(const struct fbs_prefilter *prefilter, int k)
{
    bool backwards = prefilter->turn.mirror_x || prefilter->turn.mirror_y;

    return k * prefilter->down.stride +
           (backwards ? prefilter->lines - 1 - prefilter->lines_out : prefilter->lines_out);
}

bool fbs_prefilter_has_output(const struct fbs_prefilter *prefilter)
{
    bool ready = prefilter->lines_out < prefilter->lines;

    for (int k = 0; ready && k < prefilter->down.count; k++)
        ready = prefilter->down.offsets[find_next_tap(prefilter, k)] < (uint32_t)prefilter->rows_in;
    return ready;
}

void fbs_prefilter_take(struct fbs_prefilter *prefilter, fbs_color *line)
{
    const struct fbs_taps *down = &prefilter->down, *spread = &prefilter->line;
    bool transposed = prefilter->turn.transpose;

    for (int k = 0; k < down->count; k++) {
        ptrdiff_t tap = find_next_tap(prefilter, k);
        uint32_t offset = down->offsets[tap] % (uint32_t)down->count * (uint32_t)prefilter->width;

        for (ptrdiff_t i = k * spread->stride; i < (k + 1) * spread->stride; i++) {
            spread->offsets[i] = offset;
            spread->weights[i] = down->weights[tap];
        }
    }
    /* Rounding depends on the order of the sum, so the device's rows stay the kernel's rows. */
    prefilter->kernels->filter(line, prefilter->line_length,
                               &(struct fbs_filter){
                                   .pixels = prefilter->rows,
                                   .columns = transposed ? *spread : prefilter->along,
                                   .rows = transposed ? prefilter->along : *spread,
                                   .tiled = true, /* so columns need not be neighbours in memory */
                               });
    prefilter->lines_out++;
}
