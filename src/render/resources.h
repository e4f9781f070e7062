/*
 * What a renderer keeps from frame to frame: flattened shapes, coverage masks, scaled images and
 * layers. Its threads share one cache. Nothing is made until it is asked for a second time, so a
 * picture that is drawn once, or that always changes, pays for no copy.
 */
#ifndef FBS_RENDER_RESOURCES_H
#define FBS_RENDER_RESOURCES_H

#include <pthread.h>

#include "base/cache.h"

enum fbs_resource_kind {
    FBS_RESOURCE_FLAT_SHAPE,
    FBS_RESOURCE_MASK,
    FBS_RESOURCE_SCALED_IMAGE,
    FBS_RESOURCE_LAYER,
    FBS_RESOURCE_MASK_ALIAS
};

struct fbs_resource_key {
    uint64_t kind;
    uint64_t hash; /* of all that decides the contents */
};

struct fbs_resources {
    pthread_mutex_t lock;
    struct fbs_cache cache;
    size_t limit; /* in bytes; 0 if caching is off */
};

/* `pixels` is the area of the canvas, which the limit grows with. */
void fbs_resources_init(struct fbs_resources *resources, int64_t pixels);
void fbs_resources_finish(struct fbs_resources *resources);

/* Drops the least recently used. All that the functions below gave is good until then. */
void fbs_resources_end_frame(struct fbs_resources *resources);

/*
 * The object, or NULL. Then `wanted` says whether to make it: it was asked for within the last
 * `frames` too, and there is room for `bytes`.
 */
void *fbs_resources_find(struct fbs_resources *resources, struct fbs_resource_key key,
                         uint64_t frames, size_t bytes, bool *wanted);

/*
 * Takes over the caller's reference to an object that was not found. Returns it; or its equal, if
 * another thread was first; or NULL, if there is no longer room.
 */
void *fbs_resources_keep(struct fbs_resources *resources, struct fbs_resource_key key,
                         struct fbs_object *object, size_t bytes);

/* A mask can have a second hash, which is quicker to compute than that of its points. */
void fbs_resources_add_alias(struct fbs_resources *resources, uint64_t alias, uint64_t hash);

/* The mask, or NULL. */
void *fbs_resources_find_alias(struct fbs_resources *resources, uint64_t alias);

#endif
