/*
 * Objects that are dear to make, found by a key of bytes. What the latest frame used always stays;
 * the rest is dropped once it outgrows an allowance. A zeroed cache is empty and ready.
 */
#ifndef FBS_BASE_CACHE_H
#define FBS_BASE_CACHE_H

#include "base/error.h"
#include "base/object.h"

struct fbs_cached {
    struct fbs_object *object; /* NULL records a failure to make it */
    char *key;
    size_t key_size, bytes;
    uint64_t hash, frame;
    uint64_t failed_at; /* for the owner, to decide when to try again */
    uint32_t next;      /* in its bucket: an index plus 1 */
};

struct fbs_cache {
    struct fbs_cached *entries;
    size_t count, capacity;
    uint32_t *buckets;
    size_t bucket_count; /* a power of two */
    size_t bytes, bytes_after_sweep;
    uint64_t frame;
    uint64_t version; /* changes whenever the set of keys does */
};

/* Finds the entry, or adds one with no object. It is good until the cache next changes. */
enum fbs_status fbs_cache_get(struct fbs_cache *cache, const void *key, size_t size,
                              struct fbs_cached **entry);

/* Gives an entry that has none its object, and takes over the caller's reference. */
void fbs_cache_fill(struct fbs_cache *cache, struct fbs_cached *entry, struct fbs_object *object,
                    size_t bytes);

/* Drops all that this frame has not used and nobody else holds. */
void fbs_cache_sweep(struct fbs_cache *cache);

/* Sweeps if the cache has grown by `allowance` bytes since it last did. */
void fbs_cache_end_frame(struct fbs_cache *cache, size_t allowance);

/* Leaves it empty and ready. */
void fbs_cache_finish(struct fbs_cache *cache);

#endif
