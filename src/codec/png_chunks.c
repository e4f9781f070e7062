#include "codec/png_chunks.h"

#include "base/memory.h"
#include "codec/exif.h"

/* Room for the largest EXIF data that a JPEG can have, and the text that often follows it. */
#define TAIL_SIZE 98304

enum fbs_status fbs_png_next_chunk(const struct fbs_input *input, struct fbs_png_chunk *chunk)
{
    uint8_t header[8];

    FBS_TRY(fbs_input_read_at(input, chunk->next, header, sizeof header));
    memcpy(chunk->name, header + 4, 4);
    chunk->offset = chunk->next + (int64_t)sizeof header;
    chunk->size = fbs_big_endian(header, 4);
    chunk->next = chunk->offset + chunk->size + 4;
    return fbs_input_check(input, chunk->next, 0);
}

/*
 * Some writers put the chunk after the pixels. Walking there would read all of a large file just to
 * learn its size, so its end is searched. Pixel data does not spell an orientation by chance.
 */
static enum fbs_status search_tail(const struct fbs_input *input, int64_t start, int *orientation)
{
    size_t size = input->size - start < TAIL_SIZE ? (size_t)(input->size - start) : TAIL_SIZE;
    uint8_t *tail = fbs_allocate(size, 1);

    if (!tail)
        return FBS_ERROR_MEMORY;

    enum fbs_status status = fbs_input_read_at(input, input->size - (int64_t)size, tail, size);
    const uint8_t *end = tail + size, *name = memmem(tail, size, "eXIf", 4);

    if (status == FBS_OK && name)
        *orientation = fbs_exif_orientation(name + 4, (size_t)(end - name) - 4);
    free(tail);
    return status;
}

static enum fbs_status walk(const struct fbs_input *input, struct fbs_decoding *decoding,
                            int *orientation)
{
    struct fbs_png_chunk chunk = {.next = FBS_PNG_SIGNATURE_SIZE};

    while (!fbs_png_chunk_is(&chunk, "IDAT")) {
        FBS_TRY(fbs_decoding_note_work(decoding, 100));
        FBS_TRY(fbs_png_next_chunk(input, &chunk));
        decoding->may_be_animated |= fbs_png_chunk_is(&chunk, "acTL");
        if (fbs_png_chunk_is(&chunk, "eXIf") && *orientation == 0)
            FBS_TRY(fbs_exif_read_orientation(input, chunk.offset, chunk.size, orientation));
    }
    return *orientation == 0 ? search_tail(input, chunk.next - 4, orientation) : FBS_OK;
}

enum fbs_status fbs_png_survey(FILE *stream, struct fbs_decoding *decoding, int *orientation)
{
    struct fbs_input input;

    *orientation = 0;
    FBS_TRY(fbs_input_init(&input, stream, "PNG"));

    enum fbs_status status = walk(&input, decoding, orientation);

    return status == FBS_OK || status == FBS_ERROR_SYNTAX ? fbs_input_seek(&input, 0) : status;
}
