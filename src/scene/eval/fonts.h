/*
 * Finds the fonts of a text as it is drawn, and loads those that the compiler could not: of a
 * computed name, of a family, or to fall back on. What cannot be loaded gets a warning.
 */
#ifndef FBS_SCENE_EVAL_FONTS_H
#define FBS_SCENE_EVAL_FONTS_H

#include "scene/eval/runtime.h"
#include "text/font_list.h"

/* It is the list's context, so it must stay where it is. The fonts last until the frame's end. */
struct fbs_chosen_fonts {
    struct fbs_font_list list;
    struct fbs_runtime *runtime;
    uint32_t position;
    struct fbs_font_query query;
    const char *name;     /* of the first font */
    enum fbs_status lack; /* why there is no fallback, if that is an error */
};

/* For a text or a measurement. It leaves the setting's size to the caller. Errors: LIMIT, MEMORY.
 */
enum fbs_status fbs_choose_fonts(struct fbs_runtime *runtime,
                                 const struct fbs_instruction *statement,
                                 struct fbs_chosen_fonts *chosen);

#endif
