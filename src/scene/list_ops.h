/* What an FBS_OP_LIST instruction can do, and the parts of that which the compiler needs too. */
#ifndef FBS_SCENE_LIST_OPS_H
#define FBS_SCENE_LIST_OPS_H

#include "scene/data.h"
#include "scene/word.h"

/*
 * The instruction's arguments are the slots of the result and of one or two operands. If the result
 * is a string, list or record, its slot never changes: it holds the index of a place of its own,
 * whose first value is the one for an index past the end.
 */
enum fbs_list_op {
    FBS_LIST_GET_NUMBER, /* or a colour; of a list or a record, and an index */
    FBS_LIST_GET_STRING,
    FBS_LIST_GET_DATA,
    FBS_LIST_APPEND_NUMBER, /* of a list and an item */
    FBS_LIST_APPEND_STRING,
    FBS_LIST_APPEND_DATA,
    FBS_LIST_STRING_LENGTH,
    FBS_LIST_LENGTH,
    FBS_LIST_SUM,
    FBS_LIST_MIN,
    FBS_LIST_MAX,
};

/* For the operations from FBS_LIST_LENGTH on. */
static inline double fbs_aggregate(enum fbs_list_op op, struct fbs_data *list)
{
    if (op == FBS_LIST_LENGTH)
        return list->count;

    const struct fbs_summary *summary = fbs_data_summary(list);

    return op == FBS_LIST_SUM ? summary->sum : op == FBS_LIST_MIN ? summary->min : summary->max;
}

/* The code points of valid UTF-8. */
static inline double fbs_count_characters(const char *text)
{
    size_t count = 0;

    for (; *text; text++)
        count += !fbs_is_continuation(*text);
    return (double)count;
}

#endif
