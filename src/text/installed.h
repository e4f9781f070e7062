/*
 * Finds installed fonts, through fontconfig. Errors: MEMORY; UNSUPPORTED without fontconfig. A path
 * that is found is good until the next call with the same search.
 */
#ifndef FBS_TEXT_INSTALLED_H
#define FBS_TEXT_INSTALLED_H

#include "base/error.h"

struct fbs_font_query {
    const char *family; /* NULL for any */
    int weight;         /* 1 to 1000 */
    bool italic;
};

struct fbs_installed_font {
    const char *path;  /* NULL if none was found */
    int member;        /* of a collection */
    bool is_of_family; /* the one asked for; any font is of a generic one, such as "serif" */
};

/* Holds fontconfig's configuration. Start with a NULL pointer, which the first call replaces. */
struct fbs_font_search;

enum fbs_status fbs_find_family(struct fbs_font_search **search, const struct fbs_font_query *query,
                                struct fbs_installed_font *found);

/* The scalable font nearest to the query that has every visible character of the cluster. */
enum fbs_status fbs_find_fallback(struct fbs_font_search **search,
                                  const struct fbs_font_query *query, const uint32_t *cluster,
                                  size_t length, struct fbs_installed_font *found);

void fbs_font_search_destroy(struct fbs_font_search *search);

#endif
