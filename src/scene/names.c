#include "scene/names.h"

#include "base/hash.h"
#include "base/memory.h"

/* Bounds the cost of one error in a scene with a great many names. */
#define MAX_CANDIDATES 500

static uint32_t *bucket_of(const struct fbs_names *names, struct fbs_word word)
{
    return &names->buckets[fbs_hash_bytes(0, word.text, word.length) & (names->bucket_count - 1)];
}

static void link_entry(struct fbs_names *names, size_t index)
{
    uint32_t *bucket = bucket_of(names, names->entries[index].word);

    names->entries[index].older = *bucket;
    *bucket = (uint32_t)index + 1;
}

static enum fbs_status add_buckets(struct fbs_names *names)
{
    size_t count = names->bucket_count ? 2 * names->bucket_count : 32;
    uint32_t *buckets = fbs_allocate(count, sizeof *buckets);

    if (!buckets)
        return FBS_ERROR_MEMORY;
    free(names->buckets);
    names->buckets = buckets;
    names->bucket_count = count;
    for (size_t i = 0; i < names->count; i++)
        link_entry(names, i);
    return FBS_OK;
}

enum fbs_status fbs_names_push(struct fbs_names *names, struct fbs_word word,
                               const struct fbs_value *value)
{
    FBS_TRY(FBS_RESERVE(names->entries, names->capacity, names->count + 1));
    if (names->count == names->bucket_count)
        FBS_TRY(add_buckets(names));
    names->entries[names->count] = (struct fbs_name){.word = word, .value = *value};
    link_entry(names, names->count++);
    return FBS_OK;
}

static bool is_hidden(const struct fbs_names *names, size_t index)
{
    return index >= names->hidden.first && index < names->hidden.end;
}

const struct fbs_value *fbs_names_find(const struct fbs_names *names, struct fbs_word word)
{
    uint32_t link = names->count ? *bucket_of(names, word) : 0;

    while (link) {
        const struct fbs_name *name = &names->entries[link - 1];

        if (fbs_words_equal(name->word, word) && !is_hidden(names, link - 1))
            return &name->value;
        link = name->older;
    }
    return NULL;
}

void fbs_names_suggest(const struct fbs_names *names, struct fbs_suggestion *suggestion)
{
    for (size_t age = 1; age <= names->count && age <= MAX_CANDIDATES; age++)
        if (!is_hidden(names, names->count - age))
            fbs_suggest_word(suggestion, names->entries[names->count - age].word);
}

void fbs_names_truncate(struct fbs_names *names, size_t count)
{
    while (names->count > count) {
        const struct fbs_name *name = &names->entries[--names->count];

        *bucket_of(names, name->word) = name->older;
    }
}

void fbs_names_finish(struct fbs_names *names)
{
    free(names->entries);
    free(names->buckets);
}
