/* Adds instructions, and what they refer to, to the program. Errors: LIMIT, MEMORY. */
#ifndef FBS_SCENE_COMPILE_EMIT_H
#define FBS_SCENE_COMPILE_EMIT_H

#include "scene/compile/parser.h"
#include "scene/functions.h"

/* Refuses a program that is over its limit of size, or would be with `more` bytes. */
enum fbs_status fbs_check_program_size(const struct fbs_parser *parser, size_t more);

/* The same, for bytes that the program keeps outside its own arrays. */
enum fbs_status fbs_count_data(struct fbs_parser *parser, size_t bytes);

enum fbs_status fbs_add_slot(struct fbs_parser *parser, double value, uint32_t *slot);

/* The value's slot, or a new one if it is a constant. */
enum fbs_status fbs_slot_of(struct fbs_parser *parser, const struct fbs_value *value,
                            uint32_t *slot);

/* Adds a copy of `text` to the program's strings. */
enum fbs_status fbs_add_string(struct fbs_parser *parser, const char *text,
                               struct fbs_value *value);

/* Reports the file to the caller, and adds it to the program's. */
enum fbs_status fbs_add_file(struct fbs_parser *parser, const char *path);

/* Brings a name into scope. */
enum fbs_status fbs_declare(struct fbs_parser *parser, struct fbs_word name,
                            const struct fbs_value *value);

/* Finds an equal style, or adds this one. */
enum fbs_status fbs_add_style(struct fbs_parser *parser, const struct fbs_compiled_style *compiled,
                              uint32_t *index);

/* Adds an instruction that has no numbers. */
enum fbs_status fbs_emit(struct fbs_parser *parser, const struct fbs_instruction *instruction);

/* Adds an instruction that has a position, a target and a slot. `offset` may be NULL. */
enum fbs_status fbs_emit_flow(struct fbs_parser *parser, enum fbs_op op, uint32_t slot,
                              uint32_t *offset);

/* Adds FBS_OP_EASE or FBS_OP_USE_PHASE for a var. */
enum fbs_status fbs_emit_easing(struct fbs_parser *parser, enum fbs_op op,
                                const struct fbs_value *variable);

/* Makes the jump at `offset` go to whatever is added next. */
void fbs_patch_jump(struct fbs_parser *parser, uint32_t offset);

/*
 * Adds a statement whose numbers are the parser's values from `first` on, and takes those off.
 * The pointer is good until the next instruction is added.
 */
enum fbs_status fbs_emit_statement(struct fbs_parser *parser, enum fbs_op op, size_t first,
                                   struct fbs_instruction **statement);

/* Replaces `arguments[0]` with the function of `count` (1 to 3) of them, now if it can. */
enum fbs_status fbs_emit_function(struct fbs_parser *parser, enum fbs_op op,
                                  enum fbs_function function, struct fbs_value *arguments,
                                  int count);

/* Good until the next instruction is added. */
static inline struct fbs_instruction *fbs_edit_instruction(struct fbs_program *program,
                                                           size_t offset)
{
    return (void *)(program->code + offset);
}

#endif
