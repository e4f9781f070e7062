#include "scene/image_cache.h"

#include <fbscene/media.h>

#include "pixel/image.h"

/* Room for two of the largest images. */
#define MAX_IMAGE_BYTES ((size_t)513 * 1024 * 1024)

/* What a name counts as at least, which bounds the number of files to watch. */
#define MIN_IMAGE_BYTES 16384

static enum fbs_status too_many_images(void)
{
    return fbs_fail(FBS_ERROR_LIMIT, "the scene's images are over the limit of 512 MiB");
}

enum fbs_status fbs_decode_image_entry(struct fbs_cache *cache, struct fbs_cached *entry)
{
    struct fbs_image *image;

    FBS_TRY(fbs_image_load(entry->key, &image));

    size_t bytes = (size_t)image->width * image->height * sizeof(fbs_color);

    if (cache->bytes + bytes > MAX_IMAGE_BYTES) {
        fbs_image_release(image);
        return too_many_images();
    }
    fbs_cache_fill(cache, entry, &image->object, bytes);
    return FBS_OK;
}

enum fbs_status fbs_find_image_entry(struct fbs_cache *cache, const struct fbs_buffer *path,
                                     struct fbs_cached **entry)
{
    size_t count = cache->count;

    FBS_TRY(fbs_cache_get(cache, path->bytes, path->size + 1, entry));
    if (cache->count > count)
        fbs_cache_fill(cache, *entry, NULL, MIN_IMAGE_BYTES);
    if (!(*entry)->object && cache->bytes > MAX_IMAGE_BYTES)
        return too_many_images();
    return FBS_OK;
}
