/*
 * Reference counting for paths, images, shaders and the like, each of which has this as its first
 * member. Counts are not atomic: only one thread may retain or release an object.
 */
#ifndef FBS_BASE_OBJECT_H
#define FBS_BASE_OBJECT_H

#include <stddef.h>
#include <stdint.h>

struct fbs_object {
    size_t references;
    uint64_t hash; /* of the contents, so equal objects need no repaint */
    void (*destroy)(void *object);
};

static inline void fbs_object_retain(struct fbs_object *object)
{
    object->references++;
}

static inline void fbs_object_release(struct fbs_object *object)
{
    if (--object->references == 0)
        object->destroy(object);
}

#endif
