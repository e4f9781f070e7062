#include "scene/compile/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "scene/origin.h"

#define READ_SIZE 4096

static enum fbs_status too_large(void)
{
    return fbs_fail(FBS_ERROR_LIMIT, "the scene and its includes are over the limit of %zu MiB",
                    FBS_MAX_SCENE_BYTES >> 20);
}

static enum fbs_status cannot_read(const char *path, const char *cause)
{
    return fbs_fail(FBS_ERROR_IO, "cannot read %s: %s", path ? path : "standard input", cause);
}

static enum fbs_status read_descriptor(int descriptor, const char *path, bool regular_only,
                                       size_t limit, struct fbs_text *text)
{
    struct stat about;
    size_t capacity = 0;

    if (fstat(descriptor, &about) < 0)
        return cannot_read(path, strerror(errno));
    if (S_ISREG(about.st_mode)) {
        if ((uint64_t)about.st_size > limit)
            return too_large();
        FBS_TRY(FBS_RESERVE(text->bytes, capacity, (size_t)about.st_size + READ_SIZE));
    } else if (regular_only) {
        return cannot_read(path, "it is not a regular file");
    }
    for (;;) {
        FBS_TRY(FBS_RESERVE(text->bytes, capacity, text->size + READ_SIZE));

        ssize_t count = read(descriptor, text->bytes + text->size, capacity - text->size);

        if (count == 0)
            break;
        if (count < 0 && errno != EINTR)
            return cannot_read(path, strerror(errno));
        text->size += count > 0 ? (size_t)count : 0;
        if (text->size > limit)
            return too_large();
    }
    text->bytes[text->size] = '\0';
    return FBS_OK;
}

enum fbs_status fbs_read_text(const char *path, bool regular_only, size_t limit,
                              struct fbs_text *text)
{
    /* Without O_NONBLOCK, merely opening a FIFO would wait for a writer. */
    int flags = O_RDONLY | O_CLOEXEC | O_NOCTTY | (regular_only ? O_NONBLOCK : 0);
    int descriptor = path ? open(path, flags) : STDIN_FILENO;

    *text = (struct fbs_text){0};
    if (descriptor < 0)
        return cannot_read(path, strerror(errno));

    enum fbs_status status = read_descriptor(descriptor, path, regular_only, limit, text);

    if (path)
        close(descriptor);
    if (status != FBS_OK) {
        free(text->bytes);
        *text = (struct fbs_text){0};
    }
    return status;
}

enum fbs_status fbs_copy_text(const char *bytes, size_t size, size_t limit, struct fbs_text *text)
{
    *text = (struct fbs_text){0};
    if (size > limit)
        return too_large();
    *text = (struct fbs_text){fbs_allocate(size + 1, 1), size};
    if (!text->bytes)
        return FBS_ERROR_MEMORY;
    memcpy(text->bytes, bytes, size);
    return FBS_OK;
}
