/* Runs the instructions of scene/list_ops.h. */
#ifndef FBS_SCENE_EVAL_LISTS_H
#define FBS_SCENE_EVAL_LISTS_H

#include "scene/eval/runtime.h"

/* Adds to `*steps` what it costs beyond one. Errors: LIMIT, MEMORY. */
enum fbs_status fbs_run_list_op(struct fbs_runtime *runtime,
                                const struct fbs_instruction *instruction, int64_t *steps);

#endif
