/* The parts of a struct fbs_scene, for the files that implement scene/scene.h. */
#ifndef FBS_SCENE_INTERNAL_H
#define FBS_SCENE_INTERNAL_H

#include "scene/compile/scope.h"
#include "scene/eval/runtime.h"

/* What is needed to take a scene back to an earlier end of its text. */
struct fbs_checkpoint {
    struct fbs_program_counts used;
    size_t sources, names, variables, components;
    struct fbs_defaults defaults;
};

struct fbs_scene {
    struct fbs_program program;
    struct fbs_scope scope; /* at the end of the text, where appended statements go */
    struct fbs_runtime runtime;
    struct fbs_image_store images; /* compiling and running share it, and its limit */
    struct fbs_checkpoint loaded, before_append;
};

#endif
