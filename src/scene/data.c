#include "scene/data.h"

#include <string.h>

#include "base/math.h"
#include "base/memory.h"

/* The sizes on a 64-bit machine, so that every machine takes the same values. */
#define HEADER_BYTES 64
#define ITEM_BYTES 16

static enum fbs_status check_bytes(size_t bytes)
{
    if (bytes > FBS_MAX_DATA_BYTES)
        return fbs_fail(FBS_ERROR_LIMIT, "the value is over the limit of %zu MiB",
                        FBS_MAX_DATA_BYTES >> 20);
    return FBS_OK;
}

enum fbs_status fbs_check_item_count(size_t count)
{
    if (count > FBS_MAX_ITEMS)
        return fbs_fail(FBS_ERROR_LIMIT, "the list is over the limit of 100,000 items");
    return FBS_OK;
}

static uint32_t bytes_of(struct fbs_element item)
{
    return ITEM_BYTES + (item.data ? item.data->bytes : 0);
}

static enum fbs_status allocate(size_t extra, struct fbs_data **data)
{
    *data = fbs_allocate(1, sizeof **data + extra);
    if (!*data)
        return FBS_ERROR_MEMORY;
    (*data)->items = (struct fbs_element *)(*data + 1);
    (*data)->references = 1;
    (*data)->bytes = HEADER_BYTES;
    return FBS_OK;
}

enum fbs_status fbs_data_create(size_t capacity, struct fbs_data **data)
{
    FBS_TRY(allocate(capacity * sizeof(struct fbs_element), data));
    (*data)->capacity = (uint32_t)capacity;
    return FBS_OK;
}

enum fbs_status fbs_data_create_string(const char *text, struct fbs_data **data)
{
    size_t size = strlen(text) + 1;

    FBS_TRY(allocate(size, data));
    memcpy(*data + 1, text, size);
    (*data)->bytes += (uint32_t)(size < FBS_MAX_DATA_BYTES ? size : FBS_MAX_DATA_BYTES);
    return FBS_OK;
}

enum fbs_status fbs_data_add(struct fbs_data *data, struct fbs_element item)
{
    data->items[data->count++] = item;
    data->bytes += bytes_of(item);
    return check_bytes(data->bytes);
}

/* A copy of the items from `first` on. */
static enum fbs_status copy_items(const struct fbs_data *list, size_t first, size_t capacity,
                                  struct fbs_data **copy)
{
    FBS_TRY(fbs_data_create(capacity, copy));
    for (size_t i = first; i < list->count; i++) {
        (*copy)->items[(*copy)->count++] = fbs_element_retain(list->items[i]);
        (*copy)->bytes += bytes_of(list->items[i]);
    }
    return FBS_OK;
}

/*
 * Lists that come of pushes are ranges of one storage, which only ever gains items. So a list that
 * ends where its storage does can be made longer there, and no other list sees a change.
 */
static enum fbs_status share_storage(const struct fbs_data *list, size_t first,
                                     struct fbs_data **storage)
{
    struct fbs_data *own = list->storage;

    if (!own || own->count == own->capacity || list->items + list->count != own->items + own->count)
        return copy_items(list, first, 2 * (list->count - first) + 8, storage);
    *storage = fbs_data_retain(own);
    return FBS_OK;
}

enum fbs_status fbs_data_push(const struct fbs_data *list, struct fbs_element item, size_t keep,
                              struct fbs_data **longer)
{
    uint32_t first = keep && list->count >= keep ? list->count + 1 - (uint32_t)keep : 0;
    uint32_t count = list->count + 1 - first, bytes = list->bytes + bytes_of(item);
    struct fbs_data *storage = NULL;

    for (size_t i = 0; i < first; i++)
        bytes -= bytes_of(list->items[i]);

    enum fbs_status status = fbs_check_item_count(count);

    if (status == FBS_OK)
        status = check_bytes(bytes);
    if (status == FBS_OK)
        status = share_storage(list, first, &storage);
    if (status == FBS_OK)
        status = allocate(0, longer);
    if (status != FBS_OK) {
        fbs_data_release(storage);
        fbs_data_release(item.data);
        return status;
    }
    storage->items[storage->count++] = item;
    (*longer)->storage = storage;
    (*longer)->items = storage->items + storage->count - count;
    (*longer)->count = count;
    (*longer)->bytes = bytes;
    return FBS_OK;
}

enum fbs_status fbs_data_trim(struct fbs_data **list, size_t keep)
{
    struct fbs_data *shorter;

    if (keep == 0 || (*list)->count <= keep)
        return FBS_OK;
    FBS_TRY(copy_items(*list, (*list)->count - keep, keep, &shorter));
    fbs_data_release(*list);
    *list = shorter;
    return FBS_OK;
}

const struct fbs_summary *fbs_data_summary(struct fbs_data *list)
{
    struct fbs_summary *summary = &list->summary;

    for (size_t i = 0; !list->summarized && i < list->count; i++) {
        double number = list->items[i].number;

        summary->sum += number;
        if (i == 0 || number < summary->min || isnan(number))
            summary->min = number;
        if (i == 0 || number > summary->max || isnan(number))
            summary->max = number;
    }
    list->summarized = true;
    return summary;
}

const struct fbs_element *fbs_data_item(const struct fbs_data *data, double index)
{
    double place = floor(index) + (index < 0 ? data->count : 0);

    return place >= 0 && place < data->count ? &data->items[(size_t)place] : NULL;
}

struct fbs_data *fbs_data_retain(struct fbs_data *data)
{
    if (data)
        data->references++;
    return data;
}

void fbs_data_release(struct fbs_data *data)
{
    if (!data || --data->references > 0)
        return;
    for (size_t i = 0; !data->storage && i < data->count; i++)
        fbs_data_release(data->items[i].data);
    fbs_data_release(data->storage);
    free(data);
}
