/* What a statement inherits from the blocks round it and the statements before it. */
#ifndef FBS_SCENE_COMPILE_SCOPE_H
#define FBS_SCENE_COMPILE_SCOPE_H

#include "scene/program.h"

struct fbs_text_attribute {
    double constant;
    uint32_t slot;
    bool named, computed;
};

/* The attributes that `style` and `group` have set. */
struct fbs_defaults {
    struct fbs_compiled_style style;
    struct fbs_text_attribute text[FBS_TEXT_ATTRIBUTE_COUNT];
    struct fbs_text_attribute plot[FBS_PLOT_HAS_RANGE - FBS_PLOT_LOW];
    int filter; /* an fbs_image_filter */
    bool plays;
    bool fill_named, stroke_named;
    bool computed; /* some attribute or enclosing transform is not a literal */
};

/* Zeroed, it is the scope at the top of a scene. */
struct fbs_scope {
    struct fbs_names names;
    struct fbs_names components; /* see components.c */
    struct fbs_defaults defaults;
    bool warned_of_freetype; /* once is enough for a scene and all that is appended to it */
};

#endif
