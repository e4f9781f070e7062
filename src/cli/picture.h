/* Writes a command's picture to a file or, with "-", to standard output. */
#ifndef FBS_CLI_PICTURE_H
#define FBS_CLI_PICTURE_H

#include <fbscene/surface.h>

#include "codec/save.h"

/* Whether `path`, which may be NULL, is "-": standard input or output. */
bool fbs_cli_is_stream(const char *path);

/* As fbs_file_type_for() and fbs_surface_save(), but "-" is PNG on standard output. */
enum fbs_status fbs_cli_picture_type(const char *path, enum fbs_file_type *type);
enum fbs_status fbs_cli_save(const struct fbs_surface *surface, const char *path);

/* The pixel format to draw in for a file of this type, unless the user names one. */
enum fbs_format fbs_cli_picture_format(enum fbs_file_type type);

#endif
