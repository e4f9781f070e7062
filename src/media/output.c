#include "media/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

#define MAX_LINKS 40 /* as in the kernel */
#define MAX_ATTEMPTS 1000

enum fbs_status fbs_output_failure(void)
{
    return fbs_fail(FBS_ERROR_IO, "%s", strerror(errno));
}

/* Whoever opened the descriptor goes on using it, and would not see a file put in its place. */
static bool names_descriptor(const char *path)
{
    static const char *const prefixes[] = {"/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/"};

    for (size_t i = 0; i < FBS_COUNT(prefixes); i++)
        if (strncmp(path, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    return false;
}

bool fbs_output_is_direct(const char *path)
{
    struct stat file;

    if (stat(path, &file) != 0 || S_ISDIR(file.st_mode))
        return false;
    return !S_ISREG(file.st_mode) || names_descriptor(path);
}

/* The path of `name` in the folder of `neighbor`, or NULL. */
static char *beside(const char *neighbor, const char *name)
{
    const char *slash = strrchr(neighbor, '/');
    int folder = slash && name[0] != '/' ? (int)(slash + 1 - neighbor) : 0;
    size_t size = folder + strlen(name) + 1;
    char *path = fbs_allocate(size, 1);

    if (path)
        snprintf(path, size, "%.*s%s", folder, neighbor, name);
    return path;
}

/* Unlike realpath(), this also reaches a file that does not exist yet. */
static enum fbs_status follow_links(struct fbs_output *output)
{
    output->target = fbs_duplicate(output->path);
    for (int i = 0; output->target && i < MAX_LINKS; i++) {
        char link[PATH_MAX];
        ssize_t length = readlink(output->target, link, sizeof link - 1);

        if (length < 0)
            return errno == EINVAL || errno == ENOENT ? FBS_OK : fbs_output_failure();
        link[length] = '\0';

        char *next = beside(output->target, link);

        free(output->target);
        output->target = next;
    }
    return output->target ? fbs_fail(FBS_ERROR_IO, "%s", strerror(ELOOP)) : FBS_ERROR_MEMORY;
}

/* Not mkstemp(): its mode ignores the umask, which a library has no safe way to read. */
static enum fbs_status create_temporary(struct fbs_output *output, mode_t mode)
{
    for (int attempt = 0;; attempt++) {
        char name[48];

        snprintf(name, sizeof name, ".fbscene-%ld-%d", (long)getpid(), attempt);

        char *path = beside(output->target, name);

        if (!path)
            return FBS_ERROR_MEMORY;

        int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        bool taken = descriptor < 0 && errno == EEXIST;

        output->stream = descriptor < 0 ? NULL : fdopen(descriptor, "wb");

        enum fbs_status status = output->stream ? FBS_OK : fbs_output_failure();

        if (descriptor >= 0) {
            output->temporary = path;
            if (!output->stream)
                close(descriptor);
            return status;
        }
        free(path);
        if (!taken || attempt == MAX_ATTEMPTS)
            return status;
    }
}

static enum fbs_status open_replacement(struct fbs_output *output)
{
    struct stat old;

    /* The kernel may forbid following a link in a shared folder; readlink() would not notice. */
    if (stat(output->path, &old) != 0) {
        if (errno != ENOENT)
            return fbs_output_failure();
        FBS_TRY(follow_links(output));
        return create_temporary(output, 0666);
    }
    if (S_ISDIR(old.st_mode))
        return fbs_fail(FBS_ERROR_IO, "%s", strerror(EISDIR));
    if (faccessat(AT_FDCWD, output->path, W_OK, AT_EACCESS) != 0)
        return fbs_output_failure();
    FBS_TRY(follow_links(output));
    FBS_TRY(create_temporary(output, 0600));

    /* Only root can give a file away, and FAT has neither owners nor modes. */
    int descriptor = fileno(output->stream);

    if (fchown(descriptor, old.st_uid, old.st_gid) != 0 && errno == EDQUOT)
        return fbs_output_failure();
    if (fchmod(descriptor, old.st_mode & 0777) != 0 && errno != EPERM && errno != ENOTSUP)
        return fbs_output_failure();
    return FBS_OK;
}

enum fbs_status fbs_output_open(struct fbs_output *output, const char *path)
{
    enum fbs_status status;

    *output = (struct fbs_output){.path = path};
    if (fbs_output_is_direct(path)) {
        output->stream = fopen(path, "wbe");
        status = output->stream ? FBS_OK : fbs_output_failure();
    } else {
        status = open_replacement(output);
    }
    if (status != FBS_OK)
        fbs_output_close(output, status);
    return status;
}

static enum fbs_status flush(const struct fbs_output *output)
{
    if (fflush(output->stream) != 0)
        return fbs_output_failure();
    /* Without this, a power cut could keep the rename and lose the contents. */
    if (output->temporary && fsync(fileno(output->stream)) != 0 && errno != EINVAL)
        return fbs_output_failure();
    return FBS_OK;
}

enum fbs_status fbs_output_close(struct fbs_output *output, enum fbs_status status)
{
    if (status == FBS_OK)
        status = flush(output);
    if (output->stream && fclose(output->stream) != 0 && status == FBS_OK)
        status = fbs_output_failure();
    if (output->temporary && status == FBS_OK && rename(output->temporary, output->target) != 0)
        status = fbs_output_failure();
    if (output->temporary && status != FBS_OK)
        unlink(output->temporary);
    free(output->temporary);
    free(output->target);
    if (status != FBS_OK)
        fbs_set_error("cannot write %s: %s", output->path, fbs_error_message());
    return status;
}
