#include "codec/jpeg.h"

#include "base/error.h"

enum fbs_status fbs_jpeg_read(FILE *stream, const char *name, struct fbs_image **image)
{
    (void)stream;
    (void)name;
    *image = NULL;
    return fbs_fail(FBS_ERROR_UNSUPPORTED,
                    "JPEG needs libjpeg, and this build was made without it");
}
