/* Compiles the attributes of `plot`, which `style` and `group` take too. */
#ifndef FBS_SCENE_COMPILE_PLOT_ATTRIBUTES_H
#define FBS_SCENE_COMPILE_PLOT_ATTRIBUTES_H

#include "scene/compile/parser.h"

/* Reads the value of the attribute that `number` stands for, such as FBS_PLOT_LOW for `range`. */
enum fbs_status fbs_read_plot_attribute(struct fbs_parser *parser, size_t number,
                                        struct fbs_defaults *defaults);

#endif
