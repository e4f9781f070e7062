#include "codec/load.h"

#include <fbscene/media.h>

#include "base/in_file.h"
#include "base/signature.h"
#include "base/system.h"
#include "codec/bmp.h"
#include "codec/gif.h"
#include "codec/jpeg.h"
#include "codec/png.h"
#include "codec/ppm.h"
#include "codec/webp.h"

static enum fbs_status read_any(FILE *stream, struct fbs_decoding *decoding)
{
    struct fbs_identity found;

    FBS_TRY(fbs_identify(stream, &found));
    switch (found.content) {
    case FBS_CONTENT_PNG:
        return fbs_png_read(stream, decoding);
    case FBS_CONTENT_JPEG:
        return fbs_jpeg_read(stream, decoding);
    case FBS_CONTENT_WEBP:
        return fbs_webp_read(stream, decoding);
    case FBS_CONTENT_GIF:
        return fbs_gif_read(stream, decoding);
    case FBS_CONTENT_BMP:
        return fbs_bmp_read(stream, decoding);
    case FBS_CONTENT_PPM:
        return fbs_ppm_read(stream, decoding);
    default:
        return fbs_refuse_content(found, "a PNG, JPEG, WebP, GIF, BMP or PPM file");
    }
}

enum fbs_status fbs_decode_stream(FILE *stream, struct fbs_decoding *decoding)
{
    return fbs_decoding_finish(decoding, read_any(stream, decoding));
}

static enum fbs_status check_stamp(FILE *stream, struct fbs_file_stamp *stamp)
{
    struct stat file;

    if (fstat(fileno(stream), &file) != 0)
        return fbs_system_failure();

    struct fbs_file_stamp found = fbs_stamp_of(&file);

    if (!stamp->exists)
        *stamp = found;
    return fbs_stamps_match(stamp, &found)
               ? FBS_OK
               : fbs_fail(FBS_ERROR_IO, "it has changed since it was first opened");
}

static enum fbs_status read_version(FILE *stream, struct fbs_file_stamp *stamp,
                                    struct fbs_decoding *decoding)
{
    bool is_known = stamp->exists;

    FBS_TRY(check_stamp(stream, stamp));
    FBS_TRY(read_any(stream, decoding));
    return is_known ? check_stamp(stream, stamp) : FBS_OK;
}

enum fbs_status fbs_decode_file(const char *path, struct fbs_file_stamp *stamp,
                                struct fbs_decoding *decoding)
{
    FILE *stream;
    enum fbs_status status = fbs_in_file_open(path, &stream);

    if (status == FBS_OK) {
        status = fbs_decoding_finish(decoding, read_version(stream, stamp, decoding));
        fclose(stream);
    }
    return status == FBS_OK ? FBS_OK
                            : fbs_fail(status, "cannot read %s: %s", path, fbs_error_message());
}

enum fbs_status fbs_decode_bytes(void *bytes, size_t size, struct fbs_decoding *decoding)
{
    FILE *stream = fmemopen(bytes, size, "rb");

    if (!stream)
        return fbs_out_of_memory();

    enum fbs_status status = fbs_decode_stream(stream, decoding);

    fclose(stream);
    return status;
}

enum fbs_status fbs_load_animation(const char *path, struct fbs_file_stamp stamp,
                                   struct fbs_cancel_check *cancel,
                                   struct fbs_animation **animation)
{
    FILE *stream;
    enum fbs_status status = fbs_in_file_open(path, &stream);

    *animation = NULL;
    if (status == FBS_OK) {
        status = fbs_animation_read(stream, cancel, animation);
        if (status == FBS_OK)
            status = check_stamp(stream, &stamp);
        fclose(stream);
    }
    if (status == FBS_OK)
        return FBS_OK;
    fbs_animation_destroy(*animation);
    *animation = NULL;
    return fbs_fail(status, "cannot play %s: %s", path, fbs_error_message());
}

enum fbs_status fbs_image_load(const char *path, struct fbs_image **image)
{
    struct fbs_decoding decoding = {.whole_pixels = INT64_MAX};
    enum fbs_status status = fbs_decode_file(path, &(struct fbs_file_stamp){0}, &decoding);

    if (status == FBS_OK && decoding.warning[0])
        fbs_warn("%s %s", path, decoding.warning);
    *image = decoding.image;
    return status;
}
