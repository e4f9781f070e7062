/* Writing pictures, beyond fbs_surface_save(). */
#ifndef FBS_CODEC_SAVE_H
#define FBS_CODEC_SAVE_H

#include <stdio.h>

#include <fbscene/media.h>

enum fbs_file_type {
    FBS_FILE_PNG,
    FBS_FILE_PPM,
    FBS_FILE_RAW,
    FBS_FILE_BMP,
    FBS_FILE_PGM,
    FBS_FILE_PBM
};

/* What fbs_surface_save() would write to `path`. Errors: ARGUMENT. */
enum fbs_status fbs_file_type_for(const char *path, enum fbs_file_type *type);

/* As fbs_surface_save(), to a stream that the caller flushes. */
enum fbs_status fbs_surface_write(const struct fbs_surface *surface, enum fbs_file_type type,
                                  FILE *stream);

#endif
