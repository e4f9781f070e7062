/* A scene's decoded images, by path, within one limit. The cache holds a reference to each. */
#ifndef FBS_SCENE_IMAGE_CACHE_H
#define FBS_SCENE_IMAGE_CACHE_H

#include "base/buffer.h"
#include "base/cache.h"

/* Finds or adds the entry, whose object is an fbs_image once decoded. Errors: LIMIT, MEMORY. */
enum fbs_status fbs_find_image_entry(struct fbs_cache *cache, const struct fbs_buffer *path,
                                     struct fbs_cached **entry);

/* Loads the file of an entry that has no object. Errors: LIMIT, and those of fbs_image_load(). */
enum fbs_status fbs_decode_image_entry(struct fbs_cache *cache, struct fbs_cached *entry);

#endif
