/* Walking through a PNG's chunks, for what libpng does not tell before it has read the pixels. */
#ifndef FBS_CODEC_PNG_CHUNKS_H
#define FBS_CODEC_PNG_CHUNKS_H

#include <string.h>

#include "codec/decoding.h"

#define FBS_PNG_SIGNATURE_SIZE 8

struct fbs_png_chunk {
    uint8_t name[4];
    int64_t offset, size; /* of its contents */
    int64_t next;         /* the offset of the chunk after it */
};

static inline bool fbs_png_chunk_is(const struct fbs_png_chunk *chunk, const char name[4])
{
    return memcmp(chunk->name, name, 4) == 0;
}

/* Moves to the chunk at `chunk->next`, with the stream at its contents. Errors: IO, SYNTAX. */
enum fbs_status fbs_png_next_chunk(const struct fbs_input *input, struct fbs_png_chunk *chunk);

/*
 * Finds EXIF's code, or 0, and sets `may_be_animated`. It leaves the stream at its start, and a
 * damaged file for libpng to report. Errors: IO, MEMORY, INTERRUPTED.
 */
enum fbs_status fbs_png_survey(FILE *stream, struct fbs_decoding *decoding, int *orientation);

#endif
