/* The compiler's entry: the loop over files and statements, which reports each error and goes on.
 */
#ifndef FBS_SCENE_COMPILE_READER_H
#define FBS_SCENE_COMPILE_READER_H

#include "scene/compile/scope.h"
#include "scene/images/store.h"
#include "scene/origin.h"

/*
 * Adds the statements of `origin` to the program, in `scope`, which moves on to their end. A
 * failure gives the first error, and may leave some of them there.
 */
enum fbs_status fbs_compile(struct fbs_program *program, struct fbs_scope *scope,
                            struct fbs_image_store *images, const struct fbs_scene_source *origin,
                            bool appending);

#endif
