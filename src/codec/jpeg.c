#include "codec/jpeg.h"

#include "base/library.h"

#ifdef HAVE_JPEG

#include <setjmp.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#include "base/budget.h"
#include "base/color.h"
#include "base/in_file.h"
#include "codec/exif.h"

#define jpeg_CreateDecompress FBS_IMPORT(JPEG, jpeg_CreateDecompress)
#define jpeg_destroy_decompress FBS_IMPORT(JPEG, jpeg_destroy_decompress)
#define jpeg_finish_decompress FBS_IMPORT(JPEG, jpeg_finish_decompress)
#define jpeg_has_multiple_scans FBS_IMPORT(JPEG, jpeg_has_multiple_scans)
#define jpeg_read_header FBS_IMPORT(JPEG, jpeg_read_header)
#define jpeg_read_scanlines FBS_IMPORT(JPEG, jpeg_read_scanlines)
#define jpeg_set_marker_processor FBS_IMPORT(JPEG, jpeg_set_marker_processor)
#define jpeg_start_decompress FBS_IMPORT(JPEG, jpeg_start_decompress)
#define jpeg_std_error FBS_IMPORT(JPEG, jpeg_std_error)
#define jpeg_stdio_src FBS_IMPORT(JPEG, jpeg_stdio_src)

/* Each is a pass over the picture, and a few bytes can ask for one. Encoders make about 10. */
#define MOST_SCANS 100

#define EXIF_MARKER (JPEG_APP0 + 1)
#define LONGEST_MARKER 65535

/* A profile comes in pieces. Each has this name, its number from 1, and how many there are. */
#define PROFILE_MARKER (JPEG_APP0 + 2)
#define PROFILE_NAME "ICC_PROFILE"
#define PIECE_HEADER_SIZE (sizeof PROFILE_NAME + 2)

/* libjpeg-turbo can write each pixel as one fbs_color. */
#if defined JCS_ALPHA_EXTENSIONS && defined FBS_BIG_ENDIAN
#define NATIVE_COLORS JCS_EXT_ARGB
#elif defined JCS_ALPHA_EXTENSIONS
#define NATIVE_COLORS JCS_EXT_BGRA
#else
#define NATIVE_COLORS JCS_RGB
#endif

/* libjpeg reports a failure by longjmp(), so all that must survive one lives here. */
struct decoder {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    FILE *stream;
    struct fbs_decoding *decoding;
    size_t coefficient_bytes; /* that are counted in the budget */
    enum fbs_status status;
    const char *fault; /* one that need not harm the picture */
    bool has_ended;    /* the file has, before its end marker */
    bool has_all_rows;
    uint8_t *marker; /* room for the longest */
    int orientation; /* EXIF's code, or 0 */
    struct piece {
        uint8_t *bytes;
        size_t size;
    } pieces[256]; /* of the profile, by number */
    int piece_count;
};

static _Noreturn void give_up(struct decoder *decoder, enum fbs_status status)
{
    decoder->status = status;
    longjmp(decoder->escape, 1);
}

static enum fbs_status refuse_precision(int bits)
{
    return fbs_fail(FBS_ERROR_SYNTAX, "the JPEG has %d bits a sample, and only 8 can be read",
                    bits);
}

static enum fbs_status explain(struct decoder *decoder)
{
    char cause[JMSG_LENGTH_MAX];

    switch (decoder->has_ended ? JERR_INPUT_EMPTY : decoder->errors.msg_code) {
    case JERR_INPUT_EMPTY:
        return fbs_in_file_failure(decoder->stream, "JPEG");
    case JERR_OUT_OF_MEMORY:
    case JERR_NO_BACKING_STORE: /* past the cap that JPEGMEM sets */
        return fbs_out_of_memory();
    case JERR_IMAGE_TOO_BIG:
        return fbs_fail(FBS_ERROR_LIMIT, "the JPEG is over the limit of %ld pixels a side",
                        (long)JPEG_MAX_DIMENSION);
    case JERR_BAD_PRECISION:
        return refuse_precision(decoder->jpeg.data_precision);
    default:
        decoder->errors.format_message((j_common_ptr)&decoder->jpeg, cause);
        return fbs_fail(FBS_ERROR_SYNTAX, "the JPEG cannot be decoded (%s)", cause);
    }
}

static void on_error(j_common_ptr jpeg)
{
    struct decoder *decoder = jpeg->client_data;

    if (!decoder->has_all_rows || ferror(decoder->stream))
        give_up(decoder, explain(decoder));
    decoder->fault = "stray bytes after its pixels";
    give_up(decoder, FBS_OK);
}

/* After any warning but these, libjpeg would make up the pixels that it lacks. */
static void on_message(j_common_ptr jpeg, int level)
{
    struct decoder *decoder = jpeg->client_data;
    const int *about = jpeg->err->msg_parm.i;
    int code = jpeg->err->msg_code;

    /* Some phones leave zeros in the fields of a scan that only progressive files use. */
    if (level >= 0 || code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL)
        return;
    if (code == JWRN_JPEG_EOF) {
        /* libjpeg goes on as if at an end marker. Only its Huffman decoder tells if that is early.
         */
        decoder->has_ended = true;
        decoder->fault = "no end marker";
        if (decoder->jpeg.arith_code || ferror(decoder->stream))
            give_up(decoder, explain(decoder));
    } else if (code == JWRN_EXTRANEOUS_DATA) {
        /* Webcams pad their scans, but a damaged scan can end early too. */
        decoder->fault = "stray bytes between its parts";
    } else if (code == JWRN_ADOBE_XFORM) {
        decoder->fault = "an unknown colour transform";
    } else if (code == JWRN_BOGUS_PROGRESSION && decoder->jpeg.Ah == 0 &&
               decoder->jpeg.coef_bits[about[0]][about[1]] >= 0) {
        decoder->fault = "a repeated scan";
    } else {
        on_error(jpeg);
    }
}

/* If data is lost, and the markers are not just misnumbered, the scan will end too early. */
static boolean on_wrong_restart(j_decompress_ptr jpeg, int wanted)
{
    struct decoder *decoder = jpeg->client_data;

    if (jpeg->unread_marker < JPEG_RST0 || jpeg->unread_marker > JPEG_RST0 + 7)
        ERREXIT2(jpeg, JWRN_MUST_RESYNC, jpeg->unread_marker, wanted);
    decoder->fault = "misnumbered restart markers";
    jpeg->unread_marker = 0;
    return TRUE;
}

static void on_progress(j_common_ptr jpeg)
{
    struct decoder *decoder = jpeg->client_data;

    if (decoder->jpeg.input_scan_number > MOST_SCANS)
        give_up(decoder,
                fbs_fail(FBS_ERROR_LIMIT, "the JPEG is over the limit of %d scans", MOST_SCANS));

    /* Before the first row, this is called for each row of blocks in each scan. */
    if (decoder->jpeg.output_scanline == 0 &&
        fbs_decoding_note_work(decoder->decoding, (int64_t)decoder->jpeg.image_width * DCTSIZE) !=
            FBS_OK)
        give_up(decoder, FBS_ERROR_INTERRUPTED);
}

/* A stdio source never suspends. */
static uint8_t next_byte(j_decompress_ptr jpeg)
{
    if (jpeg->src->bytes_in_buffer == 0)
        jpeg->src->fill_input_buffer(jpeg);
    jpeg->src->bytes_in_buffer--;
    return *jpeg->src->next_input_byte++;
}

/* libjpeg frees it. */
static uint8_t *allocate(struct decoder *decoder, size_t size)
{
    return decoder->jpeg.mem->alloc_large((j_common_ptr)&decoder->jpeg, JPOOL_PERMANENT, size);
}

static void keep_piece(struct decoder *decoder, size_t size)
{
    const uint8_t *marker = decoder->marker;
    struct piece *piece = &decoder->pieces[marker[sizeof PROFILE_NAME]];

    if (piece->bytes)
        return;
    piece->size = size - PIECE_HEADER_SIZE;
    piece->bytes = memcpy(allocate(decoder, piece->size), marker + PIECE_HEADER_SIZE, piece->size);
    decoder->piece_count = marker[sizeof PROFILE_NAME + 1];
}

/* Not jpeg_save_markers(), which keeps them all, in a time that grows as their number squared. */
static boolean on_marker(j_decompress_ptr jpeg)
{
    struct decoder *decoder = jpeg->client_data;
    size_t length = (size_t)next_byte(jpeg) << 8, size = 0;

    /* The length counts its own two bytes. */
    for (length += next_byte(jpeg); size + 2 < length && !decoder->has_ended; size++)
        decoder->marker[size] = next_byte(jpeg);
    if (jpeg->unread_marker == EXIF_MARKER) {
        if (decoder->orientation == 0 && size > 0 && decoder->marker[0] == 'E')
            decoder->orientation = fbs_exif_orientation(decoder->marker, size);
    } else if (size > PIECE_HEADER_SIZE &&
               memcmp(decoder->marker, PROFILE_NAME, sizeof PROFILE_NAME) == 0) {
        keep_piece(decoder, size);
    }
    return TRUE;
}

static enum fbs_status set_profile(struct decoder *decoder)
{
    int components = decoder->jpeg.num_components;
    size_t size = 0;

    for (int i = 1; i <= decoder->piece_count; i++) {
        if (!decoder->pieces[i].bytes) {
            fbs_decoding_ignore_profile(decoder->decoding, "a piece of it is missing");
            return FBS_OK;
        }
        size += decoder->pieces[i].size;
    }

    uint8_t *profile = allocate(decoder, size), *end = profile;

    for (int i = 1; i <= decoder->piece_count; i++)
        end = mempcpy(end, decoder->pieces[i].bytes, decoder->pieces[i].size);
    return fbs_decoding_set_profile(decoder->decoding, profile, size,
                                    components == 1   ? FBS_MODEL_GRAY
                                    : components == 3 ? FBS_MODEL_RGB
                                                      : FBS_MODEL_CMYK);
}

/* A file that ends between two scans looks whole to libjpeg. */
static bool has_every_scan(const struct jpeg_decompress_struct *jpeg)
{
    for (int i = 0; i < jpeg->num_components; i++) {
        if (!jpeg->comp_info[i].quant_table)
            return false;
        for (int k = 0; jpeg->progressive_mode && k < DCTSIZE2; k++)
            if (jpeg->coef_bits[i][k] != 0)
                return false;
    }
    return true;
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

/* libjpeg holds every coefficient of a file that comes in several scans, as a progressive does. */
static enum fbs_status count_coefficients(struct decoder *decoder)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
    uint64_t bytes = 0;

    if (!jpeg_has_multiple_scans(jpeg))
        return FBS_OK;
    for (const jpeg_component_info *part = jpeg->comp_info;
         part < jpeg->comp_info + jpeg->num_components; part++)
        bytes += (uint64_t)part->width_in_blocks * part->height_in_blocks * sizeof(JBLOCK);
    if (bytes >= SIZE_MAX)
        return fbs_out_of_memory();
    FBS_TRY(fbs_budget_acquire((size_t)bytes));
    decoder->coefficient_bytes = (size_t)bytes;
    return FBS_OK;
}

static enum fbs_status read_rows(struct decoder *decoder)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
    struct fbs_decoding *decoding = decoder->decoding;
    bool keeps_inks = jpeg->out_color_space == JCS_CMYK && decoding->transform;
    bool is_native =
        keeps_inks || (jpeg->out_color_space == NATIVE_COLORS && jpeg->output_components == 4);
    JSAMPARRAY samples = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
                                                 jpeg->output_width * jpeg->output_components, 1);

    FBS_TRY(fbs_decoding_start_rows(decoding, (int)jpeg->output_width, (int)jpeg->output_height));
    while (jpeg->output_scanline < jpeg->output_height) {
        fbs_color *row = fbs_decoding_row(decoding);

        jpeg_read_scanlines(jpeg, is_native ? &(JSAMPROW){(JSAMPROW)row} : samples, 1);
        for (size_t x = 0; !is_native && x < jpeg->output_width; x++)
            row[x] = color_of(jpeg, samples[0] + x * jpeg->output_components);
        for (size_t x = 0; keeps_inks && jpeg->saw_Adobe_marker && x < jpeg->output_width; x++)
            row[x] = ~row[x];
        FBS_TRY(fbs_decoding_add_row(decoding));
    }
    decoder->has_all_rows = true;
    jpeg_finish_decompress(jpeg);
    return FBS_OK;
}

static enum fbs_status decode(struct decoder *decoder)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;

    jpeg_create_decompress(jpeg);
    jpeg->progress = &decoder->progress;
    jpeg_stdio_src(jpeg, decoder->stream);
    jpeg->src->resync_to_restart = on_wrong_restart;
    decoder->marker = allocate(decoder, LONGEST_MARKER);
    jpeg_set_marker_processor(jpeg, EXIF_MARKER, on_marker);
    jpeg_set_marker_processor(jpeg, PROFILE_MARKER, on_marker);
    jpeg_read_header(jpeg, TRUE);
    if (decoder->has_ended)
        return explain(decoder);
    /* libjpeg-turbo 3 takes a lossless file of fewer bits, and does not scale its samples. */
    if (jpeg->data_precision != 8)
        return refuse_precision(jpeg->data_precision);
    if (jpeg->out_color_space == JCS_UNKNOWN)
        return fbs_fail(FBS_ERROR_SYNTAX, "the JPEG is not grey, colour or CMYK");
    FBS_TRY(fbs_decoding_set_size(decoder->decoding, jpeg->image_width, jpeg->image_height,
                                  fbs_exif_turn(decoder->orientation)));
    if (decoder->decoding->spec.width == 0)
        return FBS_OK;
    FBS_TRY(count_coefficients(decoder));
    if (decoder->piece_count > 0)
        FBS_TRY(set_profile(decoder));
    if (jpeg->out_color_space == JCS_RGB)
        jpeg->out_color_space = NATIVE_COLORS;
    jpeg->scale_num = jpeg->scale_denom = 1;
    while (jpeg->scale_denom < DCTSIZE &&
           fbs_decoding_allows_divisor(decoder->decoding, 2 * (int)jpeg->scale_denom))
        jpeg->scale_denom *= 2;
    jpeg_start_decompress(jpeg);
    return decoder->has_ended && !has_every_scan(jpeg) ? explain(decoder) : read_rows(decoder);
}

static void try_to_decode(struct decoder *decoder)
{
    if (setjmp(decoder->escape) == 0)
        decoder->status = decode(decoder);
}

enum fbs_status fbs_jpeg_read(FILE *stream, struct fbs_decoding *decoding)
{
    struct decoder decoder = {
        .stream = stream, .decoding = decoding, .progress.progress_monitor = on_progress};

    FBS_TRY(fbs_library_load(FBS_LIBRARY_JPEG));
    decoder.jpeg.client_data = &decoder;
    decoder.jpeg.err = jpeg_std_error(&decoder.errors);
    decoder.errors.error_exit = on_error;
    decoder.errors.emit_message = on_message;
    try_to_decode(&decoder);
    jpeg_destroy_decompress(&decoder.jpeg);
    fbs_budget_release(decoder.coefficient_bytes);
    if (decoder.fault && !decoding->warning[0])
        snprintf(decoding->warning, sizeof decoding->warning,
                 "has %s; if it looks wrong, it is damaged", decoder.fault);
    return decoder.status;
}

#else

enum fbs_status fbs_jpeg_read(FILE *stream, struct fbs_decoding *decoding)
{
    (void)stream;
    (void)decoding;
    return fbs_library_load(FBS_LIBRARY_JPEG);
}

#endif
