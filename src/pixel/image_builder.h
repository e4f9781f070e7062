/*
 * Makes a copy of an image from rows that arrive in order, as from a decoder. It reduces, filters
 * and turns them on the way, and holds only the copy and a few rows. Any thread may use one.
 */
#ifndef FBS_PIXEL_IMAGE_BUILDER_H
#define FBS_PIXEL_IMAGE_BUILDER_H

#include "pixel/image.h"
#include "pixel/image_spec.h"
#include "pixel/orientation.h"

struct fbs_image_builder;

/* `width` and `height` are as stored. Destroy it even after a failure. Errors: LIMIT, MEMORY. */
enum fbs_status fbs_image_builder_create(int width, int height, struct fbs_orientation turn,
                                         const struct fbs_image_spec *spec,
                                         struct fbs_image_builder **created);
void fbs_image_builder_destroy(struct fbs_image_builder *builder);

/* Where the next row goes. Fill it in, and then add it. */
fbs_color *fbs_image_builder_row(struct fbs_image_builder *builder);
void fbs_image_builder_add(struct fbs_image_builder *builder);

/* After the last row. The caller releases the copy, which is opaque if all the rows were. */
struct fbs_image *fbs_image_builder_take(struct fbs_image_builder *builder);

/* Makes a copy of an image that is in memory. The caller releases it. Errors: MEMORY. */
enum fbs_status fbs_image_reduce(const struct fbs_image *image, int width, int height,
                                 struct fbs_image **copy);

#endif
