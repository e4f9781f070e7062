#include "base/cache.h"

#include "base/hash.h"
#include "base/memory.h"

#define FIRST_BUCKETS 16

/* Entries of a few bytes cost more than their size says, to keep and to list. */
#define ENTRY_BYTES 256

static void link_entry(struct fbs_cache *cache, size_t index)
{
    uint32_t *bucket = &cache->buckets[cache->entries[index].hash & (cache->bucket_count - 1)];

    cache->entries[index].next = *bucket;
    *bucket = (uint32_t)index + 1;
}

static void link_all(struct fbs_cache *cache)
{
    for (size_t i = 0; i < cache->bucket_count; i++)
        cache->buckets[i] = 0;
    for (size_t i = 0; i < cache->count; i++)
        link_entry(cache, i);
}

static enum fbs_status make_room(struct fbs_cache *cache)
{
    FBS_TRY(FBS_RESERVE(cache->entries, cache->capacity, cache->count + 1));
    if (cache->count < cache->bucket_count)
        return FBS_OK;

    size_t count = cache->bucket_count ? 2 * cache->bucket_count : FIRST_BUCKETS;
    uint32_t *buckets = fbs_allocate(count, sizeof *buckets);

    if (!buckets)
        return FBS_ERROR_MEMORY;
    free(cache->buckets);
    cache->buckets = buckets;
    cache->bucket_count = count;
    link_all(cache);
    return FBS_OK;
}

enum fbs_status fbs_cache_get(struct fbs_cache *cache, const void *key, size_t size,
                              struct fbs_cached **entry)
{
    uint64_t hash = fbs_hash_bytes(0, key, size);

    for (uint32_t at = cache->count ? cache->buckets[hash & (cache->bucket_count - 1)] : 0; at;
         at = (*entry)->next) {
        *entry = &cache->entries[at - 1];
        if ((*entry)->hash == hash && (*entry)->key_size == size &&
            memcmp((*entry)->key, key, size) == 0) {
            (*entry)->frame = cache->frame;
            return FBS_OK;
        }
    }
    FBS_TRY(make_room(cache));

    char *copy = fbs_allocate(size, 1);

    if (!copy)
        return FBS_ERROR_MEMORY;
    *entry = &cache->entries[cache->count];
    **entry = (struct fbs_cached){.key = memcpy(copy, key, size),
                                  .key_size = size,
                                  .bytes = size + ENTRY_BYTES,
                                  .hash = hash,
                                  .frame = cache->frame};
    cache->bytes += (*entry)->bytes;
    cache->version++;
    link_entry(cache, cache->count++);
    return FBS_OK;
}

void fbs_cache_fill(struct fbs_cache *cache, struct fbs_cached *entry, struct fbs_object *object,
                    size_t bytes)
{
    entry->object = object;
    entry->bytes += bytes;
    cache->bytes += bytes;
}

static void drop(struct fbs_cache *cache, struct fbs_cached *entry)
{
    if (entry->object)
        fbs_object_release(entry->object);
    free(entry->key);
    cache->bytes -= entry->bytes;
    cache->version++;
}

void fbs_cache_sweep(struct fbs_cache *cache)
{
    size_t kept = 0;

    for (size_t i = 0; i < cache->count; i++) {
        struct fbs_cached *entry = &cache->entries[i];

        if (entry->frame == cache->frame || (entry->object && entry->object->references > 1))
            cache->entries[kept++] = *entry;
        else
            drop(cache, entry);
    }
    cache->count = kept;
    cache->bytes_after_sweep = cache->bytes;
    link_all(cache);
}

void fbs_cache_end_frame(struct fbs_cache *cache, size_t allowance)
{
    if (cache->bytes - cache->bytes_after_sweep > allowance)
        fbs_cache_sweep(cache);
    cache->frame++;
}

void fbs_cache_finish(struct fbs_cache *cache)
{
    for (size_t i = 0; i < cache->count; i++)
        drop(cache, &cache->entries[i]);
    free(cache->entries);
    free(cache->buckets);
    *cache = (struct fbs_cache){.version = cache->version};
}
