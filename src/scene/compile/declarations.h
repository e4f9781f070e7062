/* Compiles the statements that set up the scene, or name a value. */
#ifndef FBS_SCENE_COMPILE_DECLARATIONS_H
#define FBS_SCENE_COMPILE_DECLARATIONS_H

#include "scene/compile/parser.h"

enum fbs_status fbs_read_version(struct fbs_parser *parser);
enum fbs_status fbs_read_size(struct fbs_parser *parser);
enum fbs_status fbs_read_background(struct fbs_parser *parser);
enum fbs_status fbs_read_style(struct fbs_parser *parser);
enum fbs_status fbs_read_var(struct fbs_parser *parser);
enum fbs_status fbs_read_let(struct fbs_parser *parser);

#endif
