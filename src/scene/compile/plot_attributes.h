/* Compiles the attributes of `plot`, which `style` and `group` take too. */
#ifndef FBS_SCENE_COMPILE_PLOT_ATTRIBUTES_H
#define FBS_SCENE_COMPILE_PLOT_ATTRIBUTES_H

#include "scene/compile/parser.h"

/* Reads the value of `range`, `kind` or `slots`, known by FBS_PLOT_LOW, _KIND or _SLOTS. */
enum fbs_status fbs_read_plot_attribute(struct fbs_parser *parser, size_t number,
                                        struct fbs_defaults *defaults);

#endif
