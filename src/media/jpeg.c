#include "media/jpeg.h"

#include <setjmp.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#include "media/input.h"
#include "pixel/color.h"

/* Each is a pass over the whole picture, and a few bytes can ask for one. Encoders make about 10.
 */
#define MOST_SCANS 100

#define EXIF_MARKER (JPEG_APP0 + 1)
#define EXIF_PREFIX "Exif\0"
#define ORIENTATION_TAG 0x112
#define TIFF_ENTRY_SIZE 12

/* libjpeg reports a failure by longjmp(), so all that must survive one lives here. */
struct decoder {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    FILE *stream;
    enum fbs_status status;
    bool has_stray_bytes;
};

static _Noreturn void give_up(struct decoder *decoder, enum fbs_status status)
{
    decoder->status = status;
    longjmp(decoder->escape, 1);
}

static void on_error(j_common_ptr jpeg)
{
    struct decoder *decoder = jpeg->client_data;
    char cause[JMSG_LENGTH_MAX];

    if (jpeg->err->msg_code == JWRN_JPEG_EOF)
        give_up(decoder, fbs_input_failure(decoder->stream, "JPEG"));
    if (jpeg->err->msg_code == JERR_OUT_OF_MEMORY)
        give_up(decoder, fbs_fail(FBS_ERROR_MEMORY, "out of memory"));
    if (jpeg->err->msg_code == JERR_NO_SOI)
        give_up(decoder, fbs_fail(FBS_ERROR_SYNTAX, "it is not a PNG, JPEG or PPM file"));
    jpeg->err->format_message(jpeg, cause);
    give_up(decoder, fbs_fail(FBS_ERROR_SYNTAX, "the JPEG cannot be decoded (%s)", cause));
}

/* After most warnings libjpeg would make up the pixels that it lacks. */
static void on_message(j_common_ptr jpeg, int level)
{
    struct decoder *decoder = jpeg->client_data;
    int code = jpeg->err->msg_code;

    /* Some phones leave zeros in the fields of a scan that only progressive files use. */
    if (level >= 0 || code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL)
        return;
    if (code != JWRN_EXTRANEOUS_DATA)
        on_error(jpeg);
    /* Webcams pad their scans, but a damaged scan can end early too. */
    decoder->has_stray_bytes = true;
}

static void on_progress(j_common_ptr jpeg)
{
    struct decoder *decoder = jpeg->client_data;

    if (decoder->jpeg.input_scan_number > MOST_SCANS)
        give_up(decoder,
                fbs_fail(FBS_ERROR_LIMIT, "the JPEG is over the limit of %d scans", MOST_SCANS));
}

struct tiff {
    const uint8_t *bytes;
    size_t size;
};

/* 0 beyond the end. */
static uint32_t tiff_number(struct tiff tiff, uint64_t offset, unsigned size)
{
    uint32_t number = 0;

    for (unsigned i = 0; i < size && offset + size <= tiff.size; i++)
        number = number << 8 | tiff.bytes[offset + (tiff.bytes[0] == 'M' ? i : size - 1 - i)];
    return number;
}

static uint32_t find_orientation(struct tiff tiff)
{
    uint64_t directory = tiff_number(tiff, 4, 4), entry = directory + 2;

    for (uint32_t left = tiff_number(tiff, directory, 2); left > 0; left--) {
        if (tiff_number(tiff, entry, 2) == ORIENTATION_TAG)
            return tiff_number(tiff, entry + 8, 2);
        entry += TIFF_ENTRY_SIZE;
    }
    return 0;
}

/* The stored picture is transposed first, then mirrored. */
struct orientation {
    bool transpose, mirror_x, mirror_y;
};

static struct orientation read_orientation(const struct jpeg_decompress_struct *jpeg)
{
    uint32_t code = 0;

    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker && !code; marker = marker->next)
        if (marker->data_length > sizeof EXIF_PREFIX &&
            memcmp(marker->data, EXIF_PREFIX, sizeof EXIF_PREFIX) == 0)
            code = find_orientation((struct tiff){marker->data + sizeof EXIF_PREFIX,
                                                  marker->data_length - sizeof EXIF_PREFIX});
    if (code < 1 || code > 8)
        code = 1;
    return (struct orientation){code >= 5, code % 4 >= 2, (code - 1) % 4 >= 2};
}

static fbs_color color_of(const struct jpeg_decompress_struct *jpeg, const JSAMPLE *samples)
{
    if (jpeg->out_color_space == JCS_GRAYSCALE)
        return FBS_OPAQUE | samples[0] * 0x010101u;
    if (jpeg->out_color_space == JCS_RGB)
        return FBS_OPAQUE | (fbs_color)(samples[0] << 16 | samples[1] << 8 | samples[2]);

    /* Adobe's files hold the light that each ink leaves; others hold the ink. */
    uint32_t flip = jpeg->saw_Adobe_marker ? 0 : 255, color = 255;

    for (int i = 0; i < 3; i++)
        color = color << 8 | ((samples[i] ^ flip) * (samples[3] ^ flip) + 127) / 255;
    return color;
}

static void read_rows(struct jpeg_decompress_struct *jpeg, struct orientation turn,
                      struct fbs_image *image)
{
    JSAMPARRAY row = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
                                             jpeg->output_width * jpeg->output_components, 1);
    ptrdiff_t across = turn.mirror_x ? -1 : 1, down = turn.mirror_y ? -image->width : image->width;
    ptrdiff_t start = (turn.mirror_x ? image->width - 1 : 0) +
                      (turn.mirror_y ? (ptrdiff_t)(image->height - 1) * image->width : 0);

    for (; jpeg->output_scanline < jpeg->output_height; start += turn.transpose ? across : down) {
        jpeg_read_scanlines(jpeg, row, 1);
        for (ptrdiff_t x = 0; x < (ptrdiff_t)jpeg->output_width; x++)
            image->pixels[start + x * (turn.transpose ? down : across)] =
                color_of(jpeg, row[0] + x * jpeg->output_components);
    }
}

static void decode(struct decoder *decoder, struct fbs_image **image)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;

    jpeg_create_decompress(jpeg);
    jpeg->progress = &decoder->progress;
    jpeg_stdio_src(jpeg, decoder->stream);
    jpeg_save_markers(jpeg, EXIF_MARKER, 0xffff);
    jpeg_read_header(jpeg, TRUE);
    if (jpeg->out_color_space == JCS_UNKNOWN)
        give_up(decoder, fbs_fail(FBS_ERROR_SYNTAX, "the JPEG is not grey, colour or CMYK"));

    struct orientation turn = read_orientation(jpeg);
    JDIMENSION sides[] = {jpeg->image_width, jpeg->image_height};

    decoder->status = fbs_image_allocate(sides[turn.transpose], sides[!turn.transpose], image);
    if (decoder->status != FBS_OK)
        return;
    jpeg_start_decompress(jpeg);
    read_rows(jpeg, turn, *image);
    jpeg_finish_decompress(jpeg);
    if (decoder->has_stray_bytes)
        fbs_warn("a JPEG has stray bytes between its parts; if it looks wrong, it is damaged");
    fbs_image_seal(*image);
}

static void try_to_decode(struct decoder *decoder, struct fbs_image **image)
{
    if (setjmp(decoder->escape) == 0)
        decode(decoder, image);
}

enum fbs_status fbs_jpeg_read(FILE *stream, struct fbs_image **image)
{
    struct decoder decoder = {.stream = stream, .progress.progress_monitor = on_progress};

    *image = NULL;
    decoder.jpeg.client_data = &decoder;
    decoder.jpeg.err = jpeg_std_error(&decoder.errors);
    decoder.errors.error_exit = on_error;
    decoder.errors.emit_message = on_message;
    try_to_decode(&decoder, image);
    jpeg_destroy_decompress(&decoder.jpeg);
    if (decoder.status != FBS_OK) {
        fbs_image_release(*image);
        *image = NULL;
    }
    return decoder.status;
}
