#include "cli/picture.h"

#include <string.h>
#include <unistd.h>

#include "cli/report.h"

bool fbs_cli_is_stream(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

enum fbs_status fbs_cli_picture_type(const char *path, enum fbs_file_type *type)
{
    if (!fbs_cli_is_stream(path))
        return fbs_file_type_for(path, type);
    *type = FBS_FILE_PNG;
    if (isatty(STDOUT_FILENO))
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "'-' would write a PNG to the terminal; redirect or pipe it");
    return FBS_OK;
}

enum fbs_status fbs_cli_save(const struct fbs_surface *surface, const char *path)
{
    if (!fbs_cli_is_stream(path))
        return fbs_surface_save(surface, path);

    enum fbs_status status = fbs_surface_write(surface, FBS_FILE_PNG, stdout);

    if (status != FBS_OK)
        return fbs_fail(status, "cannot write standard output: %s", fbs_error_message());
    return fbs_cli_flush();
}

enum fbs_format fbs_cli_picture_format(enum fbs_file_type type)
{
    switch (type) {
    case FBS_FILE_RAW:
        return FBS_FORMAT_XRGB8888;
    case FBS_FILE_PBM:
        return FBS_FORMAT_MONO10;
    default:
        return FBS_FORMAT_ARGB8888;
    }
}
