#include "text/installed.h"

#include "base/library.h"

#ifdef HAVE_FONTCONFIG

#include <fontconfig/fontconfig.h>
#include <string.h>

#include "base/hash.h"
#include "base/memory.h"
#include "text/font.h"

#define FcCharSetHasChar FBS_IMPORT(FONTCONFIG, FcCharSetHasChar)
#define FcConfigDestroy FBS_IMPORT(FONTCONFIG, FcConfigDestroy)
#define FcConfigSubstitute FBS_IMPORT(FONTCONFIG, FcConfigSubstitute)
#define FcDefaultSubstitute FBS_IMPORT(FONTCONFIG, FcDefaultSubstitute)
#define FcFontSetCreate FBS_IMPORT(FONTCONFIG, FcFontSetCreate)
#define FcFontSetDestroy FBS_IMPORT(FONTCONFIG, FcFontSetDestroy)
#define FcFontSort FBS_IMPORT(FONTCONFIG, FcFontSort)
#define FcInitLoadConfigAndFonts FBS_IMPORT(FONTCONFIG, FcInitLoadConfigAndFonts)
#define FcPatternAddInteger FBS_IMPORT(FONTCONFIG, FcPatternAddInteger)
#define FcPatternAddString FBS_IMPORT(FONTCONFIG, FcPatternAddString)
#define FcPatternCreate FBS_IMPORT(FONTCONFIG, FcPatternCreate)
#define FcPatternDestroy FBS_IMPORT(FONTCONFIG, FcPatternDestroy)
#define FcPatternGetBool FBS_IMPORT(FONTCONFIG, FcPatternGetBool)
#define FcPatternGetCharSet FBS_IMPORT(FONTCONFIG, FcPatternGetCharSet)
#define FcPatternGetInteger FBS_IMPORT(FONTCONFIG, FcPatternGetInteger)
#define FcPatternGetString FBS_IMPORT(FONTCONFIG, FcPatternGetString)
#define FcPatternRemove FBS_IMPORT(FONTCONFIG, FcPatternRemove)
#define FcWeightFromOpenType FBS_IMPORT(FONTCONFIG, FcWeightFromOpenType)

#define KEPT_ORDERS 16
#define EMOJI_STYLE 0xfe0f

struct fbs_font_search {
    FcConfig *config;
    /* All fonts from the nearest on, by the hash of the query. Sorting takes milliseconds. */
    struct order {
        uint64_t query;
        FcFontSet *fonts;
    } orders[KEPT_ORDERS];
    size_t oldest;
};

static enum fbs_status start(struct fbs_font_search **search)
{
    FBS_TRY(fbs_library_load(FBS_LIBRARY_FONTCONFIG));
    if (!*search && !(*search = fbs_allocate(1, sizeof **search)))
        return FBS_ERROR_MEMORY;
    if (!(*search)->config && !((*search)->config = FcInitLoadConfigAndFonts()))
        return fbs_fail(FBS_ERROR_UNSUPPORTED, "fontconfig cannot load its configuration");
    return FBS_OK;
}

static FcFontSet *sort_fonts(FcConfig *config, const struct fbs_font_query *query)
{
    FcPattern *pattern = FcPatternCreate();
    FcFontSet *fonts = NULL;
    FcResult result;

    if (!pattern)
        return NULL;
    /* The language is stated, or the locale's would change the picture. */
    if (FcPatternAddString(pattern, FC_FAMILY,
                           (const FcChar8 *)(query->family ? query->family : "sans-serif")) &&
        FcPatternAddString(pattern, FC_LANG, (const FcChar8 *)"en") &&
        FcPatternAddInteger(pattern, FC_WEIGHT, FcWeightFromOpenType(query->weight)) &&
        FcPatternAddInteger(pattern, FC_SLANT, query->italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN) &&
        FcConfigSubstitute(config, pattern, FcMatchPattern)) {
        while (FcPatternRemove(pattern, FC_LANG, 1))
            continue;
        FcDefaultSubstitute(pattern);
        fonts = FcFontSort(config, pattern, FcFalse, NULL, &result);
        if (!fonts)
            fonts = FcFontSetCreate();
    }
    FcPatternDestroy(pattern);
    return fonts;
}

static enum fbs_status find_order(struct fbs_font_search **pointer,
                                  const struct fbs_font_query *query, const FcFontSet **fonts)
{
    FBS_TRY(start(pointer));

    struct fbs_font_search *search = *pointer;
    const char *family = query->family ? query->family : "";
    uint64_t hash =
        fbs_hash_bytes((uint64_t)query->weight * 2 + query->italic, family, strlen(family));

    for (size_t i = 0; i < KEPT_ORDERS; i++)
        if ((*fonts = search->orders[i].fonts) && search->orders[i].query == hash)
            return FBS_OK;

    struct order *order = &search->orders[search->oldest++ % KEPT_ORDERS];

    if (order->fonts)
        FcFontSetDestroy(order->fonts);
    *order = (struct order){hash, sort_fonts(search->config, query)};
    *fonts = order->fonts;
    return *fonts ? FBS_OK : fbs_out_of_memory();
}

static bool has_flag(const FcPattern *font, const char *name)
{
    FcBool value;

    return FcPatternGetBool(font, name, 0, &value) == FcResultMatch && value;
}

/* Fontconfig also lists fonts of types that are not read here. */
static bool describe(const FcPattern *font, struct fbs_installed_font *found)
{
    FcChar8 *path, *format;
    int index = 0;

    if (FcPatternGetString(font, FC_FILE, 0, &path) != FcResultMatch ||
        (FcPatternGetString(font, FC_FONTFORMAT, 0, &format) == FcResultMatch &&
         strstr((const char *)format, "Type 1")))
        return false;
    FcPatternGetInteger(font, FC_INDEX, 0, &index);
    /* The higher bits name a variable font's instance, which its axes are set to anyway. */
    *found = (struct fbs_installed_font){.path = (const char *)path, .member = index & 0xffff};
    return true;
}

/* Fontconfig takes no notice of case or blanks. */
static bool is_same_name(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (!*a || !*b || (*a | 0x20) != (*b | 0x20))
            return *a == *b;
    }
}

static bool is_of_family(const FcPattern *font, const char *family)
{
    static const char *const generic[] = {"sans-serif", "sans",  "serif",   "monospace", "mono",
                                          "system-ui",  "emoji", "cursive", "fantasy"};
    FcChar8 *name;

    for (size_t i = 0; i < FBS_COUNT(generic); i++)
        if (is_same_name(generic[i], family))
            return true;
    for (int i = 0; FcPatternGetString(font, FC_FAMILY, i, &name) == FcResultMatch; i++)
        if (is_same_name((const char *)name, family))
            return true;
    return false;
}

enum fbs_status fbs_find_family(struct fbs_font_search **search, const struct fbs_font_query *query,
                                struct fbs_installed_font *found)
{
    const FcFontSet *fonts;

    *found = (struct fbs_installed_font){0};
    FBS_TRY(find_order(search, query, &fonts));
    for (int i = 0; i < fonts->nfont && !found->path; i++)
        if (describe(fonts->fonts[i], found))
            found->is_of_family = is_of_family(fonts->fonts[i], query->family);
    return FBS_OK;
}

static bool covers(const FcPattern *font, const uint32_t *cluster, size_t length)
{
    FcCharSet *characters;

    if (FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) != FcResultMatch)
        return false;
    for (size_t i = 0; i < length; i++)
        if (!fbs_is_invisible(cluster[i]) && !FcCharSetHasChar(characters, cluster[i]))
            return false;
    return true;
}

/* The blocks of emoji, and the few characters outside them that Unicode presents as one. */
static bool is_emoji(uint32_t code)
{
    static const uint32_t ranges[][2] = {
        {0x231a, 0x231b}, {0x23e9, 0x23ec}, {0x23f0, 0x23f0}, {0x23f3, 0x23f3}, {0x25fd, 0x25fe},
        {0x2600, 0x27bf}, {0x2b1b, 0x2b1c}, {0x2b50, 0x2b50}, {0x2b55, 0x2b55}, {0x1f000, 0x1faff}};

    for (size_t i = 0; i < FBS_COUNT(ranges); i++)
        if (code >= ranges[i][0] && code <= ranges[i][1])
            return true;
    return false;
}

enum fbs_status fbs_find_fallback(struct fbs_font_search **search,
                                  const struct fbs_font_query *query, const uint32_t *cluster,
                                  size_t length, struct fbs_installed_font *found)
{
    bool emoji = is_emoji(cluster[0]) || (length > 1 && cluster[1] == EMOJI_STYLE);
    const FcFontSet *fonts;

    *found = (struct fbs_installed_font){0};
    FBS_TRY(find_order(search, query, &fonts));
    for (int i = 0; i < fonts->nfont; i++) {
        const FcPattern *font = fonts->fonts[i];

        if (!covers(font, cluster, length))
            continue;

        /* An emoji is best in colour, and anything else without. */
        bool color = has_flag(font, FC_COLOR), suits = color == emoji;

        if ((color || has_flag(font, FC_OUTLINE)) && (suits || !found->path) &&
            describe(font, found) && suits)
            break;
    }
    return FBS_OK;
}

void fbs_font_search_destroy(struct fbs_font_search *search)
{
    if (!search)
        return;
    for (size_t i = 0; i < KEPT_ORDERS; i++)
        if (search->orders[i].fonts)
            FcFontSetDestroy(search->orders[i].fonts);
    if (search->config)
        FcConfigDestroy(search->config);
    free(search);
}

#else

enum fbs_status fbs_find_family(struct fbs_font_search **search, const struct fbs_font_query *query,
                                struct fbs_installed_font *found)
{
    (void)search;
    (void)query;
    *found = (struct fbs_installed_font){0};
    return fbs_library_load(FBS_LIBRARY_FONTCONFIG);
}

enum fbs_status fbs_find_fallback(struct fbs_font_search **search,
                                  const struct fbs_font_query *query, const uint32_t *cluster,
                                  size_t length, struct fbs_installed_font *found)
{
    (void)cluster;
    (void)length;
    return fbs_find_family(search, query, found);
}

void fbs_font_search_destroy(struct fbs_font_search *search)
{
    (void)search;
}

#endif
