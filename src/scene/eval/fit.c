#include "scene/eval/fit.h"

struct fbs_point fbs_fit_size(struct fbs_point content, struct fbs_point box, enum fbs_fit fit)
{
    if (fit == FBS_FIT_NONE || fit == FBS_FIT_STRETCH)
        return fit == FBS_FIT_NONE ? content : box;
    /* The side that sets the scale keeps its exact length, which scaling might miss by a hair. */
    if ((box.x / content.x < box.y / content.y) == (fit == FBS_FIT_CONTAIN))
        return (struct fbs_point){box.x, content.y * box.x / content.x};
    return (struct fbs_point){content.x * box.y / content.y, box.y};
}

/* Where a side falls among pixel centres, as for a crisp fill. */
static int to_pixel(double side)
{
    return fbs_ceil(fbs_clamp(side - 0.5, 0, FBS_MAX_SURFACE_SIDE));
}

struct fbs_design_place fbs_place_design(const struct fbs_program *program, struct fbs_box box)
{
    struct fbs_point size = fbs_fit_size((struct fbs_point){program->width, program->height},
                                         (struct fbs_point){box.x1, box.y1}, program->fit);
    double width = size.x, height = size.y; /* of the design, in pixels */
    double across = width / program->width, down = height / program->height;

    /* Scales that differed in their last bit would make ellipses of circles. */
    if (program->fit != FBS_FIT_STRETCH)
        across = down = height == box.y1 ? down : across;

    double x = floor((box.x1 - width) / 2), y = floor((box.y1 - height) / 2);

    return (struct fbs_design_place){
        {across, 0, 0, down, x, y},
        {to_pixel(x), to_pixel(y), to_pixel(x + width), to_pixel(y + height)}};
}
