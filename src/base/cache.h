/*
 * A cache of reference-counted objects, each found by a key of bytes. What the current frame has
 * used always stays. Of the rest, the least recently used is dropped first. A zeroed cache is empty
 * and ready, and only one thread may use it at a time.
 */
#ifndef FBS_BASE_CACHE_H
#define FBS_BASE_CACHE_H

#include "base/error.h"
#include "base/object.h"

/* An entry stays at its address until it is removed. */
struct fbs_cached {
    struct fbs_object *object; /* NULL until it is filled */
    size_t bytes;
    uint64_t idle_frames; /* between its latest two uses: 0 within one frame */
    uint64_t alias_of;    /* for the owner; the cache does not read it */

    uint64_t hash, frame;
    struct fbs_cached *next_in_bucket, *newer, *older;
    size_t index, key_size;
    char key[];
};

struct fbs_cache {
    struct fbs_cached **entries; /* in no order */
    size_t count, capacity;
    struct fbs_cached **buckets;
    size_t bucket_count; /* a power of two */
    struct fbs_cached *newest, *oldest;
    size_t bytes, bytes_in_use; /* of all entries, and of this frame's */
    uint64_t frame;
    uint64_t version; /* changes whenever the set of keys does */
};

/* Whether FBSCENE_CACHE=off asks that nothing be kept for speed alone. No pixel depends on it. */
bool fbs_caching_is_off(void);

/* The entry, which now counts as used by this frame; or NULL. */
struct fbs_cached *fbs_cache_find(struct fbs_cache *cache, const void *key, size_t size);

/* The same, but adds an entry with no object if there is none. Errors: MEMORY. */
enum fbs_status fbs_cache_get(struct fbs_cache *cache, const void *key, size_t size,
                              struct fbs_cached **result);

/* Gives an entry of this frame that has no object its object, and takes the caller's reference. */
void fbs_cache_fill(struct fbs_cache *cache, struct fbs_cached *entry, struct fbs_object *object,
                    size_t bytes);

void fbs_cache_remove(struct fbs_cache *cache, struct fbs_cached *entry);

/* Drops entries until at most `spare` bytes are neither used by this frame nor held elsewhere. */
void fbs_cache_end_frame(struct fbs_cache *cache, size_t spare);

/* Leaves it empty and ready. */
void fbs_cache_finish(struct fbs_cache *cache);

#endif
