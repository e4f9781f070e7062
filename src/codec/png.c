#include "codec/png.h"

#include "base/library.h"

#ifdef HAVE_PNG

#include <png.h>

#include "base/in_file.h"
#include "base/memory.h"
#include "base/system.h"
#include "codec/exif.h"
#include "codec/png_chunks.h"

#define png_create_info_struct FBS_IMPORT(PNG, png_create_info_struct)
#define png_create_read_struct_2 FBS_IMPORT(PNG, png_create_read_struct_2)
#define png_create_write_struct_2 FBS_IMPORT(PNG, png_create_write_struct_2)
#define png_destroy_read_struct FBS_IMPORT(PNG, png_destroy_read_struct)
#define png_destroy_write_struct FBS_IMPORT(PNG, png_destroy_write_struct)
#define png_error FBS_IMPORT(PNG, png_error)
#define png_get_color_type FBS_IMPORT(PNG, png_get_color_type)
#define png_get_error_ptr FBS_IMPORT(PNG, png_get_error_ptr)
#define png_get_iCCP FBS_IMPORT(PNG, png_get_iCCP)
#define png_get_image_height FBS_IMPORT(PNG, png_get_image_height)
#define png_get_image_width FBS_IMPORT(PNG, png_get_image_width)
#define png_get_io_chunk_type FBS_IMPORT(PNG, png_get_io_chunk_type)
#define png_get_io_ptr FBS_IMPORT(PNG, png_get_io_ptr)
#define png_get_mem_ptr FBS_IMPORT(PNG, png_get_mem_ptr)
#define png_get_valid FBS_IMPORT(PNG, png_get_valid)
#define png_longjmp FBS_IMPORT(PNG, png_longjmp)
#define png_read_end FBS_IMPORT(PNG, png_read_end)
#define png_read_info FBS_IMPORT(PNG, png_read_info)
#define png_read_row FBS_IMPORT(PNG, png_read_row)
#define png_read_update_info FBS_IMPORT(PNG, png_read_update_info)
#define png_set_IHDR FBS_IMPORT(PNG, png_set_IHDR)
#define png_set_bgr FBS_IMPORT(PNG, png_set_bgr)
#define png_set_chunk_malloc_max FBS_IMPORT(PNG, png_set_chunk_malloc_max)
#define png_set_compression_level FBS_IMPORT(PNG, png_set_compression_level)
#define png_set_expand FBS_IMPORT(PNG, png_set_expand)
#define png_set_filler FBS_IMPORT(PNG, png_set_filler)
#define png_set_filter FBS_IMPORT(PNG, png_set_filter)
#define png_set_gray_to_rgb FBS_IMPORT(PNG, png_set_gray_to_rgb)
#define png_set_interlace_handling FBS_IMPORT(PNG, png_set_interlace_handling)
#define png_set_keep_unknown_chunks FBS_IMPORT(PNG, png_set_keep_unknown_chunks)
#define png_set_longjmp_fn FBS_IMPORT(PNG, png_set_longjmp_fn)
#define png_set_read_fn FBS_IMPORT(PNG, png_set_read_fn)
#define png_set_scale_16 FBS_IMPORT(PNG, png_set_scale_16)
#define png_set_swap_alpha FBS_IMPORT(PNG, png_set_swap_alpha)
#define png_set_user_limits FBS_IMPORT(PNG, png_set_user_limits)
#define png_set_write_fn FBS_IMPORT(PNG, png_set_write_fn)
#define png_write_end FBS_IMPORT(PNG, png_write_end)
#define png_write_info FBS_IMPORT(PNG, png_write_info)
#define png_write_row FBS_IMPORT(PNG, png_write_row)

#define TRANSPARENCY_CHUNK 0x74524e53 /* "tRNS" */
#define PROFILE_CHUNK 0x69434350      /* "iCCP" */

/* zlib's default, 6, takes twice as long to save a few bytes in a hundred. */
#define COMPRESSION_LEVEL 4

/* libpng reports a failure by longjmp(), so all that must survive one lives here. */
struct codec {
    png_structp png;
    png_infop info;
    FILE *stream;
    enum fbs_status status; /* the first failure */
    bool out_of_memory;
    bool doubts_transparency, doubts_profile;
    bool skips_pixels;
    int orientation;            /* EXIF's code, or 0 */
    char warning[80];           /* the first */
    struct fbs_image *gathered; /* the whole of an interlaced image */
};

static void on_error(png_structp png, png_const_charp message)
{
    struct codec *codec = png_get_error_ptr(png);

    if (codec->status == FBS_OK && codec->out_of_memory)
        codec->status = FBS_ERROR_MEMORY;
    else if (codec->status == FBS_OK)
        codec->status = fbs_fail(FBS_ERROR_SYNTAX, "the PNG is damaged (%s)", message);
    png_longjmp(png, 1);
}

/* libpng has gone on past a fault, such as a wrong checksum on a chunk that it can do without. */
static void on_warning(png_structp png, png_const_charp message)
{
    struct codec *codec = png_get_error_ptr(png);

    /* No harm is done by an old profile of sRGB, by sRGB's on a grey image, or by an empty one. */
    if (png_get_io_chunk_type(png) == PROFILE_CHUNK && !strstr(message, "CRC"))
        codec->doubts_profile |= !strstr(message, "RGB") && !strstr(message, "too short");
    else if (!codec->warning[0])
        snprintf(codec->warning, sizeof codec->warning, "%s", message);
    codec->doubts_transparency |= png_get_io_chunk_type(png) == TRANSPARENCY_CHUNK;
}

static png_voidp allocate(png_structp png, png_alloc_size_t size)
{
    struct codec *codec = png_get_mem_ptr(png);

    if (png_get_io_chunk_type(png) == PROFILE_CHUNK && size > (size_t)FBS_MAX_PROFILE_BYTES)
        return NULL;

    void *memory = fbs_allocate(size, 1);

    codec->out_of_memory |= !memory;
    return memory;
}

static void release(png_structp png, png_voidp memory)
{
    (void)png;
    free(memory);
}

static void write_bytes(png_structp png, png_bytep bytes, size_t count)
{
    struct codec *codec = png_get_io_ptr(png);

    if (fwrite(bytes, 1, count, codec->stream) != count) {
        codec->status = fbs_system_failure();
        png_longjmp(png, 1);
    }
}

/* Left to the caller. The default would mistake the codec for a FILE. */
static void flush_nothing(png_structp png)
{
    (void)png;
}

static void encode(struct codec *codec, const struct fbs_png_source *source)
{
    png_set_write_fn(codec->png, codec, write_bytes, flush_nothing);
    png_set_compression_level(codec->png, COMPRESSION_LEVEL);
    png_set_filter(codec->png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB | PNG_FILTER_UP);
    png_set_IHDR(codec->png, codec->info, source->width, source->height, 8,
                 source->has_alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
    png_write_info(codec->png, codec->info);
    for (int y = 0; y < source->height; y++)
        png_write_row(codec->png, source->row(source->context, y));
    png_write_end(codec->png, NULL);
}

static void try_to_encode(struct codec *codec, const struct fbs_png_source *source)
{
    if (setjmp(png_jmpbuf(codec->png)) == 0)
        encode(codec, source);
}

static bool create_info(struct codec *codec)
{
    codec->info = png_create_info_struct(codec->png);
    if (!codec->info)
        codec->status = fbs_out_of_memory();
    return codec->info != NULL;
}

enum fbs_status fbs_png_write(const struct fbs_png_source *source, FILE *stream)
{
    struct codec codec = {.stream = stream};

    FBS_TRY(fbs_library_load(FBS_LIBRARY_PNG));
    codec.png = png_create_write_struct_2(PNG_LIBPNG_VER_STRING, &codec, on_error, on_warning,
                                          &codec, allocate, release);
    if (create_info(&codec))
        try_to_encode(&codec, source);
    png_destroy_write_struct(&codec.png, &codec.info);
    return codec.status;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t count)
{
    struct codec *codec = png_get_io_ptr(png);

    if (fread(bytes, 1, count, codec->stream) != count) {
        codec->status = fbs_in_file_failure(codec->stream, "PNG");
        png_longjmp(png, 1);
    }
}

/* Asks for each pixel as one fbs_color, and returns the number of passes over the rows. */
static int request_colors(png_structp png)
{
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
#ifdef FBS_BIG_ENDIAN
    png_set_swap_alpha(png);
    png_set_filler(png, 0xff, PNG_FILLER_BEFORE);
#else
    png_set_bgr(png);
    png_set_filler(png, 0xff, PNG_FILLER_AFTER);
#endif
    return png_set_interlace_handling(png);
}

/* libpng drops a faulty tRNS chunk with only a warning, and the picture would come out opaque. */
static bool has_lost_transparency(const struct codec *codec)
{
    return codec->doubts_transparency && !png_get_valid(codec->png, codec->info, PNG_INFO_tRNS) &&
           !(png_get_color_type(codec->png, codec->info) & PNG_COLOR_MASK_ALPHA);
}

/* No row of an interlaced image is complete before the last pass. */
static enum fbs_status gather_passes(struct codec *codec, struct fbs_decoding *decoding, int passes)
{
    struct fbs_box stored = fbs_decoding_stored_box(decoding);

    FBS_TRY(fbs_image_allocate(stored.x1, stored.y1, &codec->gathered));
    for (int pass = 0; pass < passes; pass++) {
        for (size_t y = 0; y < (size_t)stored.y1; y++) {
            png_read_row(codec->png, (png_bytep)(codec->gathered->pixels + y * stored.x1), NULL);
            FBS_TRY(fbs_decoding_note_work(decoding, stored.x1));
        }
    }
    return FBS_OK;
}

static enum fbs_status read_rows(struct codec *codec, struct fbs_decoding *decoding)
{
    struct fbs_box stored = fbs_decoding_stored_box(decoding);
    int passes = request_colors(codec->png);

    png_read_update_info(codec->png, codec->info);
    FBS_TRY(fbs_decoding_start_rows(decoding, stored.x1, stored.y1));
    if (passes > 1)
        FBS_TRY(gather_passes(codec, decoding, passes));
    for (size_t y = 0; y < (size_t)stored.y1; y++) {
        fbs_color *row = fbs_decoding_row(decoding);

        if (passes > 1)
            memcpy(row, codec->gathered->pixels + y * stored.x1, stored.x1 * sizeof *row);
        else
            png_read_row(codec->png, (png_bytep)row, NULL);
        FBS_TRY(fbs_decoding_add_row(decoding));
    }
    png_read_end(codec->png, NULL);
    return FBS_OK;
}

static enum fbs_status set_profile(const struct codec *codec, struct fbs_decoding *decoding)
{
    bool has_color = png_get_color_type(codec->png, codec->info) & PNG_COLOR_MASK_COLOR;
    png_charp name;
    png_bytep profile;
    png_uint_32 size;

    if (png_get_iCCP(codec->png, codec->info, &name, &(int){0}, &profile, &size))
        return fbs_decoding_set_profile(decoding, profile, size,
                                        has_color ? FBS_MODEL_RGB : FBS_MODEL_GRAY);
    if (codec->doubts_profile && codec->out_of_memory)
        return fbs_out_of_memory();
    if (codec->doubts_profile)
        fbs_decoding_ignore_profile(decoding, "it is damaged, or over the limit of 16 MiB");
    return FBS_OK;
}

static enum fbs_status decode(struct codec *codec, struct fbs_decoding *decoding)
{
    png_structp png = codec->png;

    png_set_read_fn(png, codec, read_bytes);
    /* Our own limit decides, and names itself. */
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    /* Skips every chunk but those that hold pixels, and the profile: text can inflate hugely. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "iCCP", 1);
    /* What is skipped takes no memory, so its length needs no limit. */
    png_set_chunk_malloc_max(png, 0);
    png_read_info(png, codec->info);
    if (has_lost_transparency(codec))
        png_error(png, "its transparency cannot be read");
    FBS_TRY(fbs_decoding_set_size(decoding, png_get_image_width(png, codec->info),
                                  png_get_image_height(png, codec->info),
                                  fbs_exif_turn(codec->orientation)));
    if (decoding->spec.width > 0 || codec->skips_pixels)
        FBS_TRY(set_profile(codec, decoding));
    return decoding->spec.width > 0 && !codec->skips_pixels ? read_rows(codec, decoding) : FBS_OK;
}

static void try_to_decode(struct codec *codec, struct fbs_decoding *decoding)
{
    if (setjmp(png_jmpbuf(codec->png)) == 0)
        codec->status = decode(codec, decoding);
}

static enum fbs_status read_png(FILE *stream, struct fbs_decoding *decoding, bool skips_pixels)
{
    struct codec codec = {.stream = stream, .skips_pixels = skips_pixels};

    FBS_TRY(fbs_library_load(FBS_LIBRARY_PNG));
    FBS_TRY(fbs_png_survey(stream, decoding, &codec.orientation));
    codec.png = png_create_read_struct_2(PNG_LIBPNG_VER_STRING, &codec, on_error, on_warning,
                                         &codec, allocate, release);
    if (create_info(&codec))
        try_to_decode(&codec, decoding);
    png_destroy_read_struct(&codec.png, &codec.info, NULL);
    fbs_image_release(codec.gathered);
    if (codec.warning[0])
        snprintf(decoding->warning, sizeof decoding->warning,
                 "has a fault (%s); if it looks wrong, it is damaged", codec.warning);
    return codec.status;
}

enum fbs_status fbs_png_read(FILE *stream, struct fbs_decoding *decoding)
{
    return read_png(stream, decoding, false);
}

enum fbs_status fbs_png_read_header(FILE *stream, struct fbs_decoding *decoding)
{
    return read_png(stream, decoding, true);
}

#else

enum fbs_status fbs_png_read_header(FILE *stream, struct fbs_decoding *decoding)
{
    return fbs_png_read(stream, decoding);
}

enum fbs_status fbs_png_write(const struct fbs_png_source *source, FILE *stream)
{
    (void)source;
    (void)stream;
    return fbs_library_load(FBS_LIBRARY_PNG);
}

enum fbs_status fbs_png_read(FILE *stream, struct fbs_decoding *decoding)
{
    (void)stream;
    (void)decoding;
    return fbs_library_load(FBS_LIBRARY_PNG);
}

#endif
