/* Builds the kernels, and their table, from the operations that the including file has defined. */
#include <float.h>

#include "base/color.h"

#include "kernels/generic/blend.h"

#include "kernels/generic/spans.h"

#include "kernels/generic/cells.h"
#include "kernels/generic/composite.h"
#include "kernels/generic/convert.h"
#include "kernels/generic/edges.h"
#include "kernels/generic/filter.h"
#include "kernels/generic/gradient.h"
#include "kernels/generic/oval.h"

const struct fbs_kernels KERNELS = {
    .name = KERNELS_NAME,
    .fill = fill,
    .paint_spans = paint_spans,
    .paint_rect = paint_rect,
    .paint_oval = paint_oval,
    .add_edges = add_edges,
    .paint_cells = paint_cells,
    .sum_cells = FBS_WITH_CACHES ? sum_cells : NULL,
    .paint_mask = FBS_WITH_CACHES ? paint_mask : NULL,
    .find_taps = FBS_WITH_IMAGES ? find_taps : NULL,
    .filter = FBS_WITH_IMAGES ? filter : NULL,
    .shade_gradient = shade_gradient,
    .composite = composite,
    .composite_box = composite_box,
    .composite_out = composite_out,
    .quantize = quantize,
    .reverse = reverse,
    .transpose = transpose,
    .store32 = store32,
    .store16 = store16,
    .store32_and_fill = store32_and_fill,
};
