/* A growing list of points. */
#ifndef FBS_GEOMETRY_POINT_LIST_H
#define FBS_GEOMETRY_POINT_LIST_H

#include "base/memory.h"

/* A zeroed one is empty; free `at` when done. */
struct fbs_point_list {
    struct fbs_point *at;
    size_t count, capacity;
};

static inline enum fbs_status fbs_point_list_add(struct fbs_point_list *list, struct fbs_point p)
{
    FBS_TRY(FBS_RESERVE(list->at, list->capacity, list->count + 1));
    list->at[list->count++] = p;
    return FBS_OK;
}

#endif
