#include "base/out_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file_name.h"
#include "base/memory.h"
#include "base/system.h"

#define MAX_LINKS 40 /* as in the kernel */
#define MAX_ATTEMPTS 1000

/* Whoever opened the descriptor goes on using it, and would not see a file put in its place. */
static bool names_descriptor(const char *path)
{
    static const char *const prefixes[] = {"/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/"};

    for (size_t i = 0; i < FBS_COUNT(prefixes); i++)
        if (strncmp(path, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    return false;
}

static bool is_direct(const char *path, const struct stat *file)
{
    return !S_ISDIR(file->st_mode) && (!S_ISREG(file->st_mode) || names_descriptor(path));
}

bool fbs_out_file_is_direct(const char *path)
{
    struct stat file;

    return stat(path, &file) == 0 && is_direct(path, &file);
}

/* Unlike realpath(), this also reaches a file that does not exist yet. */
static enum fbs_status follow_links(struct fbs_out_file *output)
{
    output->target = fbs_duplicate(output->path);
    for (int i = 0; output->target && i < MAX_LINKS; i++) {
        char link[PATH_MAX];
        ssize_t length = readlink(output->target, link, sizeof link - 1);

        if (length < 0)
            return errno == EINVAL || errno == ENOENT ? FBS_OK : fbs_system_failure();
        link[length] = '\0';

        char *next = fbs_resolve_path(output->target, link);

        free(output->target);
        output->target = next;
    }
    return output->target ? fbs_fail(FBS_ERROR_IO, "%s", strerror(ELOOP)) : FBS_ERROR_MEMORY;
}

static enum fbs_status adopt(struct fbs_out_file *output, int descriptor)
{
    output->stream = fdopen(descriptor, "wb");
    if (output->stream)
        return FBS_OK;

    enum fbs_status status = fbs_system_failure();

    close(descriptor);
    return status;
}

/* Not mkstemp(): its mode ignores the umask, which a library has no safe way to read. */
static enum fbs_status create_temporary(struct fbs_out_file *output, mode_t mode)
{
    FBS_TRY(follow_links(output));
    for (int attempt = 0;; attempt++) {
        char name[48];

        snprintf(name, sizeof name, ".fbscene-%ld-%d", (long)getpid(), attempt);

        char *path = fbs_resolve_path(output->target, name);

        if (!path)
            return FBS_ERROR_MEMORY;

        int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode), error = errno;

        if (descriptor >= 0) {
            output->temporary = path;
            return adopt(output, descriptor);
        }
        free(path);
        /* The file itself may well be writable, so say what is not. */
        if (error == EACCES)
            return fbs_fail(FBS_ERROR_IO, "its folder takes no new file (%s)", strerror(error));
        if (error != EEXIST || attempt == MAX_ATTEMPTS)
            return fbs_fail(FBS_ERROR_IO, "%s", strerror(error));
    }
}

/* Only root can give a file away, a container may not know its owner, and FAT has no modes. */
static enum fbs_status check_if_possible(int result)
{
    if (result == 0 || errno == EPERM || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS ||
        errno == EACCES)
        return FBS_OK;
    return fbs_system_failure();
}

static enum fbs_status copy_access(int descriptor, const struct stat *old)
{
    /* The group comes by itself, since its members can keep it where they cannot keep the owner. */
    FBS_TRY(check_if_possible(fchown(descriptor, (uid_t)-1, old->st_gid)));
    FBS_TRY(check_if_possible(fchmod(descriptor, old->st_mode & 0777)));
    return check_if_possible(fchown(descriptor, old->st_uid, (gid_t)-1));
}

static enum fbs_status open_stream(struct fbs_out_file *output)
{
    struct stat old;

    /* The kernel may forbid following a link in a shared folder; readlink() would not notice. */
    if (stat(output->path, &old) != 0)
        return errno == ENOENT ? create_temporary(output, 0666) : fbs_system_failure();
    if (is_direct(output->path, &old)) {
        int descriptor = open(output->path, O_WRONLY | O_TRUNC | O_NOCTTY | O_CLOEXEC);

        return descriptor < 0 ? fbs_system_failure() : adopt(output, descriptor);
    }
    if (S_ISDIR(old.st_mode))
        return fbs_fail(FBS_ERROR_IO, "%s", strerror(EISDIR));
    if (faccessat(AT_FDCWD, output->path, W_OK, AT_EACCESS) != 0)
        return fbs_system_failure();
    FBS_TRY(create_temporary(output, 0600));
    return copy_access(fileno(output->stream), &old);
}

enum fbs_status fbs_out_file_open(struct fbs_out_file *output, const char *path)
{
    *output = (struct fbs_out_file){.path = path};

    enum fbs_status status = open_stream(output);

    return status == FBS_OK ? FBS_OK : fbs_out_file_close(output, status);
}

static enum fbs_status flush(const struct fbs_out_file *output)
{
    if (fflush(output->stream) != 0)
        return fbs_system_failure();
    /* Without this, a power cut could keep the rename and lose the contents. */
    if (output->temporary && fsync(fileno(output->stream)) != 0 && errno != EINVAL)
        return fbs_system_failure();
    return FBS_OK;
}

enum fbs_status fbs_out_file_close(struct fbs_out_file *output, enum fbs_status status)
{
    if (status == FBS_OK)
        status = flush(output);
    if (output->stream && fclose(output->stream) != 0 && status == FBS_OK)
        status = fbs_system_failure();
    if (output->temporary && status == FBS_OK && rename(output->temporary, output->target) != 0)
        status = fbs_system_failure();
    if (output->temporary && status != FBS_OK)
        unlink(output->temporary);
    free(output->temporary);
    free(output->target);
    if (status != FBS_OK)
        fbs_set_error("cannot write %s: %s", output->path, fbs_error_message());
    return status;
}
