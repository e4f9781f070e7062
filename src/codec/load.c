/* Reading an image file of any type. */
#include <fbscene/media.h>

#include "base/in_file.h"
#include "base/signature.h"
#include "codec/jpeg.h"
#include "codec/png.h"
#include "codec/ppm.h"

static enum fbs_status read_any(FILE *stream, const char *path, struct fbs_image **image)
{
    struct fbs_identity found;

    FBS_TRY(fbs_identify(stream, &found));
    switch (found.content) {
    case FBS_CONTENT_PNG:
        return fbs_png_read(stream, path, image);
    case FBS_CONTENT_JPEG:
        return fbs_jpeg_read(stream, path, image);
    case FBS_CONTENT_PPM:
        return fbs_ppm_read(stream, image);
    default:
        return fbs_refuse_content(found, "a PNG, JPEG or PPM file");
    }
}

enum fbs_status fbs_image_load(const char *path, struct fbs_image **image)
{
    FILE *stream;
    enum fbs_status status = fbs_in_file_open(path, &stream);

    *image = NULL;
    if (status == FBS_OK) {
        status = read_any(stream, path, image);
        fclose(stream);
    }
    return status == FBS_OK ? FBS_OK
                            : fbs_fail(status, "cannot read %s: %s", path, fbs_error_message());
}
