#include "media/load.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "media/png.h"

static enum fbs_status adopt_regular(int descriptor, FILE **stream)
{
    struct stat file;

    if (fstat(descriptor, &file) != 0)
        return fbs_fail(FBS_ERROR_IO, "%s", strerror(errno));
    if (!S_ISREG(file.st_mode))
        return fbs_fail(FBS_ERROR_IO, "it is not a regular file");
    *stream = fdopen(descriptor, "rb");
    return *stream ? FBS_OK : fbs_fail(FBS_ERROR_IO, "%s", strerror(errno));
}

static enum fbs_status load(const char *path, struct fbs_image **image)
{
    /* Without O_NONBLOCK, merely opening a FIFO would wait for a writer. */
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    FILE *stream;

    if (descriptor < 0)
        return fbs_fail(FBS_ERROR_IO, "%s", strerror(errno));

    enum fbs_status status = adopt_regular(descriptor, &stream);

    if (status != FBS_OK) {
        close(descriptor);
        return status;
    }
    status = fbs_png_read(stream, image);
    fclose(stream);
    return status;
}

enum fbs_status fbs_image_load(const char *path, struct fbs_image **image)
{
    *image = NULL;

    enum fbs_status status = load(path, image);

    return status == FBS_OK ? FBS_OK
                            : fbs_fail(status, "cannot read %s: %s", path, fbs_error_message());
}
