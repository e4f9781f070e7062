#include "geometry/line_clip.h"

/* Narrows `part` to where p t <= q. */
static bool narrow(struct fbs_interval *part, double p, double q)
{
    if (p == 0)
        return q >= 0;
    if (p < 0)
        part->enter = fbs_fmax(part->enter, q / p);
    else
        part->leave = fbs_fmin(part->leave, q / p);
    return part->enter <= part->leave;
}

bool fbs_find_inside_part(const struct fbs_bounds *window, struct fbs_point from,
                          struct fbs_point to, struct fbs_interval *part)
{
    struct fbs_point step = fbs_subtract(to, from);

    *part = (struct fbs_interval){0, 1};
    return narrow(part, -step.x, from.x - window->x0) &&
           narrow(part, step.x, window->x1 - from.x) &&
           narrow(part, -step.y, from.y - window->y0) && narrow(part, step.y, window->y1 - from.y);
}
