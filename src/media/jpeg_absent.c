#include "media/jpeg.h"

#include "base/error.h"

enum fbs_status fbs_jpeg_read(FILE *stream, struct fbs_image **image)
{
    (void)stream;
    *image = NULL;
    return fbs_fail(FBS_ERROR_UNSUPPORTED,
                    "JPEG needs libjpeg, and this build was made without it");
}
