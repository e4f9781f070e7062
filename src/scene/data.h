/*
 * The values that a double cannot hold: lists, records, and the strings inside them. They are
 * reference-counted and never change once made, so keeping an earlier one costs nothing. They do
 * not know their types, which are in scene/schema.h. Only one thread may use them at a time.
 */
#ifndef FBS_SCENE_DATA_H
#define FBS_SCENE_DATA_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

#define FBS_MAX_ITEMS 100000
#define FBS_MAX_DATA_BYTES ((size_t)128 * 1024 * 1024)

/* An item of a list or a field of a record. With no `data`, it is a number or a colour. */
struct fbs_element {
    double number;
    struct fbs_data *data;
};

/* All are 0 for an empty list. */
struct fbs_summary {
    double sum, min, max;
};

struct fbs_data {
    struct fbs_element *items;
    struct fbs_data *storage; /* if not NULL, `items` is a range of that one's */
    struct fbs_summary summary;
    uint32_t references;
    uint32_t count, capacity; /* of the items */
    uint32_t bytes;           /* with all that it holds, counted alike on every machine */
    bool summarized;
};

/* Each of these gives the caller one reference. Errors: MEMORY. */
enum fbs_status fbs_data_create(size_t capacity, struct fbs_data **data);
enum fbs_status fbs_data_create_string(const char *text, struct fbs_data **data);

/*
 * Adds to one that is still being made, and has room. It takes over the item's reference, also if
 * it fails. Errors: LIMIT.
 */
enum fbs_status fbs_data_add(struct fbs_data *data, struct fbs_element item);

/*
 * Makes `list` with one more item, of which only the last `keep` stay unless that is 0. On average
 * the time does not depend on the length. It takes over the item's reference, also if it fails.
 * Errors: LIMIT, MEMORY.
 */
enum fbs_status fbs_data_push(const struct fbs_data *list, struct fbs_element item, size_t keep,
                              struct fbs_data **longer);

/* Replaces `*list` with its last `keep` items, unless that is 0. Errors: MEMORY. */
enum fbs_status fbs_data_trim(struct fbs_data **list, size_t keep);

/* Of a list of numbers. It is computed once. */
const struct fbs_summary *fbs_data_summary(struct fbs_data *list);

/* The index is rounded down, and counts from the end if negative. NULL if there is no such item. */
const struct fbs_element *fbs_data_item(const struct fbs_data *data, double index);

/* Errors: LIMIT. */
enum fbs_status fbs_check_item_count(size_t count);

/* These accept NULL. */
struct fbs_data *fbs_data_retain(struct fbs_data *data);
void fbs_data_release(struct fbs_data *data);

static inline struct fbs_element fbs_element_retain(struct fbs_element item)
{
    return (struct fbs_element){item.number, fbs_data_retain(item.data)};
}

/* Of a string, or "" for NULL. */
static inline const char *fbs_data_text(const struct fbs_data *string)
{
    return string ? (const char *)(string + 1) : "";
}

#endif
