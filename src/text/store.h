/*
 * Keeps the fonts that are loaded while drawing, and the failures to load them, so that each is
 * tried once. A zeroed store is ready. What it gives is good until the frame's end.
 * Errors: MEMORY; LIMIT if one frame uses over 512 MiB of fonts.
 */
#ifndef FBS_TEXT_STORE_H
#define FBS_TEXT_STORE_H

#include "base/cache.h"
#include "text/font.h"
#include "text/installed.h"

#define FBS_MAX_MISSING_CHARACTERS 100

enum fbs_font_origin { FBS_FONT_NAMED, FBS_FONT_INSTALLED, FBS_FONT_BUILT_IN };

struct fbs_stored_font {
    struct fbs_object object;
    struct fbs_font *font; /* NULL if it could not be loaded */
    enum fbs_font_origin origin;
    bool just_failed;             /* for the first time, and the error message says how */
    struct fbs_stored_font *file; /* for a family, the entry that owns the font */
    char path[];                  /* or "builtin" or "pixel" */
};

struct fbs_font_store {
    struct fbs_cache fonts; /* of struct fbs_stored_font */
    struct fbs_font_search *search;
    uint32_t missing[FBS_MAX_MISSING_CHARACTERS];
    size_t missing_count;
};

enum fbs_status fbs_font_store_open(struct fbs_font_store *store, enum fbs_font_origin origin,
                                    const char *path, int member, struct fbs_stored_font **stored);

/* If the family is not installed, that counts as a failure, but the nearest font is given. */
enum fbs_status fbs_font_store_find_family(struct fbs_font_store *store,
                                           const struct fbs_font_query *query,
                                           struct fbs_stored_font **stored);

/* Sets NULL if no installed font will do. It also fails with UNSUPPORTED without fontconfig. */
enum fbs_status fbs_font_store_find_fallback(struct fbs_font_store *store,
                                             const struct fbs_font_query *query,
                                             const uint32_t *cluster, size_t length,
                                             struct fbs_font **font);

/* Whether to warn of the character: it is new, and there have not been too many. */
bool fbs_font_store_note_missing(struct fbs_font_store *store, uint32_t code);

void fbs_font_store_end_frame(struct fbs_font_store *store);
void fbs_font_store_finish(struct fbs_font_store *store);

#endif
