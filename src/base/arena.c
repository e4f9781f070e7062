#include "base/arena.h"

#include <stdlib.h>

#define BLOCK_SIZE ((size_t)64 * 1024)

struct fbs_arena_block {
    struct fbs_arena_block *next;
    size_t size; /* a multiple of 8 */
    _Alignas(8) char bytes[];
};

static void free_blocks(struct fbs_arena_block *block)
{
    while (block) {
        struct fbs_arena_block *next = block->next;

        free(block);
        block = next;
    }
}

static struct fbs_arena_block *find_block(struct fbs_arena *arena, size_t size)
{
    struct fbs_arena_block *block = arena->spare;

    if (block && block->size >= size) {
        arena->spare = block->next;
        return block;
    }
    size = size < BLOCK_SIZE ? BLOCK_SIZE : size;
    block = malloc(sizeof *block + size);
    if (block)
        block->size = size;
    return block;
}

void *fbs_arena_take_from_new_block(struct fbs_arena *arena, size_t size)
{
    size_t padded = (size + 7) & ~(size_t)7;
    struct fbs_arena_block *block = size < SIZE_MAX / 2 ? find_block(arena, padded) : NULL;

    if (!block) {
        fbs_out_of_memory();
        return NULL;
    }
    block->next = arena->used;
    arena->used = block;
    arena->size += block->size;
    arena->next = block->bytes + padded;
    arena->room = block->size - padded;
    return block->bytes;
}

void fbs_arena_reset(struct fbs_arena *arena)
{
    struct fbs_arena_block *block = arena->used;

    /* What the last round did not need goes back, so one large frame is not paid for for ever. */
    free_blocks(arena->spare);
    *arena = (struct fbs_arena){0};

    /* Reversed, the blocks come up in the order in which the same load would ask for them. */
    while (block) {
        struct fbs_arena_block *next = block->next;

        block->next = arena->spare;
        arena->spare = block;
        block = next;
    }
}

void fbs_arena_finish(struct fbs_arena *arena)
{
    free_blocks(arena->used);
    free_blocks(arena->spare);
    *arena = (struct fbs_arena){0};
}
