/* Rasterizes edges once into a run-length coverage mask, which can then be painted many times. */
#ifndef FBS_RASTER_MASK_H
#define FBS_RASTER_MASK_H

#include "base/cancel.h"
#include "base/object.h"
#include "raster/edges.h"

/* Neither side may be longer. */
#define FBS_MAX_MASK_SIDE 2048

struct fbs_mask {
    struct fbs_object object;
    size_t bytes; /* all that it takes */
    int width, height;
    int64_t edges; /* how many it was made from */
    struct fbs_run_mask runs;
    uint32_t data[];
};

/* Zeroed, it is ready. Free `at` when done. */
struct fbs_run_buffer {
    uint16_t *at;
    size_t count, capacity;
};

/* The box is at the origin. `storage` is as for fbs_cells_init(), and is zero again afterwards. */
struct fbs_mask_source {
    const struct fbs_edges *edges;
    enum fbs_rule rule;
    int width, height;
    const struct fbs_kernels *kernels;
    uint32_t *storage;
    struct fbs_run_buffer *buffer;
    struct fbs_cancel_check *cancel;
};

/* The caller releases the mask. Errors: MEMORY, INTERRUPTED. */
enum fbs_status fbs_mask_create(const struct fbs_mask_source *source, struct fbs_mask **created);

#endif
