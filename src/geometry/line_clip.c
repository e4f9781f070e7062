#include "geometry/line_clip.h"

bool fbs_find_inside_part(const struct fbs_bounds *window, struct fbs_point from,
                          struct fbs_point to, struct fbs_interval *part)
{
    *part = (struct fbs_interval){0, 1};
    return fbs_narrow_to_window(part, window, from, to, NULL);
}
