/* Compiles the statements that have braces, and keeps the stack of open blocks. */
#ifndef FBS_SCENE_COMPILE_BLOCKS_H
#define FBS_SCENE_COMPILE_BLOCKS_H

#include "scene/compile/parser.h"

enum fbs_status fbs_read_group(struct fbs_parser *parser);
enum fbs_status fbs_read_layer(struct fbs_parser *parser);
enum fbs_status fbs_read_clip(struct fbs_parser *parser);
enum fbs_status fbs_read_viewport(struct fbs_parser *parser);
enum fbs_status fbs_read_repeat(struct fbs_parser *parser);
enum fbs_status fbs_read_if(struct fbs_parser *parser);

/* Reads the attributes of a call of a component, and opens its group, which has no braces. */
enum fbs_status fbs_open_call_group(struct fbs_parser *parser);

/* Emits the end of the innermost block, and leaves it. */
enum fbs_status fbs_close_block(struct fbs_parser *parser);

/* Reads a `}`, and the `else` that may follow it. */
enum fbs_status fbs_read_block_end(struct fbs_parser *parser);

enum fbs_status fbs_push_block(struct fbs_parser *parser, enum fbs_block_kind kind, uint32_t opener,
                               const char *brace);
void fbs_pop_block(struct fbs_parser *parser);

#endif
