#include "svg/css.h"

#include "base/hash.h"
#include "base/memory.h"
#include "svg/selector.h"
#include "svg/values.h"

struct block {
    struct fbs_svg_declaration *first, *last;
    size_t steps; /* what applying it costs */
};

struct rule {
    struct fbs_svg_selector *selector;
    uint64_t key; /* the hash of the selector's */
    int specificity;
    size_t order;
    struct block block;
};

struct sheet {
    struct rule *rules;
    size_t count, capacity;
};

/* A copy to cut up, with its comments turned to blanks; or NULL. */
static char *copy_without_comments(struct fbs_svg_importer *importer, const char *text)
{
    char *copy = fbs_svg_scratch_text(importer, text, strlen(text));

    for (char *at = copy; at && (at = strstr(at, "/*"));) {
        const char *end = strstr(at + 2, "*/");
        size_t length = end ? (size_t)(end + 2 - at) : strlen(at);

        memset(at, ' ', length);
        at += length;
    }
    return copy;
}

/* The first of the two characters that is outside strings and brackets, or else the end. */
static char *find_delimiter(char *at, char one, char other)
{
    char quote = 0;

    for (size_t depth = 0; *at; at++) {
        if (quote)
            quote = *at == quote ? 0 : quote;
        else if (depth == 0 && (*at == one || *at == other))
            break;
        else if (*at == '"' || *at == '\'')
            quote = *at;
        else if (*at == '(' || *at == '[' || *at == '{')
            depth++;
        else if (*at == ')' || *at == ']' || *at == '}')
            depth -= depth > 0;
    }
    return at;
}

/* Ends the text at the delimiter, and returns what follows it. */
static char *cut(char *text, char delimiter)
{
    char *end = find_delimiter(text, delimiter, delimiter);

    if (*end)
        *end++ = '\0';
    return end;
}

static void declare(struct fbs_svg_importer *importer, struct block *block, enum fbs_svg_name name,
                    const char *value, bool important)
{
    struct fbs_svg_declaration *declaration = fbs_svg_scratch(importer, sizeof *declaration);

    if (!declaration)
        return;
    *declaration = (struct fbs_svg_declaration){name, important, value, NULL};
    *(block->last ? &block->last->next : &block->first) = declaration;
    block->last = declaration;
    block->steps += 4 + strlen(value);
}

/* Of the `font` shorthand only the size counts. Unlike a weight, it has a unit. */
static void declare_font(struct fbs_svg_importer *importer, struct block *block, const char *value,
                         bool important)
{
    for (const char *at = value; *(at = fbs_svg_skip_blanks(at)); at += strcspn(at, " \t\r\n")) {
        const char *start = at;
        struct fbs_svg_length length;

        if (fbs_svg_take_length(&at, &length) && (at[-1] < '0' || at[-1] > '9')) {
            const char *size = fbs_svg_scratch_text(importer, start, (size_t)(at - start));

            if (size)
                declare(importer, block, SVG_FONT_SIZE, size, important);
            return;
        }
    }
}

static void read_declaration(struct fbs_svg_importer *importer, struct block *block, char *text)
{
    char *value = strchr(text, ':'), *name = text + (fbs_svg_skip_blanks(text) - text), *end = name;

    if (!value)
        return;
    for (; end < value && !fbs_svg_is_blank(*end); end++)
        *end = fbs_svg_lower(*end);
    if (fbs_svg_skip_blanks(end) != value++)
        return;
    *end = '\0';

    char *mark = strrchr(value, '!');
    bool important = mark && fbs_svg_parse_keyword(mark + 1, "important") == 0;
    enum fbs_svg_name property = fbs_svg_find_property(name);

    if (important)
        *mark = '\0';
    if (property != SVG_UNKNOWN)
        declare(importer, block, property, value, important);
    else if (strcmp(name, "font") == 0)
        declare_font(importer, block, value, important);
    else if (strcmp(name, "marker") == 0)
        for (property = SVG_MARKER_END; property <= SVG_MARKER_START; property++)
            declare(importer, block, property, value, important);
}

static struct block read_block(struct fbs_svg_importer *importer, char *text)
{
    struct block block = {0};

    for (char *next; text && *text; text = next) {
        next = cut(text, ';');
        read_declaration(importer, &block, text);
    }
    return block;
}

/* One wrong selector voids the whole rule. */
static void add_rules(struct fbs_svg_importer *importer, struct sheet *sheet, const char *selectors,
                      struct block block)
{
    const char *at = selectors;
    size_t first = sheet->count;

    do {
        struct rule rule = {.order = sheet->count, .block = block};

        rule.selector = fbs_svg_take_selector(importer, &at, &rule.specificity);
        if (!rule.selector || !fbs_svg_check(importer, FBS_RESERVE(sheet->rules, sheet->capacity,
                                                                   sheet->count + 1))) {
            fbs_svg_skip(importer, "the selector '%.40s'", selectors);
            sheet->count = first;
            return;
        }

        const char *key = fbs_svg_selector_key(rule.selector);

        rule.key = fbs_hash_bytes(0, key, strlen(key));
        sheet->rules[sheet->count++] = rule;
    } while (fbs_svg_take(&at, ","));
}

static void read_sheet(struct fbs_svg_importer *importer, struct sheet *sheet, const char *text)
{
    for (char *at = copy_without_comments(importer, text); at && !fbs_svg_is_end(at);) {
        at += fbs_svg_skip_blanks(at) - at;
        /* CSS passes over the marks of an XML comment. */
        if (strncmp(at, "<!--", 4) == 0 || strncmp(at, "-->", 3) == 0) {
            at += *at == '<' ? 4 : 3;
            continue;
        }

        char *prelude = at, *end = find_delimiter(at, '{', *at == '@' ? ';' : '{');
        char *body = *end == '{' ? end + 1 : NULL;

        at = body ? cut(body, '}') : end + (*end != '\0');
        *end = '\0';
        if (*prelude == '@')
            fbs_svg_skip(importer, "%.*s", (int)strcspn(prelude, " \t\r\n(\"'"), prelude);
        else if (body)
            add_rules(importer, sheet, prelude, read_block(importer, body));
    }
}

static int compare_keys(const void *first, const void *second)
{
    const struct rule *a = first, *b = second;

    return (a->key > b->key) - (a->key < b->key);
}

static int compare_precedence(const void *first, const void *second)
{
    const struct rule *a = first, *b = second;

    return a->specificity != b->specificity ? a->specificity - b->specificity
                                            : (a->order > b->order) - (a->order < b->order);
}

/* Adds to `found` the rules that have the key, and select the element. */
static void find_rules(struct fbs_svg_importer *importer, const struct sheet *sheet,
                       const struct fbs_svg_element *element, const char *key, size_t length,
                       struct sheet *found)
{
    struct rule wanted = {.key = fbs_hash_bytes(0, key, length)};
    const struct rule *rule =
        bsearch(&wanted, sheet->rules, sheet->count, sizeof wanted, compare_keys);

    while (rule && rule > sheet->rules && rule[-1].key == wanted.key)
        rule--;
    for (; rule && rule < sheet->rules + sheet->count && rule->key == wanted.key; rule++)
        if (fbs_svg_selects(importer, rule->selector, element) &&
            fbs_svg_spend(importer, sizeof *rule) &&
            fbs_svg_check(importer, FBS_RESERVE(found->rules, found->capacity, found->count + 1)))
            found->rules[found->count++] = *rule;
}

/* Fills `found` with the rules that select the element, from the weakest to the strongest. */
static void select_rules(struct fbs_svg_importer *importer, const struct sheet *sheet,
                         const struct fbs_svg_element *element, struct sheet *found)
{
    find_rules(importer, sheet, element, "", 0, found);
    find_rules(importer, sheet, element, element->text, strlen(element->text), found);
    for (size_t i = 0; i < element->attribute_count; i++) {
        const struct fbs_svg_attribute *attribute = &element->attributes[i];
        const char *at = fbs_svg_has_keys(attribute->spelling) ? attribute->value : "";

        for (size_t length; *(at = fbs_svg_skip_blanks(at)) && fbs_svg_spend(importer, 8);
             at += length) {
            length = strcspn(at, " \t\r\n");
            find_rules(importer, sheet, element, at, length, found);
        }
    }
    if (found->count > 1)
        qsort(found->rules, found->count, sizeof *found->rules, compare_precedence);
}

/* It goes before the matches that the element has. */
static void add_match(struct fbs_svg_importer *importer, struct fbs_svg_element *element,
                      struct block block)
{
    struct fbs_svg_match *match = block.first ? fbs_svg_scratch(importer, sizeof *match) : NULL;

    if (!match || !fbs_svg_spend(importer, block.steps))
        return;
    *match = (struct fbs_svg_match){block.first, element->matches};
    element->matches = match;
    element->steps += block.steps;
}

void fbs_svg_cascade(struct fbs_svg_importer *importer, struct fbs_svg_element *root)
{
    struct sheet sheet = {0}, found = {0};

    for (struct fbs_svg_element *e = root; e; e = e->following) {
        const char *type = e->tag == TAG_STYLE ? fbs_svg_attribute(e, SVG_TYPE) : NULL;

        if (e->tag == TAG_STYLE && e->first && e->first->tag == TAG_CHARACTERS &&
            (!type || !*type || fbs_svg_parse_keyword(type, "text/css") == 0))
            read_sheet(importer, &sheet, e->first->text);
    }
    if (sheet.count > 1)
        qsort(sheet.rules, sheet.count, sizeof *sheet.rules, compare_keys);
    for (struct fbs_svg_element *e = root; e && importer->status == FBS_OK; e = e->following) {
        const char *style = fbs_svg_attribute(e, SVG_STYLE);

        if (style)
            add_match(importer, e, read_block(importer, copy_without_comments(importer, style)));
        if (sheet.count > 0 && e->tag != TAG_FOREIGN)
            select_rules(importer, &sheet, e, &found);
        while (found.count > 0)
            add_match(importer, e, found.rules[--found.count].block);
    }
    free(found.rules);
    free(sheet.rules);
}
