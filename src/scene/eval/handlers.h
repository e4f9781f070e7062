/* The instructions of `on` and pressed(). */
#ifndef FBS_SCENE_EVAL_HANDLERS_H
#define FBS_SCENE_EVAL_HANDLERS_H

#include "scene/eval/runtime.h"

/* For FBS_OP_IS_TRIGGER and FBS_OP_IS_PRESSED: the answer for that name. */
bool fbs_test_input(const struct fbs_runtime *runtime, const struct fbs_instruction *test,
                    const char *name);

/*
 * For FBS_OP_SET: notes the value in the query, in place of any earlier one for that variable, and
 * adds the cost to `steps`. Errors: RANGE, MEMORY.
 */
enum fbs_status fbs_note_assignment(struct fbs_runtime *runtime,
                                    const struct fbs_instruction *statement, int64_t *steps);

#endif
