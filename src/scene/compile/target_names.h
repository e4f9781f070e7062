/* For `check`: warns of an `on tap` or a pressed() whose name no target of the scene can have. */
#ifndef FBS_SCENE_COMPILE_TARGET_NAMES_H
#define FBS_SCENE_COMPILE_TARGET_NAMES_H

#include "scene/compile/parser.h"

/* Each takes a string. Errors: MEMORY. */
enum fbs_status fbs_note_target(struct fbs_parser *parser, const struct fbs_value *name);
enum fbs_status fbs_note_target_use(struct fbs_parser *parser, const struct fbs_value *name);

/* At the end of the scene. It frees the notes. */
void fbs_warn_of_unknown_targets(struct fbs_parser *parser);

#endif
