/* Picture files. */
#ifndef FBSCENE_MEDIA_H
#define FBSCENE_MEDIA_H

#include <fbscene/paint.h>
#include <fbscene/surface.h>

/*
 * Reads a regular file that holds a PNG, JPEG, PPM or PGM, whatever its name. Its size is checked
 * against FBS_MAX_IMAGE_PIXELS before it is decoded. The caller releases the image.
 * Errors: IO, SYNTAX, LIMIT, UNSUPPORTED (a build without libpng or libjpeg), MEMORY.
 */
FBS_API enum fbs_status fbs_image_load(const char *path, struct fbs_image **image);

/*
 * Writes the surface's pixels as they are stored, so with any rotation applied. The end of `path`
 * picks the type: ".png", which keeps alpha; ".ppm", over black; or ".raw", the bytes of each row
 * without padding. A file is replaced whole or not at all. A pipe or a device is written directly,
 * as PNG if its name does not say, and a closed pipe raises SIGPIPE as any write does.
 * Errors: ARGUMENT, UNSUPPORTED (PNG in a build without libpng), IO, MEMORY.
 */
FBS_API enum fbs_status fbs_surface_save(const struct fbs_surface *surface, const char *path);

#endif
