/* Unpacking gzip streams and packing zlib ones, with zlib. */
#ifndef FBS_BASE_GZIP_H
#define FBS_BASE_GZIP_H

#include "base/buffer.h"

static inline bool fbs_is_gzip(const void *bytes, size_t size)
{
    return size >= 2 && ((const uint8_t *)bytes)[0] == 0x1f && ((const uint8_t *)bytes)[1] == 0x8b;
}

/*
 * Adds what `size` bytes (under 4 GiB) unpack to, up to `limit`, to `out`. The caller frees that
 * even after a failure. Errors: SYNTAX, LIMIT, UNSUPPORTED, MEMORY.
 */
enum fbs_status fbs_gunzip(const void *bytes, size_t size, size_t limit, struct fbs_buffer *out);

/* Adds the bytes to `out` as a zlib stream, packed for speed. Errors: UNSUPPORTED, MEMORY. */
enum fbs_status fbs_deflate(const void *bytes, size_t size, struct fbs_buffer *out);

#endif
