/*
 * Text is shaped with the first font, and what comes out missing is shaped again with the next.
 * So a font keeps all that HarfBuzz can compose from its glyphs. Between the steps, glyphs are in
 * the order of their characters, whichever way those run.
 */
#include "text/font_list.h"

#include "base/memory.h"

/* The glyphs `first` up to `last` stand for the characters of `run`. */
struct stretch {
    size_t first, last;
    struct fbs_text_run run;
    bool missing;
};

static enum fbs_status append(struct fbs_glyphs *to, const struct fbs_glyphs *from, size_t first,
                              size_t last)
{
    size_t count = last - first;

    FBS_TRY(FBS_RESERVE(to->at, to->capacity, to->count + count));
    for (size_t i = 0; i < count; i++)
        to->at[to->count++] = from->at[first + i];
    return FBS_OK;
}

static enum fbs_status shape_with(const struct fbs_font_list *list, struct fbs_font *font,
                                  const struct fbs_text_run *run, struct fbs_glyphs *glyphs)
{
    size_t first = glyphs->count;

    FBS_TRY(fbs_font_adjust(font, &list->setting));
    FBS_TRY(font->shape(font, run, glyphs));

    double ratio = list->fonts[0]->em / font->em;

    for (size_t i = first; i < glyphs->count; i++) {
        struct fbs_glyph *glyph = &glyphs->at[i];

        glyph->advance *= ratio;
        glyph->offset = (struct fbs_point){glyph->offset.x * ratio, glyph->offset.y * ratio};
    }
    if (run->right_to_left)
        fbs_glyphs_reverse(glyphs, first);
    return FBS_OK;
}

static struct stretch cluster_at(const struct fbs_glyphs *glyphs, size_t first,
                                 const struct fbs_text_run *run)
{
    struct stretch cluster = {first, first, *run, false};

    cluster.run.start = glyphs->at[first].cluster;
    while (cluster.last < glyphs->count && glyphs->at[cluster.last].cluster <= cluster.run.start)
        cluster.missing |= glyphs->at[cluster.last++].missing;
    if (cluster.last < glyphs->count)
        cluster.run.end = glyphs->at[cluster.last].cluster;
    return cluster;
}

/* The font to try for a cluster at that step: one of the list's, then the fallback, then NULL. */
static enum fbs_status font_for(const struct fbs_font_list *list, size_t step,
                                const struct stretch *cluster, struct fbs_font **font)
{
    const struct fbs_text_run *run = &cluster->run;

    *font = cluster->missing && step < list->count ? list->fonts[step] : NULL;
    if (!cluster->missing || step < list->count || !list->find_fallback)
        return FBS_OK;
    return list->find_fallback(list->context, run->line + run->start, run->end - run->start, font);
}

/* Copies `from` to `to`, and shapes each stretch of missing clusters with the step's font. */
static enum fbs_status replace_missing(const struct fbs_font_list *list, size_t step,
                                       const struct fbs_text_run *run,
                                       const struct fbs_glyphs *from, struct fbs_glyphs *to)
{
    for (size_t first = 0; first < from->count;) {
        struct stretch stretch = cluster_at(from, first, run);
        struct fbs_font *font, *next_font;

        FBS_TRY(font_for(list, step, &stretch, &font));
        while (font && stretch.last < from->count) {
            struct stretch next = cluster_at(from, stretch.last, run);

            FBS_TRY(font_for(list, step, &next, &next_font));
            if (next_font != font)
                break;
            stretch.last = next.last;
            stretch.run.end = next.run.end;
        }
        FBS_TRY(font ? shape_with(list, font, &stretch.run, to)
                     : append(to, from, first, stretch.last));
        first = stretch.last;
    }
    return FBS_OK;
}

/* Names the characters that the first font lacks, or else the first of the cluster. */
static void report(const struct fbs_font_list *list, const struct fbs_text_run *cluster)
{
    struct fbs_font *font = list->fonts[0];
    bool named = false;
    uint32_t unused;

    for (size_t i = cluster->start; i < cluster->end; i++) {
        if (fbs_is_invisible(cluster->line[i]) || font->find(font, cluster->line[i], &unused))
            continue;
        list->on_missing(list->context, cluster->line[i]);
        named = true;
    }
    if (!named)
        list->on_missing(list->context, cluster->line[cluster->start]);
}

/* What no font has is drawn as the first font draws it. */
static enum fbs_status give_up(const struct fbs_font_list *list, const struct fbs_text_run *run,
                               const struct fbs_glyphs *from, struct fbs_glyphs *to)
{
    for (size_t first = 0; first < from->count;) {
        struct stretch cluster = cluster_at(from, first, run);

        if (cluster.missing && list->on_missing)
            report(list, &cluster.run);
        FBS_TRY(cluster.missing && from->at[first].font != list->fonts[0]
                    ? shape_with(list, list->fonts[0], &cluster.run, to)
                    : append(to, from, first, cluster.last));
        first = cluster.last;
    }
    return FBS_OK;
}

enum fbs_status fbs_font_list_shape(const struct fbs_font_list *list,
                                    const struct fbs_text_run *run, struct fbs_glyphs *glyphs)
{
    size_t first = glyphs->count, at = first;

    FBS_TRY(list->fonts[0]->shape(list->fonts[0], run, glyphs));
    while (at < glyphs->count && !glyphs->at[at].missing)
        at++;
    if (at == glyphs->count)
        return FBS_OK;
    if (run->right_to_left)
        fbs_glyphs_reverse(glyphs, first);

    struct fbs_glyphs turns[2] = {{0}};
    enum fbs_status status = append(&turns[0], glyphs, first, glyphs->count);

    for (size_t step = 1; status == FBS_OK && step <= list->count; step++) {
        turns[step % 2].count = 0;
        status = replace_missing(list, step, run, &turns[(step - 1) % 2], &turns[step % 2]);
    }
    glyphs->count = first;
    if (status == FBS_OK)
        status = give_up(list, run, &turns[list->count % 2], glyphs);
    if (run->right_to_left)
        fbs_glyphs_reverse(glyphs, first);
    free(turns[0].at);
    free(turns[1].at);
    return status;
}
