#include "render/resources.h"

/* The limit is this, and two images as large as the canvas. */
#define BASIC_BYTES ((size_t)24 << 20)

/* How much may stay that the latest frame did not use. */
#define SPARE_BYTES ((size_t)2 << 20)

void fbs_resources_init(struct fbs_resources *resources, int64_t pixels)
{
    *resources = (struct fbs_resources){.lock = PTHREAD_MUTEX_INITIALIZER};
    if (!fbs_caching_is_off())
        resources->limit = BASIC_BYTES + 2 * sizeof(uint32_t) * (size_t)pixels;
}

void fbs_resources_finish(struct fbs_resources *resources)
{
    fbs_cache_finish(&resources->cache);
    pthread_mutex_destroy(&resources->lock);
}

void fbs_resources_end_frame(struct fbs_resources *resources)
{
    fbs_cache_end_frame(&resources->cache, SPARE_BYTES);
}

static bool has_room(const struct fbs_resources *resources, size_t bytes)
{
    return resources->cache.bytes + bytes <= resources->limit;
}

void *fbs_resources_find(struct fbs_resources *resources, struct fbs_resource_key key,
                         uint64_t frames, size_t bytes, bool *wanted)
{
    pthread_mutex_lock(&resources->lock);

    struct fbs_cached *entry = fbs_cache_find(&resources->cache, &key, sizeof key);
    void *object = entry ? entry->object : NULL;

    *wanted = entry && !object && entry->idle_frames <= frames && has_room(resources, bytes);
    /* An entry with no object records the request. Without one, the next is only another first. */
    if (!entry && has_room(resources, bytes))
        (void)fbs_cache_get(&resources->cache, &key, sizeof key, &entry);
    pthread_mutex_unlock(&resources->lock);
    return object;
}

void *fbs_resources_keep(struct fbs_resources *resources, struct fbs_resource_key key,
                         struct fbs_object *object, size_t bytes)
{
    pthread_mutex_lock(&resources->lock);

    struct fbs_cached *entry = fbs_cache_find(&resources->cache, &key, sizeof key);

    if (entry && !entry->object && has_room(resources, bytes))
        fbs_cache_fill(&resources->cache, entry, object, bytes);
    else
        fbs_object_release(object);
    object = entry ? entry->object : NULL;
    pthread_mutex_unlock(&resources->lock);
    return object;
}

void fbs_resources_add_alias(struct fbs_resources *resources, uint64_t alias, uint64_t hash)
{
    struct fbs_resource_key key = {FBS_RESOURCE_MASK_ALIAS, alias};
    struct fbs_cached *entry;

    pthread_mutex_lock(&resources->lock);
    if (has_room(resources, 0) &&
        fbs_cache_get(&resources->cache, &key, sizeof key, &entry) == FBS_OK)
        entry->alias_of = hash;
    pthread_mutex_unlock(&resources->lock);
}

void *fbs_resources_find_alias(struct fbs_resources *resources, uint64_t alias)
{
    struct fbs_resource_key key = {FBS_RESOURCE_MASK_ALIAS, alias};

    pthread_mutex_lock(&resources->lock);

    struct fbs_cached *entry = fbs_cache_find(&resources->cache, &key, sizeof key);

    if (entry) {
        key = (struct fbs_resource_key){FBS_RESOURCE_MASK, entry->alias_of};
        entry = fbs_cache_find(&resources->cache, &key, sizeof key);
    }

    void *mask = entry ? entry->object : NULL;

    pthread_mutex_unlock(&resources->lock);
    return mask;
}
