#include "codec/png.h"

#include "base/error.h"

static enum fbs_status refuse(void)
{
    return fbs_fail(FBS_ERROR_UNSUPPORTED, "PNG needs libpng, and this build was made without it");
}

enum fbs_status fbs_png_write(const struct fbs_png_source *source, FILE *stream)
{
    (void)source;
    (void)stream;
    return refuse();
}

enum fbs_status fbs_png_read(FILE *stream, const char *name, struct fbs_image **image)
{
    (void)stream;
    (void)name;
    *image = NULL;
    return refuse();
}
