/* Compiles the name=value pairs that end a statement. */
#ifndef FBS_SCENE_COMPILE_ATTRIBUTES_H
#define FBS_SCENE_COMPILE_ATTRIBUTES_H

#include "scene/compile/parser.h"

/* The sets of attributes that a statement may take. */
enum {
    FBS_TAKES_STYLE = 1 << 0,
    FBS_TAKES_RULE = 1 << 1,
    FBS_TAKES_AA = 1 << 2,
    FBS_TAKES_RADIUS = 1 << 3,
    FBS_TAKES_ANGLE = 1 << 4,
    FBS_TAKES_FLOOD = 1 << 5,
    FBS_TAKES_GROUP = 1 << 6,
    FBS_TAKES_WINDOW = 1 << 7,
    FBS_TAKES_FIT = 1 << 8,
    FBS_TAKES_TEXT = 1 << 9,
    FBS_TAKES_FILTER = 1 << 10,
    FBS_TAKES_LAYER = 1 << 11,
    FBS_TAKES_PLOT = 1 << 12,
    FBS_TAKES_TINT = 1 << 13,
};

/*
 * Reads attributes up to the statement's end. Those of style change `defaults`. The others replace
 * some of the parser's values, where the caller has put what they are if absent.
 */
enum fbs_status fbs_read_attributes(struct fbs_parser *parser, unsigned takes,
                                    struct fbs_defaults *defaults);

#endif
