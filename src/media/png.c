#include "media/png.h"

#include <errno.h>
#include <png.h>
#include <string.h>

#include "base/memory.h"
#include "media/input.h"
#include "media/output.h"

#define SIGNATURE_SIZE 8

/* zlib's default, 6, takes twice as long to save a few bytes in a hundred. */
#define COMPRESSION_LEVEL 4

/* libpng reports a failure by longjmp(), so all that must survive one lives here. */
struct codec {
    png_structp png;
    png_infop info;
    FILE *stream;
    enum fbs_status status; /* the first failure */
    bool out_of_memory;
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

/* They concern chunks that have no effect on the pixels, and libpng would print them. */
static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static png_voidp allocate(png_structp png, png_alloc_size_t size)
{
    struct codec *codec = png_get_mem_ptr(png);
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
        codec->status = fbs_output_failure();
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
        codec->status = fbs_fail(FBS_ERROR_MEMORY, "out of memory");
    return codec->info != NULL;
}

enum fbs_status fbs_png_write(const struct fbs_png_source *source, FILE *stream)
{
    struct codec codec = {.stream = stream};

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
        codec->status = fbs_input_failure(codec->stream, "PNG");
        png_longjmp(png, 1);
    }
}

/* Asks for each pixel as one fbs_color, and returns the number of passes over the rows. */
static int request_colors(png_structp png)
{
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    png_set_swap_alpha(png);
    png_set_filler(png, 0xff, PNG_FILLER_BEFORE);
#else
    png_set_bgr(png);
    png_set_filler(png, 0xff, PNG_FILLER_AFTER);
#endif
    return png_set_interlace_handling(png);
}

static void decode(struct codec *codec, struct fbs_image **image)
{
    png_structp png = codec->png;

    png_set_read_fn(png, codec, read_bytes);
    png_set_sig_bytes(png, SIGNATURE_SIZE);
    /* Our own limit decides, and names itself. */
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    /* Skips every chunk but those that hold pixels: text and profiles can inflate hugely. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, codec->info);
    codec->status = fbs_image_allocate(png_get_image_width(png, codec->info),
                                       png_get_image_height(png, codec->info), image);
    if (codec->status != FBS_OK)
        return;

    int passes = request_colors(png);

    png_read_update_info(png, codec->info);
    for (int pass = 0; pass < passes; pass++)
        for (int y = 0; y < (*image)->height; y++)
            png_read_row(png, (png_bytep)((*image)->pixels + (size_t)y * (*image)->width), NULL);
    png_read_end(png, NULL);
    fbs_image_seal(*image);
}

static void try_to_decode(struct codec *codec, struct fbs_image **image)
{
    if (setjmp(png_jmpbuf(codec->png)) == 0)
        decode(codec, image);
}

static enum fbs_status read_signature(FILE *stream)
{
    uint8_t signature[SIGNATURE_SIZE];
    size_t count = fread(signature, 1, sizeof signature, stream);

    if (ferror(stream))
        return fbs_fail(FBS_ERROR_IO, "%s", strerror(errno));
    if (count != sizeof signature || png_sig_cmp(signature, 0, count) != 0)
        return fbs_fail(FBS_ERROR_SYNTAX, count ? "it is not a PNG file" : "it is empty");
    return FBS_OK;
}

enum fbs_status fbs_png_read(FILE *stream, struct fbs_image **image)
{
    struct codec codec = {.stream = stream};

    *image = NULL;
    FBS_TRY(read_signature(stream));
    codec.png = png_create_read_struct_2(PNG_LIBPNG_VER_STRING, &codec, on_error, on_warning,
                                         &codec, allocate, release);
    if (create_info(&codec))
        try_to_decode(&codec, image);
    png_destroy_read_struct(&codec.png, &codec.info, NULL);
    if (codec.status != FBS_OK) {
        fbs_image_release(*image);
        *image = NULL;
    }
    return codec.status;
}
