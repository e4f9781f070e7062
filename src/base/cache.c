#include "base/cache.h"

#include "base/hash.h"
#include "base/memory.h"

#define FIRST_BUCKETS 16

/* What an entry costs beyond its own size: the allocator's header, and its places in two arrays. */
#define ENTRY_OVERHEAD 48

bool fbs_caching_is_off(void)
{
    const char *setting = getenv("FBSCENE_CACHE");

    return setting && strcmp(setting, "off") == 0;
}

static struct fbs_cached **bucket_of(const struct fbs_cache *cache, uint64_t hash)
{
    return &cache->buckets[hash & (cache->bucket_count - 1)];
}

static void add_to_bucket(struct fbs_cache *cache, struct fbs_cached *entry)
{
    entry->next_in_bucket = *bucket_of(cache, entry->hash);
    *bucket_of(cache, entry->hash) = entry;
}

static void take_out_of_order(struct fbs_cache *cache, struct fbs_cached *entry)
{
    *(entry->newer ? &entry->newer->older : &cache->newest) = entry->older;
    *(entry->older ? &entry->older->newer : &cache->oldest) = entry->newer;
}

static void make_newest(struct fbs_cache *cache, struct fbs_cached *entry)
{
    entry->newer = NULL;
    entry->older = cache->newest;
    *(cache->newest ? &cache->newest->newer : &cache->oldest) = entry;
    cache->newest = entry;
    entry->frame = cache->frame;
    cache->bytes_in_use += entry->bytes;
}

static void mark_used(struct fbs_cache *cache, struct fbs_cached *entry)
{
    entry->idle_frames = cache->frame - entry->frame;
    if (entry->idle_frames == 0)
        return;
    take_out_of_order(cache, entry);
    make_newest(cache, entry);
}

static enum fbs_status make_room(struct fbs_cache *cache)
{
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements are pointers.
    FBS_TRY(FBS_RESERVE(cache->entries, cache->capacity, cache->count + 1));
    if (cache->count < cache->bucket_count)
        return FBS_OK;

    size_t count = cache->bucket_count ? 2 * cache->bucket_count : FIRST_BUCKETS;
    struct fbs_cached **buckets = fbs_allocate(count, sizeof(struct fbs_cached *));

    if (!buckets)
        return FBS_ERROR_MEMORY;
    free(cache->buckets);
    cache->buckets = buckets;
    cache->bucket_count = count;
    for (size_t i = 0; i < cache->count; i++)
        add_to_bucket(cache, cache->entries[i]);
    return FBS_OK;
}

struct fbs_cached *fbs_cache_find(struct fbs_cache *cache, const void *key, size_t size)
{
    uint64_t hash = fbs_hash_bytes(0, key, size);
    struct fbs_cached *entry = cache->count ? *bucket_of(cache, hash) : NULL;

    while (entry &&
           (entry->hash != hash || entry->key_size != size || memcmp(entry->key, key, size) != 0))
        entry = entry->next_in_bucket;
    if (entry)
        mark_used(cache, entry);
    return entry;
}

enum fbs_status fbs_cache_get(struct fbs_cache *cache, const void *key, size_t size,
                              struct fbs_cached **result)
{
    *result = fbs_cache_find(cache, key, size);
    if (*result)
        return FBS_OK;
    FBS_TRY(make_room(cache));

    struct fbs_cached *entry = *result = fbs_allocate(1, sizeof *entry + size);

    if (!entry)
        return FBS_ERROR_MEMORY;
    memcpy(entry->key, key, size);
    entry->key_size = size;
    entry->hash = fbs_hash_bytes(0, key, size);
    entry->bytes = sizeof *entry + size + ENTRY_OVERHEAD;
    entry->index = cache->count++;
    cache->entries[entry->index] = entry;
    cache->bytes += entry->bytes;
    cache->version++;
    add_to_bucket(cache, entry);
    make_newest(cache, entry);
    return FBS_OK;
}

void fbs_cache_fill(struct fbs_cache *cache, struct fbs_cached *entry, struct fbs_object *object,
                    size_t bytes)
{
    entry->object = object;
    entry->bytes += bytes;
    cache->bytes += bytes;
    cache->bytes_in_use += bytes;
}

void fbs_cache_remove(struct fbs_cache *cache, struct fbs_cached *entry)
{
    struct fbs_cached **link = bucket_of(cache, entry->hash);

    while (*link != entry)
        link = &(*link)->next_in_bucket;
    *link = entry->next_in_bucket;
    take_out_of_order(cache, entry);
    cache->entries[entry->index] = cache->entries[--cache->count];
    cache->entries[entry->index]->index = entry->index;
    cache->bytes -= entry->bytes;
    cache->bytes_in_use -= entry->frame == cache->frame ? entry->bytes : 0;
    cache->version++;
    if (entry->object)
        fbs_object_release(entry->object);
    free(entry);
}

void fbs_cache_end_frame(struct fbs_cache *cache, size_t spare)
{
    while (cache->bytes - cache->bytes_in_use > spare) {
        struct fbs_cached *entry = cache->oldest;

        /* Dropping an object that is held elsewhere would free nothing. */
        if (entry->object && entry->object->references > 1)
            mark_used(cache, entry);
        else
            fbs_cache_remove(cache, entry);
    }
    cache->frame++;
    cache->bytes_in_use = 0;
}

void fbs_cache_finish(struct fbs_cache *cache)
{
    while (cache->count > 0)
        fbs_cache_remove(cache, cache->entries[cache->count - 1]);
    free(cache->entries);
    free(cache->buckets);
    *cache = (struct fbs_cache){.version = cache->version};
}
