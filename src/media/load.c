#include "media/load.h"

#include "media/input.h"
#include "media/jpeg.h"
#include "media/png.h"
#include "media/ppm.h"

static enum fbs_status refuse_empty(void)
{
    return fbs_fail(FBS_ERROR_SYNTAX, "it is empty");
}

/* The first byte tells the formats apart. Each decoder checks the rest of its signature. */
static enum fbs_status read_any(FILE *stream, struct fbs_image **image)
{
    switch (ungetc(getc(stream), stream)) {
    case 0x89:
        return fbs_png_read(stream, image);
    case 0xff:
        return fbs_jpeg_read(stream, image);
    case 'P':
        return fbs_ppm_read(stream, image);
    case EOF:
        return ferror(stream) ? fbs_input_failure(stream, "image") : refuse_empty();
    default:
        return fbs_fail(FBS_ERROR_SYNTAX, "it is not a PNG, JPEG or PPM file");
    }
}

static enum fbs_status read_and_close(FILE *stream, struct fbs_image **image)
{
    enum fbs_status status = read_any(stream, image);

    fclose(stream);
    return status;
}

enum fbs_status fbs_image_decode(const void *bytes, size_t size, struct fbs_image **image)
{
    *image = NULL;
    if (size == 0)
        return refuse_empty();

    FILE *stream = fmemopen((void *)bytes, size, "rb");

    return stream ? read_and_close(stream, image) : fbs_fail(FBS_ERROR_MEMORY, "out of memory");
}

enum fbs_status fbs_image_load(const char *path, struct fbs_image **image)
{
    FILE *stream;
    enum fbs_status status = fbs_input_open(path, &stream);

    *image = NULL;
    if (status == FBS_OK)
        status = read_and_close(stream, image);
    return status == FBS_OK ? FBS_OK
                            : fbs_fail(status, "cannot read %s: %s", path, fbs_error_message());
}
