#include "codec/webp.h"

#include "base/library.h"

#ifdef HAVE_WEBP

#include <string.h>
#include <webp/decode.h>

#include "base/budget.h"
#include "codec/exif.h"

#define WebPGetFeaturesInternal FBS_IMPORT(WEBP, WebPGetFeaturesInternal)
#define WebPIAppend FBS_IMPORT(WEBP, WebPIAppend)
#define WebPIDecGetRGB FBS_IMPORT(WEBP, WebPIDecGetRGB)
#define WebPIDecode FBS_IMPORT(WEBP, WebPIDecode)
#define WebPIDelete FBS_IMPORT(WEBP, WebPIDelete)
#define WebPInitDecoderConfigInternal FBS_IMPORT(WEBP, WebPInitDecoderConfigInternal)

#ifdef FBS_BIG_ENDIAN
#define NATIVE_COLORS MODE_ARGB
#else
#define NATIVE_COLORS MODE_BGRA
#endif

#define FILE_HEADER_SIZE 12
#define CHUNK_HEADER_SIZE 8
#define FRAME_HEADER_SIZE 16

/* libwebp gets so many bytes at a time, and can be cancelled between them. */
#define PIECE_SIZE 16384

/* The flags of the VP8X chunk, and those of a frame. */
enum { HAS_EXIF = 8 };
enum { DISPOSES = 1, REPLACES = 2 };

struct chunk {
    uint8_t name[4];
    int64_t offset, size; /* of its contents */
    int64_t next;
};

struct reader {
    struct fbs_input input;
    struct fbs_decoding *decoding;
    int64_t width, height, plays;
    int flags, orientation;
    struct chunk profile;
    struct fbs_frame first;
};

/* Where libwebp is to find one still picture. */
struct bitstream {
    int64_t start, end;
    WebPBitstreamFeatures features;
};

static bool is_named(const struct chunk *chunk, const char name[4])
{
    return memcmp(chunk->name, name, 4) == 0;
}

static enum fbs_status read_chunk(const struct reader *reader, int64_t at, struct chunk *chunk)
{
    uint8_t header[CHUNK_HEADER_SIZE];

    FBS_TRY(fbs_decoding_note_work(reader->decoding, 100));
    FBS_TRY(fbs_input_read_at(&reader->input, at, header, sizeof header));
    memcpy(chunk->name, header, 4);
    chunk->offset = at + CHUNK_HEADER_SIZE;
    chunk->size = fbs_little_endian(header + 4, 4);
    chunk->next = chunk->offset + chunk->size + chunk->size % 2;
    return fbs_input_check(&reader->input, chunk->offset, chunk->size);
}

static enum fbs_status read_fields(const struct reader *reader, const struct chunk *chunk,
                                   uint8_t *fields, size_t size)
{
    if (chunk->size < (int64_t)size)
        return fbs_input_damaged(&reader->input, "a chunk is too short");
    return fbs_input_read(&reader->input, fields, size);
}

static enum fbs_status explain(const struct reader *reader, VP8StatusCode code)
{
    if (code == VP8_STATUS_OK)
        return FBS_OK;
    if (code == VP8_STATUS_OUT_OF_MEMORY)
        return fbs_out_of_memory();
    return fbs_input_damaged(&reader->input, "its pixels cannot be decoded");
}

/* Looks through the chunks from `at` to `end`. A lossy picture's alpha has a chunk before it. */
static enum fbs_status find_bitstream(const struct reader *reader, int64_t at, int64_t end,
                                      struct bitstream *found)
{
    int64_t alpha = 0;

    for (struct chunk chunk; at + CHUNK_HEADER_SIZE <= end; at = chunk.next) {
        FBS_TRY(read_chunk(reader, at, &chunk));
        if (is_named(&chunk, "ALPH"))
            alpha = at;
        if (!is_named(&chunk, "VP8 ") && !is_named(&chunk, "VP8L"))
            continue;

        uint8_t head[CHUNK_HEADER_SIZE + 16];

        found->start = alpha && is_named(&chunk, "VP8 ") ? alpha : at;
        found->end = chunk.next <= reader->input.size ? chunk.next : reader->input.size;

        size_t size =
            found->end - at < (int64_t)sizeof head ? (size_t)(found->end - at) : sizeof head;

        FBS_TRY(fbs_input_read_at(&reader->input, at, head, size));
        return explain(reader, WebPGetFeaturesInternal(head, size, &found->features,
                                                       WEBP_DECODER_ABI_VERSION));
    }
    return fbs_input_damaged(&reader->input, "it has no pixels");
}

static enum fbs_status read_frame_header(struct reader *reader, const struct chunk *chunk,
                                         struct fbs_frame_list *list)
{
    uint8_t fields[FRAME_HEADER_SIZE];

    FBS_TRY(read_fields(reader, chunk, fields, sizeof fields));

    int x = 2 * (int)fbs_little_endian(fields, 3), y = 2 * (int)fbs_little_endian(fields + 3, 3);
    struct fbs_frame frame = {.box = {x, y, x + 1 + (int)fbs_little_endian(fields + 6, 3),
                                      y + 1 + (int)fbs_little_endian(fields + 9, 3)},
                              .disposal =
                                  fields[15] & DISPOSES ? FBS_DISPOSE_CLEAR : FBS_DISPOSE_KEEP,
                              .blends = !(fields[15] & REPLACES),
                              .offset = chunk->offset + FRAME_HEADER_SIZE,
                              .size = chunk->size - FRAME_HEADER_SIZE};

    if (frame.box.x1 > reader->width || frame.box.y1 > reader->height)
        return fbs_input_damaged(&reader->input, "a frame is outside the picture");
    if (reader->first.offset == 0)
        reader->first = frame;
    return list ? fbs_frame_list_add(list, frame, (int64_t)fbs_little_endian(fields + 12, 3) * 1000)
                : FBS_OK;
}

static enum fbs_status take_chunk(struct reader *reader, const struct chunk *chunk,
                                  struct fbs_frame_list *list)
{
    uint8_t fields[10];

    if (is_named(chunk, "VP8X") && chunk->offset == FILE_HEADER_SIZE + CHUNK_HEADER_SIZE) {
        FBS_TRY(read_fields(reader, chunk, fields, 10));
        reader->flags = fields[0];
        reader->width = 1 + fbs_little_endian(fields + 4, 3);
        reader->height = 1 + fbs_little_endian(fields + 7, 3);
    } else if (is_named(chunk, "ANIM")) {
        FBS_TRY(read_fields(reader, chunk, fields, 6));
        reader->plays = fbs_little_endian(fields + 4, 2);
    } else if (is_named(chunk, "ANMF")) {
        return read_frame_header(reader, chunk, list);
    } else if (is_named(chunk, "ICCP")) {
        reader->profile = *chunk;
    } else if (is_named(chunk, "EXIF") && reader->orientation == 0) {
        return fbs_exif_read_orientation(&reader->input, chunk->offset, chunk->size,
                                         &reader->orientation);
    }
    return FBS_OK;
}

/* Finds the size and the first frame. `list` may be NULL. */
static enum fbs_status read_container(struct reader *reader, FILE *stream,
                                      struct fbs_frame_list *list)
{
    uint8_t header[FILE_HEADER_SIZE];

    FBS_TRY(fbs_library_load(FBS_LIBRARY_WEBP));
    FBS_TRY(fbs_input_init(&reader->input, stream, "WebP"));
    FBS_TRY(fbs_input_read(&reader->input, header, sizeof header));

    int64_t end = CHUNK_HEADER_SIZE + (int64_t)fbs_little_endian(header + 4, 4);

    for (struct chunk chunk = {.next = FILE_HEADER_SIZE}; chunk.next + CHUNK_HEADER_SIZE <= end;) {
        FBS_TRY(read_chunk(reader, chunk.next, &chunk));
        FBS_TRY(take_chunk(reader, &chunk, list));
        /* Only EXIF data comes after the frames. */
        if (!list && reader->first.offset > 0 && !(reader->flags & HAS_EXIF))
            break;
    }
    reader->decoding->may_be_animated = reader->first.offset > 0;
    if (reader->first.offset == 0) {
        struct bitstream still;

        FBS_TRY(find_bitstream(reader, FILE_HEADER_SIZE, end, &still));
        if (reader->width == 0) {
            reader->width = still.features.width;
            reader->height = still.features.height;
        }
        reader->first = (struct fbs_frame){.box = {0, 0, (int)reader->width, (int)reader->height},
                                           .offset = FILE_HEADER_SIZE,
                                           .size = end - FILE_HEADER_SIZE};
    }
    return fbs_decoding_set_size(reader->decoding, reader->width, reader->height,
                                 fbs_exif_turn(reader->orientation));
}

static enum fbs_status feed(const struct reader *reader, const struct bitstream *bitstream,
                            WebPIDecoder *decoder)
{
    VP8StatusCode code = VP8_STATUS_SUSPENDED;
    int rows = 0;

    FBS_TRY(fbs_input_seek(&reader->input, bitstream->start));
    for (int64_t left = bitstream->end - bitstream->start; left > 0 && code == VP8_STATUS_SUSPENDED;
         left -= PIECE_SIZE) {
        uint8_t piece[PIECE_SIZE];
        size_t size = left < PIECE_SIZE ? (size_t)left : PIECE_SIZE;
        int rows_before = rows;

        FBS_TRY(fbs_input_read(&reader->input, piece, size));
        code = WebPIAppend(decoder, piece, size);
        WebPIDecGetRGB(decoder, &rows, NULL, NULL, NULL);
        FBS_TRY(
            fbs_decoding_note_work(reader->decoding, PIECE_SIZE + (int64_t)(rows - rows_before) *
                                                                      bitstream->features.width));
    }
    return explain(reader, code);
}

/* libwebp scales the picture to the image's size, if that is smaller. */
static enum fbs_status decode_into(const struct reader *reader, const struct bitstream *bitstream,
                                   struct fbs_image *image)
{
    const WebPBitstreamFeatures *features = &bitstream->features;
    /* It holds the bitstream and, unless that is lossy and opaque, all its pixels too. */
    bool holds_pixels = features->format != 1 || features->has_alpha;
    size_t held = (size_t)(bitstream->end - bitstream->start) +
                  (size_t)features->width * features->height * (holds_pixels ? 4 : 0);
    WebPDecoderConfig config;

    if (!WebPInitDecoderConfigInternal(&config, WEBP_DECODER_ABI_VERSION))
        return fbs_fail(FBS_ERROR_UNSUPPORTED, "WebP needs another version of libwebp");
    config.options.use_scaling = image->width < features->width;
    config.options.scaled_width = image->width;
    config.options.scaled_height = image->height;
    config.output.colorspace = NATIVE_COLORS;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){(uint8_t *)image->pixels, image->width * 4,
                                            (size_t)image->width * image->height * 4};
    FBS_TRY(fbs_budget_acquire(held));

    WebPIDecoder *decoder = WebPIDecode(NULL, 0, &config);
    enum fbs_status status = decoder ? feed(reader, bitstream, decoder) : fbs_out_of_memory();

    WebPIDelete(decoder);
    fbs_budget_release(held);
    return status;
}

/* Puts the image in `box`, in a picture of that size which is otherwise transparent. */
static enum fbs_status add_rows(struct fbs_decoding *decoding, const struct fbs_image *image,
                                struct fbs_box box, int width, int height)
{
    FBS_TRY(fbs_decoding_start_rows(decoding, width, height));
    for (int y = 0; y < height; y++) {
        fbs_color *row = fbs_decoding_clear_row(decoding);

        if (y >= box.y0 && y < box.y1)
            memcpy(row + box.x0, image->pixels + (size_t)(y - box.y0) * image->width,
                   image->width * sizeof *row);
        FBS_TRY(fbs_decoding_add_row(decoding));
    }
    return FBS_OK;
}

static enum fbs_status read_pixels(const struct reader *reader, const struct fbs_frame *frame)
{
    struct fbs_box box = frame->box;
    int width = (int)reader->width, height = (int)reader->height, divisor = 1;
    struct bitstream bitstream;
    struct fbs_image *image;

    FBS_TRY(find_bitstream(reader, frame->offset, frame->offset + frame->size, &bitstream));
    if (bitstream.features.width != box.x1 - box.x0 || bitstream.features.height != box.y1 - box.y0)
        return fbs_input_damaged(&reader->input, "its pixels are not of the size that it states");
    if (fbs_box_area(box) == reader->width * reader->height) {
        while (fbs_decoding_allows_divisor(reader->decoding, 2 * divisor))
            divisor *= 2;
        box.x1 = width /= divisor;
        box.y1 = height /= divisor;
    }
    FBS_TRY(fbs_image_allocate(box.x1 - box.x0, box.y1 - box.y0, &image));

    enum fbs_status status = decode_into(reader, &bitstream, image);

    if (status == FBS_OK)
        status = add_rows(reader->decoding, image, box, width, height);
    fbs_image_release(image);
    return status;
}

static enum fbs_status read_profile(const struct reader *reader)
{
    return reader->profile.size > 0
               ? fbs_decoding_read_profile(reader->decoding, &reader->input, reader->profile.offset,
                                           reader->profile.size)
               : FBS_OK;
}

enum fbs_status fbs_webp_read(FILE *stream, struct fbs_decoding *decoding)
{
    struct reader reader = {.decoding = decoding};

    FBS_TRY(read_container(&reader, stream, NULL));
    if (decoding->spec.width == 0)
        return FBS_OK;
    FBS_TRY(read_profile(&reader));
    return read_pixels(&reader, &reader.first);
}

static enum fbs_status read_frame(FILE *stream, const struct fbs_frame *frame,
                                  struct fbs_decoding *decoding)
{
    struct fbs_frame alone = *frame;

    alone.box =
        (struct fbs_box){0, 0, frame->box.x1 - frame->box.x0, frame->box.y1 - frame->box.y0};

    struct reader reader = {.decoding = decoding, .width = alone.box.x1, .height = alone.box.y1};

    FBS_TRY(fbs_input_init(&reader.input, stream, "WebP"));
    FBS_TRY(
        fbs_decoding_set_size(decoding, reader.width, reader.height, (struct fbs_orientation){0}));
    return read_pixels(&reader, &alone);
}

enum fbs_status fbs_webp_list_frames(FILE *stream, struct fbs_decoding *decoding,
                                     struct fbs_frame_list *list)
{
    struct reader reader = {.decoding = decoding};

    FBS_TRY(read_container(&reader, stream, list));
    list->plays = reader.plays;
    list->read = read_frame;
    return read_profile(&reader);
}

#else

enum fbs_status fbs_webp_read(FILE *stream, struct fbs_decoding *decoding)
{
    (void)stream;
    (void)decoding;
    return fbs_library_load(FBS_LIBRARY_WEBP);
}

enum fbs_status fbs_webp_list_frames(FILE *stream, struct fbs_decoding *decoding,
                                     struct fbs_frame_list *list)
{
    (void)list;
    return fbs_webp_read(stream, decoding);
}

#endif
