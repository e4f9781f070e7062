/*
 * An arena: many small allocations that are freed together. Its blocks count against the memory
 * budget. A zeroed arena is empty and ready.
 */
#ifndef FBS_BASE_ARENA_H
#define FBS_BASE_ARENA_H

#include <string.h>

#include "base/error.h"

struct fbs_arena {
    struct fbs_arena_block *used, *spare;
    char *next;
    size_t room;
    size_t size; /* of the used blocks */
};

void *fbs_arena_take_from_new_block(struct fbs_arena *arena, size_t size);

/* `size` bytes (not 0), aligned to 8 and not zeroed; or NULL, with the error message set. */
static inline void *fbs_arena_take(struct fbs_arena *arena, size_t size)
{
    char *memory = arena->next;

    if (size > arena->room)
        return fbs_arena_take_from_new_block(arena, size);
    size = (size + 7) & ~(size_t)7;
    arena->next += size;
    arena->room -= size;
    return memory;
}

static inline void *fbs_arena_copy(struct fbs_arena *arena, const void *data, size_t size)
{
    void *memory = fbs_arena_take(arena, size);

    return memory ? memcpy(memory, data, size) : NULL;
}

/* Ends every allocation. The blocks that they used are kept, so a steady load stops allocating. */
void fbs_arena_reset(struct fbs_arena *arena);

void fbs_arena_finish(struct fbs_arena *arena);

#endif
