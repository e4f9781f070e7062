/* Compiles `record`, and the `of=` that gives an empty list its type. */
#ifndef FBS_SCENE_COMPILE_RECORDS_H
#define FBS_SCENE_COMPILE_RECORDS_H

#include "scene/compile/parser.h"

enum fbs_status fbs_read_record(struct fbs_parser *parser);

/* Reads what follows `of=`. An empty list takes that type of item, and another must have it. */
enum fbs_status fbs_read_item_type(struct fbs_parser *parser, struct fbs_value *list);

/* The same, but only if `value` is a list and `of=` comes next. */
enum fbs_status fbs_accept_item_type(struct fbs_parser *parser, struct fbs_value *value);

#endif
