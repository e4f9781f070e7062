/* Compiles `plot`. */
#ifndef FBS_SCENE_COMPILE_PLOT_H
#define FBS_SCENE_COMPILE_PLOT_H

#include "scene/compile/parser.h"

enum fbs_status fbs_read_plot(struct fbs_parser *parser);

#endif
