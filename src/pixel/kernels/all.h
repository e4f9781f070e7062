/* Builds the kernels, and their table, from the operations that the including file has defined. */
#include "pixel/color.h"

#include "pixel/kernels/blend.h"

#include "pixel/kernels/spans.h"

#include "pixel/kernels/cells.h"
#include "pixel/kernels/convert.h"
#include "pixel/kernels/edges.h"
#include "pixel/kernels/oval.h"
#include "pixel/kernels/shade.h"

const struct fbs_kernels KERNELS = {
    .name = KERNELS_NAME,
    .fill = fill,
    .paint_spans = paint_spans,
    .paint_rect = paint_rect,
    .paint_oval = paint_oval,
    .add_edges = add_edges,
    .paint_cells = paint_cells,
    .shade_gradient = shade_gradient,
    .composite = composite,
    .quantize = quantize,
    .reverse = reverse,
    .transpose = transpose,
    .store32 = store32,
    .store16 = store16,
};
