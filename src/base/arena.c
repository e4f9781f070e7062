#include "base/arena.h"

#include "base/budget.h"

/* A new block is an eighth of the arena, within these. Large blocks can have huge pages. */
#define SMALLEST_BLOCK ((size_t)64 << 10)
#define LARGEST_BLOCK ((size_t)32 << 20)

struct fbs_arena_block {
    struct fbs_arena_block *next;
    size_t size; /* a multiple of 8 */
    _Alignas(8) char bytes[];
};

static void free_blocks(struct fbs_arena_block *block)
{
    while (block) {
        struct fbs_arena_block *next = block->next;

        fbs_budget_free(block, sizeof *block + block->size);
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

    size_t usual = arena->size / 8 < LARGEST_BLOCK ? arena->size / 64 * 8 : LARGEST_BLOCK;

    usual = usual < SMALLEST_BLOCK ? SMALLEST_BLOCK : usual;
    size = size < usual ? usual : size;
    block = fbs_budget_allocate(sizeof *block + size);
    if (block)
        block->size = size;
    return block;
}

void *fbs_arena_take_from_new_block(struct fbs_arena *arena, size_t size)
{
    if (size >= SIZE_MAX / 2) {
        fbs_out_of_memory();
        return NULL;
    }

    size_t padded = (size + 7) & ~(size_t)7;
    struct fbs_arena_block *block = find_block(arena, padded);

    if (!block)
        return NULL;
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

    /* Blocks that went unused are freed, so that one large frame does not hold memory for ever. */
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
