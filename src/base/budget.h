/*
 * The process's one memory budget. Whatever grows with a scene (display lists, edges, images and
 * caches) is counted here as it is allocated. Linux overcommits memory, so without this count a
 * frame that is too large would get the process killed, rather than fail with an error.
 */
#ifndef FBS_BASE_BUDGET_H
#define FBS_BASE_BUDGET_H

#include "base/error.h"

/*
 * Counts `bytes` that the caller is about to allocate. Any thread may call it. The budget is seven
 * eighths of the machine's memory and swap, or of the process's resource limit if that is lower.
 * Errors: MEMORY, and then nothing is counted.
 */
enum fbs_status fbs_budget_acquire(size_t bytes);

/* Undoes fbs_budget_acquire(), when the memory is freed or could not be allocated. */
void fbs_budget_release(size_t bytes);

/* fbs_allocate() of that many bytes, within the budget; or NULL, with the error message set. */
void *fbs_budget_allocate(size_t bytes);

/* `memory` may be NULL if `bytes` is 0. */
void fbs_budget_free(void *memory, size_t bytes);

/* The bytes that are counted now. */
size_t fbs_budget_used(void);

#endif
