/* Shapes text with several fonts: each cluster comes from the first that has all of it. */
#ifndef FBS_TEXT_FONT_LIST_H
#define FBS_TEXT_FONT_LIST_H

#include "text/font.h"

#define FBS_MAX_LISTED_FONTS 8

/* It borrows the fonts. The first gives the metrics, and its units are those of the glyphs. */
struct fbs_font_list {
    struct fbs_font *fonts[FBS_MAX_LISTED_FONTS];
    size_t count;
    struct fbs_font_setting setting;

    /* Either may be NULL. The first gives one more font to try for a cluster, or sets NULL. */
    enum fbs_status (*find_fallback)(void *context, const uint32_t *cluster, size_t length,
                                     struct fbs_font **font);
    void (*on_missing)(void *context, uint32_t code);
    void *context;
};

/* Adds the run's glyphs, from left to right. The first font must have been adjusted. */
enum fbs_status fbs_font_list_shape(const struct fbs_font_list *list,
                                    const struct fbs_text_run *run, struct fbs_glyphs *glyphs);

#endif
