/* Compiles `image`. A file whose name is constant is opened now, so that its errors come early. */
#ifndef FBS_SCENE_COMPILE_IMAGES_H
#define FBS_SCENE_COMPILE_IMAGES_H

#include "scene/compile/parser.h"

/* Lends the whole image. `name` is a template that never changes. */
enum fbs_status fbs_load_constant_image(struct fbs_parser *parser, const struct fbs_value *name,
                                        struct fbs_image **image);

enum fbs_status fbs_read_image(struct fbs_parser *parser);

#endif
