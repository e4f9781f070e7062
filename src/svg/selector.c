#include "svg/selector.h"

#include "svg/values.h"

/* This bounds the recursion of a match, and keeps each part of a specificity within its byte. */
#define MOST_TESTS 64

enum test { ANY, TYPE, ATTRIBUTE, FIRST_CHILD, LAST_CHILD, ROOT, NEVER, COMBINATOR };

/* One test of an element, or a move to another element. The list runs from right to left. */
struct fbs_svg_selector {
    enum test test;
    char sign; /* of a combinator, or before the `=` of an attribute's test; 0 if there is none */
    const char *name, *value;
    struct fbs_svg_selector *next;

    /* A combinator's latest search: the element that it started from, and its result. */
    const struct fbs_svg_element *searched;
    bool found;
};

static const char *take_name(struct fbs_svg_importer *importer, const char **at)
{
    const char *start = *at;

    for (char c; (c = fbs_svg_lower(**at)); ++*at)
        if (!((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '-' || c == '_' || c & 0x80))
            break;
    return *at > start ? fbs_svg_scratch_text(importer, start, (size_t)(*at - start)) : NULL;
}

static bool take_attribute_test(struct fbs_svg_importer *importer, const char **at,
                                struct fbs_svg_selector *test)
{
    *at = fbs_svg_skip_blanks(*at);
    test->name = take_name(importer, at);
    *at = fbs_svg_skip_blanks(*at);
    if (**at && strchr("=~|^$*", **at)) {
        test->sign = *(*at)++;
        if (test->sign != '=' && !fbs_svg_take(at, "="))
            return false;
        *at = fbs_svg_skip_blanks(*at);

        const char *end = **at == '"' || **at == '\'' ? strchr(*at + 1, **at) : NULL;

        test->value = end ? fbs_svg_scratch_text(importer, *at + 1, (size_t)(end - *at - 1))
                          : take_name(importer, at);
        *at = fbs_svg_skip_blanks(end ? end + 1 : *at);
    }
    return test->name && (!test->sign || test->value) && fbs_svg_take(at, "]");
}

static bool take_pseudo_class(struct fbs_svg_importer *importer, const char **at,
                              struct fbs_svg_selector *test)
{
    int index = fbs_svg_parse_keyword(
        take_name(importer, at), "first-child last-child root hover active focus visited target");

    test->test = (enum test)fbs_min(FIRST_CHILD + index, NEVER);
    return index >= 0;
}

static bool take_test(struct fbs_svg_importer *importer, const char **at,
                      struct fbs_svg_selector *test, int *specificity)
{
    const char *after = fbs_svg_skip_blanks(*at);
    char first = *after;

    if (after > *at || strchr(">+~", first)) {
        *test = (struct fbs_svg_selector){.test = COMBINATOR,
                                          .sign = strchr(">+~", first) ? *after++ : ' '};
        *at = fbs_svg_skip_blanks(after);
        return true;
    }
    *test = (struct fbs_svg_selector){.test = first == '*' ? ANY : ATTRIBUTE};
    if (!strchr("*#.[:", first)) {
        *test = (struct fbs_svg_selector){.test = TYPE, .name = take_name(importer, at)};
        *specificity += 1;
        return test->name;
    }
    ++*at;
    *specificity += first == '#' ? 1 << 16 : first == '*' ? 0 : 1 << 8;
    if (first == '[')
        return take_attribute_test(importer, at, test);
    if (first == ':')
        return take_pseudo_class(importer, at, test);
    test->name = first == '#' ? "id" : "class";
    test->sign = first == '#' ? '=' : '~';
    return first == '*' || (test->value = take_name(importer, at));
}

struct fbs_svg_selector *fbs_svg_take_selector(struct fbs_svg_importer *importer, const char **at,
                                               int *specificity)
{
    struct fbs_svg_selector *selector = NULL;

    *specificity = 0;
    *at = fbs_svg_skip_blanks(*at);
    for (int count = 0; !fbs_svg_is_end(*at) && *fbs_svg_skip_blanks(*at) != ','; count++) {
        struct fbs_svg_selector *test = fbs_svg_scratch(importer, sizeof *test);

        if (!test || count == MOST_TESTS || !take_test(importer, at, test, specificity) ||
            (test->test == COMBINATOR && (!selector || selector->test == COMBINATOR)))
            return NULL;
        test->next = selector;
        selector = test;
    }
    *at = fbs_svg_skip_blanks(*at);
    return selector && selector->test != COMBINATOR ? selector : NULL;
}

static bool has_word(const char *list, const char *word, size_t length)
{
    for (const char *at = list; length > 0 && (at = strstr(at, word)); at += length)
        if ((at == list || fbs_svg_is_blank(at[-1])) &&
            (!at[length] || fbs_svg_is_blank(at[length])))
            return true;
    return false;
}

static bool value_passes(struct fbs_svg_importer *importer, const struct fbs_svg_selector *test,
                         const char *value)
{
    size_t wanted = test->sign ? strlen(test->value) : 0, length = strlen(value);

    if (!fbs_svg_spend(importer, (wanted + length) / 8) || length < wanted)
        return false;
    switch (test->sign) {
    case '=':
        return strcmp(value, test->value) == 0;
    case '~':
        return has_word(value, test->value, wanted);
    case '|':
        return memcmp(value, test->value, wanted) == 0 && (!value[wanted] || value[wanted] == '-');
    case '^':
        return wanted > 0 && memcmp(value, test->value, wanted) == 0;
    case '$':
        return wanted > 0 && strcmp(value + length - wanted, test->value) == 0;
    case '*':
        return wanted > 0 && strstr(value, test->value);
    default:
        return true;
    }
}

static bool passes(struct fbs_svg_importer *importer, const struct fbs_svg_selector *test,
                   const struct fbs_svg_element *element)
{
    const struct fbs_svg_element *next = element->next;

    switch (test->test) {
    case TYPE:
        return strcmp(element->text, test->name) == 0;
    case ATTRIBUTE:
        for (size_t i = 0; i < element->attribute_count; i++)
            if (strcmp(element->attributes[i].spelling, test->name) == 0)
                return value_passes(importer, test, element->attributes[i].value);
        return false;
    case FIRST_CHILD:
        return !element->previous;
    case LAST_CHILD:
        return !next || (next->tag == TAG_CHARACTERS && !next->next);
    case ROOT:
        return !element->parent;
    default:
        return test->test == ANY;
    }
}

bool fbs_svg_selects(struct fbs_svg_importer *importer, struct fbs_svg_selector *selector,
                     const struct fbs_svg_element *element)
{
    for (; selector && selector->test != COMBINATOR; selector = selector->next)
        if (!fbs_svg_spend(importer, 2 + element->attribute_count) ||
            !passes(importer, selector, element))
            return false;
    if (!selector)
        return true;

    bool upwards = selector->sign == ' ' || selector->sign == '>';
    bool repeats = selector->sign == ' ' || selector->sign == '~';
    const struct fbs_svg_element *start = element;
    bool found = false;

    do {
        /* Without this, each of many siblings would search all that are before it. */
        if (element == selector->searched) {
            found = selector->found;
            break;
        }
        element = upwards ? element->parent : element->previous;
        found = element && fbs_svg_selects(importer, selector->next, element);
    } while (!found && element && repeats && importer->status == FBS_OK);
    selector->searched = start;
    return selector->found = found;
}

const char *fbs_svg_selector_key(const struct fbs_svg_selector *selector)
{
    const char *type = "";

    for (; selector && selector->test != COMBINATOR; selector = selector->next) {
        if (selector->test == TYPE)
            type = selector->name;
        else if (selector->test == ATTRIBUTE && fbs_svg_has_keys(selector->name) &&
                 (selector->sign == '=' || selector->sign == '~') &&
                 !strpbrk(selector->value, " \t\r\n"))
            return selector->value;
    }
    return type;
}
