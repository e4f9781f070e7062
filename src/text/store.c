#include "text/store.h"

#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"

#define MEBIBYTE ((size_t)1024 * 1024)
#define MOST_BYTES_IN_USE (512 * MEBIBYTE)

/* A text that is laid out already does not use its fallback fonts, but its next value will. */
#define SPARE_BYTES (64 * MEBIBYTE)

/* What an entry counts as besides its file, which also bounds the number of failures. */
#define ENTRY_BYTES (MEBIBYTE / 2)

/* Keys start with an origin, or else with this. */
#define FAMILY (-1)

static void destroy(void *object)
{
    struct fbs_stored_font *stored = object;

    if (stored->file)
        fbs_object_release(&stored->file->object);
    else
        fbs_font_destroy(stored->font);
    free(stored);
}

static enum fbs_status look_up(struct fbs_font_store *store, int kind, int number, const char *name,
                               struct fbs_cached **entry)
{
    int numbers[] = {kind, number};
    struct fbs_buffer key = {0};
    enum fbs_status status = fbs_buffer_add(&key, numbers, sizeof numbers);

    if (status == FBS_OK)
        status = fbs_buffer_add_text(&key, name);
    if (status == FBS_OK)
        status = fbs_cache_get(&store->fonts, key.bytes, key.size, entry);
    free(key.bytes);
    FBS_TRY(status);
    if ((*entry)->object) {
        ((struct fbs_stored_font *)(*entry)->object)->just_failed = false;
    } else if (store->fonts.bytes_in_use > MOST_BYTES_IN_USE) {
        fbs_cache_remove(&store->fonts, *entry);
        return fbs_fail(FBS_ERROR_LIMIT, "the frame is over the limit of 512 MiB of fonts");
    }
    return FBS_OK;
}

static struct fbs_stored_font *create(enum fbs_font_origin origin, const char *path)
{
    struct fbs_stored_font *stored = fbs_allocate(1, sizeof *stored + strlen(path) + 1);

    if (!stored)
        return NULL;
    stored->object = (struct fbs_object){.references = 1, .destroy = destroy};
    stored->origin = origin;
    memcpy(stored->path, path, strlen(path) + 1);
    return stored;
}

static enum fbs_status load(struct fbs_stored_font *stored, int member)
{
    if (stored->origin == FBS_FONT_BUILT_IN)
        return strcmp(stored->path, "pixel") == 0 ? fbs_pixel_font_create(&stored->font)
                                                  : fbs_font_load(NULL, &stored->font);
    FBS_TRY(fbs_font_load_any(stored->path, member, &stored->font));
    stored->font->is_installed = stored->origin == FBS_FONT_INSTALLED;
    stored->font->setting_hash = 0;
    return FBS_OK;
}

enum fbs_status fbs_font_store_open(struct fbs_font_store *store, enum fbs_font_origin origin,
                                    const char *path, int member, struct fbs_stored_font **stored)
{
    struct fbs_cached *entry;

    FBS_TRY(look_up(store, (int)origin, member, path, &entry));
    *stored = (struct fbs_stored_font *)entry->object;
    if (*stored)
        return FBS_OK;
    *stored = create(origin, path);

    enum fbs_status status = *stored ? load(*stored, member) : FBS_ERROR_MEMORY;

    if (status == FBS_ERROR_MEMORY) {
        free(*stored);
        return status;
    }
    (*stored)->just_failed = status != FBS_OK;
    fbs_cache_fill(&store->fonts, entry, &(*stored)->object,
                   ENTRY_BYTES + (status == FBS_OK ? (*stored)->font->file_size : 0));
    return FBS_OK;
}

enum fbs_status fbs_font_store_find_family(struct fbs_font_store *store,
                                           const struct fbs_font_query *query,
                                           struct fbs_stored_font **stored)
{
    struct fbs_stored_font *file = NULL;
    struct fbs_installed_font found;
    struct fbs_cached *entry;

    FBS_TRY(look_up(store, FAMILY, query->weight * 2 + query->italic, query->family, &entry));
    *stored = (struct fbs_stored_font *)entry->object;
    if (*stored)
        return FBS_OK;

    enum fbs_status status = fbs_find_family(&store->search, query, &found);

    if (status == FBS_ERROR_MEMORY)
        return status;
    if (found.path)
        FBS_TRY(fbs_font_store_open(store, FBS_FONT_INSTALLED, found.path, found.member, &file));
    if (status == FBS_OK && !found.is_of_family)
        fbs_set_error("no font of the family '%s' is installed", query->family);
    else if (file && !file->font && !file->just_failed)
        fbs_set_error("cannot read %s", file->path);
    *stored = create(FBS_FONT_INSTALLED, file ? file->path : "");
    if (!*stored)
        return FBS_ERROR_MEMORY;
    if (file) {
        fbs_object_retain(&file->object);
        (*stored)->file = file;
        (*stored)->font = file->font;
    }
    (*stored)->just_failed = !(*stored)->font || !found.is_of_family;
    fbs_cache_fill(&store->fonts, entry, &(*stored)->object, ENTRY_BYTES);
    return FBS_OK;
}

enum fbs_status fbs_font_store_find_fallback(struct fbs_font_store *store,
                                             const struct fbs_font_query *query,
                                             const uint32_t *cluster, size_t length,
                                             struct fbs_font **font)
{
    struct fbs_installed_font found;
    struct fbs_stored_font *stored;

    *font = NULL;
    FBS_TRY(fbs_find_fallback(&store->search, query, cluster, length, &found));
    if (!found.path)
        return FBS_OK;
    FBS_TRY(fbs_font_store_open(store, FBS_FONT_INSTALLED, found.path, found.member, &stored));
    if (stored->just_failed)
        fbs_warn("%s; it is not used to fall back on", fbs_error_message());
    if (stored->font && !stored->font->is_bitmap)
        *font = stored->font;
    return FBS_OK;
}

bool fbs_font_store_note_missing(struct fbs_font_store *store, uint32_t code)
{
    if (store->missing_count == FBS_MAX_MISSING_CHARACTERS)
        return false;
    for (size_t i = 0; i < store->missing_count; i++)
        if (store->missing[i] == code)
            return false;
    store->missing[store->missing_count++] = code;
    return true;
}

void fbs_font_store_end_frame(struct fbs_font_store *store)
{
    fbs_cache_end_frame(&store->fonts, SPARE_BYTES);
}

void fbs_font_store_finish(struct fbs_font_store *store)
{
    fbs_cache_finish(&store->fonts);
    fbs_font_search_destroy(store->search);
}
