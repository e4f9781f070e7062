/* Reading image files. */
#ifndef FBS_MEDIA_LOAD_H
#define FBS_MEDIA_LOAD_H

#include <fbscene/media.h>

#include "pixel/image.h"

/* As fbs_image_load(), from the `size` bytes of a file. */
enum fbs_status fbs_image_decode(const void *bytes, size_t size, struct fbs_image **image);

#endif
