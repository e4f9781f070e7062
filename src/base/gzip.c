#include "base/gzip.h"

#include "base/library.h"
#include "base/memory.h"

#ifdef HAVE_ZLIB
#define ZLIB_CONST
#include <zlib.h>

#define compress2 FBS_IMPORT(ZLIB, compress2)
#define compressBound FBS_IMPORT(ZLIB, compressBound)
#define inflate FBS_IMPORT(ZLIB, inflate)
#define inflateEnd FBS_IMPORT(ZLIB, inflateEnd)
#define inflateInit2_ FBS_IMPORT(ZLIB, inflateInit2_)

/* Added to the window's bits, this asks for a gzip header. */
#define GZIP_HEADER 16

static enum fbs_status unpack(z_stream *stream, size_t limit, struct fbs_buffer *out)
{
    uint8_t block[16384];

    for (int result = Z_OK; result != Z_STREAM_END;) {
        stream->next_out = block;
        stream->avail_out = sizeof block;
        result = inflate(stream, Z_NO_FLUSH);
        if (result == Z_MEM_ERROR)
            return fbs_out_of_memory();
        if (result != Z_OK && result != Z_STREAM_END)
            return fbs_fail(FBS_ERROR_SYNTAX, "its gzip stream is %s",
                            result == Z_BUF_ERROR ? "cut short" : "damaged");
        if (stream->total_out > limit)
            return fbs_fail(FBS_ERROR_LIMIT, "unzipped, it is over the limit of %zu MiB",
                            limit >> 20);
        FBS_TRY(fbs_buffer_add(out, block, sizeof block - stream->avail_out));
    }
    return FBS_OK;
}

enum fbs_status fbs_gunzip(const void *bytes, size_t size, size_t limit, struct fbs_buffer *out)
{
    z_stream stream = {.next_in = bytes, .avail_in = (uInt)size};

    FBS_TRY(fbs_library_load(FBS_LIBRARY_ZLIB));
    if (inflateInit2(&stream, MAX_WBITS + GZIP_HEADER) != Z_OK)
        return fbs_out_of_memory();

    enum fbs_status status = unpack(&stream, limit, out);

    inflateEnd(&stream);
    return status;
}

enum fbs_status fbs_deflate(const void *bytes, size_t size, struct fbs_buffer *out)
{
    FBS_TRY(fbs_library_load(FBS_LIBRARY_ZLIB));

    uLongf length = compressBound(size);

    FBS_TRY(FBS_RESERVE(out->bytes, out->capacity, out->size + length + 1));
    if (compress2((Bytef *)out->bytes + out->size, &length, bytes, size, Z_BEST_SPEED) != Z_OK)
        return fbs_out_of_memory();
    out->size += length;
    out->bytes[out->size] = '\0';
    return FBS_OK;
}

#else

enum fbs_status fbs_deflate(const void *bytes, size_t size, struct fbs_buffer *out)
{
    (void)bytes, (void)size, (void)out;
    return fbs_library_load(FBS_LIBRARY_ZLIB);
}

enum fbs_status fbs_gunzip(const void *bytes, size_t size, size_t limit, struct fbs_buffer *out)
{
    (void)bytes, (void)size, (void)limit, (void)out;
    return fbs_library_load(FBS_LIBRARY_ZLIB);
}

#endif
