#include "base/in_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/system.h"

static enum fbs_status adopt_regular(int descriptor, FILE **stream)
{
    struct stat file;

    if (fstat(descriptor, &file) != 0)
        return fbs_system_failure();
    if (!S_ISREG(file.st_mode))
        return fbs_fail(FBS_ERROR_IO, "it is not a regular file");
    *stream = fdopen(descriptor, "rb");
    return *stream ? FBS_OK : fbs_system_failure();
}

enum fbs_status fbs_in_file_open(const char *path, FILE **stream)
{
    /* Without O_NONBLOCK, merely opening a FIFO would wait for a writer. */
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

    if (descriptor < 0)
        return fbs_system_failure();

    enum fbs_status status = adopt_regular(descriptor, stream);

    if (status != FBS_OK)
        close(descriptor);
    return status;
}

enum fbs_status fbs_in_file_read(const char *path, size_t limit, struct fbs_buffer *bytes)
{
    enum fbs_status status = FBS_OK;
    char block[16384];
    FILE *stream;

    FBS_TRY(fbs_in_file_open(path, &stream));
    while (status == FBS_OK && !feof(stream)) {
        size_t size = fread(block, 1, sizeof block, stream);

        if (ferror(stream))
            status = fbs_system_failure();
        else if (bytes->size + size > limit)
            status = FBS_ERROR_LIMIT;
        else
            status = fbs_buffer_add(bytes, block, size);
    }
    fclose(stream);
    return status;
}

enum fbs_status fbs_in_file_failure(FILE *stream, const char *format)
{
    return ferror(stream) ? fbs_system_failure()
                          : fbs_fail(FBS_ERROR_SYNTAX, "the %s is cut short", format);
}
