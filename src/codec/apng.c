#include "codec/apng.h"

#include "base/budget.h"
#include "codec/png.h"
#include "codec/png_chunks.h"

/* A chunk is its length, its name, its contents, and a checksum of the last two. */
#define CHUNK_OVERHEAD 12
#define SEQUENCE_NUMBER_SIZE 4

/* The signature, IHDR, the longest PLTE and tRNS, and IEND. */
#define ROOM_BESIDE_PIXELS (FBS_PNG_SIGNATURE_SIZE + 13 + 768 + 256 + 4 * CHUNK_OVERHEAD)

struct copy {
    struct fbs_input input;
    uint8_t *bytes;
    size_t size, capacity;
    uint32_t crc_table[256];
};

static void make_crc_table(uint32_t table[256])
{
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320 : 0);
    }
}

static uint32_t find_crc(const struct copy *copy, const uint8_t *bytes, size_t size)
{
    uint32_t crc = UINT32_MAX;

    for (size_t i = 0; i < size; i++)
        crc = crc >> 8 ^ copy->crc_table[(crc ^ bytes[i]) & 255];
    return ~crc;
}

static void put_number(uint8_t *bytes, uint32_t number)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(number >> (24 - 8 * i));
}

/* IHDR gets the frame's size, and fdAT becomes IDAT. */
static enum fbs_status copy_chunk(struct copy *copy, const struct fbs_png_chunk *chunk,
                                  struct fbs_box box)
{
    uint8_t *name = copy->bytes + copy->size + 4, *contents = name + 4;
    size_t size = (size_t)chunk->size;

    if (chunk->size + CHUNK_OVERHEAD > (int64_t)(copy->capacity - copy->size))
        return fbs_input_damaged(&copy->input, "a chunk is too long");
    memcpy(name, chunk->name, 4);
    FBS_TRY(fbs_input_read(&copy->input, contents, size + 4));
    if (find_crc(copy, name, 4 + size) != fbs_big_endian(contents + size, 4))
        return fbs_input_damaged(&copy->input, "a frame has a wrong checksum");
    if (fbs_png_chunk_is(chunk, "IHDR") && size >= 8) {
        put_number(contents, (uint32_t)(box.x1 - box.x0));
        put_number(contents + 4, (uint32_t)(box.y1 - box.y0));
    } else if (fbs_png_chunk_is(chunk, "fdAT") && size >= SEQUENCE_NUMBER_SIZE) {
        put_number(name, fbs_big_endian((const uint8_t *)"IDAT", 4));
        size -= SEQUENCE_NUMBER_SIZE;
        memmove(contents, contents + SEQUENCE_NUMBER_SIZE, size);
    }
    put_number(name - 4, (uint32_t)size);
    put_number(contents + size, find_crc(copy, name, 4 + size));
    copy->size += size + CHUNK_OVERHEAD;
    return FBS_OK;
}

static bool holds_pixels(const struct fbs_png_chunk *chunk)
{
    return fbs_png_chunk_is(chunk, "IDAT") || fbs_png_chunk_is(chunk, "fdAT");
}

static enum fbs_status make_png(struct copy *copy, const struct fbs_frame *frame,
                                struct fbs_decoding *decoding)
{
    static const uint8_t end[CHUNK_OVERHEAD] = {0, 0, 0, 0, 'I', 'E', 'N', 'D', 174, 66, 96, 130};
    struct fbs_png_chunk chunk = {.next = FBS_PNG_SIGNATURE_SIZE};

    make_crc_table(copy->crc_table);
    copy->size = FBS_PNG_SIGNATURE_SIZE;
    FBS_TRY(fbs_input_read(&copy->input, copy->bytes, copy->size));
    while (!holds_pixels(&chunk)) {
        FBS_TRY(fbs_decoding_note_work(decoding, 100));
        FBS_TRY(fbs_png_next_chunk(&copy->input, &chunk));
        if (fbs_png_chunk_is(&chunk, "IHDR") || fbs_png_chunk_is(&chunk, "PLTE") ||
            fbs_png_chunk_is(&chunk, "tRNS"))
            FBS_TRY(copy_chunk(copy, &chunk, frame->box));
    }
    for (chunk.next = frame->offset; chunk.next < frame->offset + frame->size;) {
        FBS_TRY(fbs_png_next_chunk(&copy->input, &chunk));
        FBS_TRY(fbs_decoding_note_work(decoding, 100 + chunk.size));
        if (holds_pixels(&chunk))
            FBS_TRY(copy_chunk(copy, &chunk, frame->box));
    }
    memcpy(copy->bytes + copy->size, end, sizeof end);
    copy->size += sizeof end;
    return FBS_OK;
}

static enum fbs_status read_copy(const struct copy *copy, struct fbs_decoding *decoding)
{
    FILE *stream = fmemopen(copy->bytes, copy->size, "rb");

    if (!stream)
        return fbs_out_of_memory();

    enum fbs_status status = fbs_png_read(stream, decoding);

    fclose(stream);
    return status;
}

static enum fbs_status read_frame(FILE *stream, const struct fbs_frame *frame,
                                  struct fbs_decoding *decoding)
{
    size_t room = (size_t)frame->size + ROOM_BESIDE_PIXELS;
    struct copy copy = {.capacity = room - CHUNK_OVERHEAD};

    FBS_TRY(fbs_input_init(&copy.input, stream, "PNG"));
    copy.bytes = fbs_budget_allocate(room);
    if (!copy.bytes)
        return FBS_ERROR_MEMORY;

    enum fbs_status status = make_png(&copy, frame, decoding);

    if (status == FBS_OK)
        status = read_copy(&copy, decoding);
    fbs_budget_free(copy.bytes, room);
    return status;
}

static enum fbs_status read_fields(const struct fbs_input *input, const struct fbs_png_chunk *chunk,
                                   uint8_t *fields, size_t size)
{
    return chunk->size == (int64_t)size ? fbs_input_read(input, fields, size)
                                        : fbs_input_damaged(input, "a chunk has the wrong length");
}

static enum fbs_status add_frame(const struct fbs_input *input, const struct fbs_png_chunk *chunk,
                                 const struct fbs_decoding *decoding, struct fbs_frame_list *list)
{
    struct fbs_box picture = fbs_decoding_stored_box(decoding);
    uint8_t fields[26];

    FBS_TRY(read_fields(input, chunk, fields, sizeof fields));

    int64_t width = fbs_big_endian(fields + 4, 4), height = fbs_big_endian(fields + 8, 4),
            x = fbs_big_endian(fields + 12, 4), y = fbs_big_endian(fields + 16, 4),
            numerator = fbs_big_endian(fields + 20, 2),
            denominator = fbs_big_endian(fields + 22, 2);

    if (width == 0 || height == 0 || x + width > picture.x1 || y + height > picture.y1)
        return fbs_input_damaged(input, "a frame is outside the picture");
    if (fields[24] > FBS_DISPOSE_RESTORE || fields[25] > 1)
        return fbs_input_damaged(input, "a frame has an unknown disposal or blend");
    return fbs_frame_list_add(
        list,
        (struct fbs_frame){.box = {(int)x, (int)y, (int)(x + width), (int)(y + height)},
                           .disposal = fields[24],
                           .blends = fields[25],
                           .offset = chunk->next},
        numerator * 1000000 / (denominator ? denominator : 100));
}

enum fbs_status fbs_apng_list_frames(FILE *stream, struct fbs_decoding *decoding,
                                     struct fbs_frame_list *list)
{
    struct fbs_png_chunk chunk = {.next = FBS_PNG_SIGNATURE_SIZE};
    struct fbs_input input;
    uint8_t fields[8];

    list->read = read_frame;
    FBS_TRY(fbs_png_read_header(stream, decoding));
    FBS_TRY(fbs_input_init(&input, stream, "PNG"));
    while (decoding->may_be_animated && !fbs_png_chunk_is(&chunk, "IEND")) {
        FBS_TRY(fbs_decoding_note_work(decoding, 100));
        FBS_TRY(fbs_png_next_chunk(&input, &chunk));
        if (fbs_png_chunk_is(&chunk, "acTL")) {
            FBS_TRY(read_fields(&input, &chunk, fields, sizeof fields));
            list->plays = fbs_big_endian(fields + 4, 4);
        } else if (fbs_png_chunk_is(&chunk, "fcTL")) {
            FBS_TRY(add_frame(&input, &chunk, decoding, list));
        } else if (holds_pixels(&chunk) && list->count > 0) {
            /* Pixels that come before any fcTL are a still picture, which is not played. */
            struct fbs_frame *frame = &list->frames[list->count - 1];

            frame->size = chunk.next - frame->offset;
        }
    }
    return FBS_OK;
}
