#include "scene/compile/arguments.h"

#include <string.h>

#include "scene/compile/emit.h"
#include "scene/compile/expression.h"
#include "scene/compile/lexer.h"
#include "scene/compile/types.h"

static enum fbs_status make_room(struct fbs_parser *parser)
{
    if (parser->value_count < parser->value_capacity)
        return FBS_OK;
    FBS_TRY(fbs_check_program_size(parser, 48 * parser->value_count));
    return FBS_RESERVE(parser->values, parser->value_capacity, parser->value_count + 1);
}

enum fbs_status fbs_push_number(struct fbs_parser *parser, double number)
{
    FBS_TRY(make_room(parser));
    parser->values[parser->value_count++] =
        (struct fbs_value){.constant = number, .at = parser->at, .literal = true};
    return FBS_OK;
}

/*
 * Reads a number such as 12 or -3.25, of up to 15 digits, to the value that fbs_scan_number()
 * gives: the digits and the scale are both exact, so the quotient is rounded correctly. Otherwise
 * NULL.
 */
static const char *scan_short_number(const char *at, double *number)
{
    bool negative = *at == '-';
    const char *start = at += negative;
    uint64_t digits = 0, scale = 1;

    for (; fbs_is_digit(*at); at++)
        digits = digits * 10 + (uint64_t)(*at - '0');
    if (at == start)
        return NULL;
    if (*at == '.')
        for (at++; fbs_is_digit(*at); at++, scale *= 10)
            digits = digits * 10 + (uint64_t)(*at - '0');
    if (at - start > 15)
        return NULL;

    double size = (double)(int64_t)digits / (double)(int64_t)scale;

    *number = negative ? -size : size;
    return at;
}

/* Nearly all of a large scene is short numbers, each with a space or a line end after it. */
static void read_plain_numbers(struct fbs_parser *parser)
{
    const char *at = parser->at, *end;
    size_t count = parser->value_count;
    double number;

    while (count < parser->value_capacity && (end = scan_short_number(at, &number)) &&
           (*end == ' ' || *end == '\n')) {
        parser->values[count++] = (struct fbs_value){.constant = number, .at = at, .literal = true};
        at = end + (*end == ' ');
    }
    parser->at = at;
    parser->value_count = count;
}

static enum fbs_status check_value_end(struct fbs_parser *parser, const struct fbs_value *value)
{
    char next = *parser->at;

    if (fbs_is_blank(next) || fbs_at_end(parser) || next == ',' || next == '\\')
        return FBS_OK;
    if (parser->at[-1] == '"' && !strchr("+=!<>;", next))
        return fbs_reject(parser, parser->at - 1,
                          "the string ends here; write \\\" for a quote inside it");
    if (strchr("+-*/%<>=!?", next))
        return fbs_reject(parser, value->at, "an expression must be in parentheses");
    return fbs_expected(parser, "a blank or a comma after the value");
}

enum fbs_status fbs_read_values(struct fbs_parser *parser)
{
    const char *unused;

    for (;;) {
        fbs_skip_separators(parser);
        read_plain_numbers(parser);
        fbs_skip_separators(parser);
        if (fbs_at_end(parser) || fbs_peek_attribute(parser, &unused).length)
            return FBS_OK;
        FBS_TRY(make_room(parser));

        struct fbs_value *value = &parser->values[parser->value_count++];

        FBS_TRY(fbs_read_operand(parser, value));
        FBS_TRY(check_value_end(parser, value));
    }
}

/* The last two whole numbers that a comma alone joins, and that stand apart from the rest. */
static struct fbs_word find_decimal_comma(const struct fbs_parser *parser, size_t first)
{
    for (size_t i = parser->value_count; i-- > first;) {
        const char *start = parser->values[i].at, *digits = start + (*start == '-');
        const char *comma = digits + strspn(digits, "0123456789");

        if (comma == digits || start[-1] == ',' || *comma != ',' || !fbs_is_digit(comma[1]))
            continue;

        const char *end = comma + 1 + strspn(comma + 1, "0123456789");

        if (*end != ',' && *end != '.')
            return (struct fbs_word){start, (size_t)(end - start)};
    }
    return (struct fbs_word){NULL, 0};
}

static enum fbs_status reject_count(struct fbs_parser *parser, size_t first, const char *name,
                                    const struct fbs_signature *signature)
{
    size_t count = parser->value_count - first, fixed = strlen(signature->types);
    struct fbs_word comma = find_decimal_comma(parser, first);
    bool too_many = count > fixed && !signature->repeated;

    fbs_set_error("%s takes %s, but has %zu value%s", name, signature->usage, count,
                  count == 1 ? "" : "s");
    if (count > fixed && comma.length)
        return fbs_reject(parser, comma.text, "%s; if '%.*s' has a decimal comma, write a point",
                          fbs_error_message(), FBS_WORD(comma));
    parser->error_at = too_many ? parser->values[first + fixed].at : parser->at;
    if (too_many && *parser->error_at == '#')
        fbs_set_error("%s; a paint needs fill= or stroke=, and a comment a blank after its '#'",
                      fbs_error_message());
    return FBS_ERROR_SYNTAX;
}

static enum fbs_status check_value(struct fbs_parser *parser, const struct fbs_value *value,
                                   char letter)
{
    switch (letter) {
    case 'a':
        return FBS_OK;
    case 'c':
        return fbs_require_type(parser, value, FBS_TYPE_COLOR);
    case 'p':
        return fbs_require_type(parser, value, FBS_TYPE_PAINT);
    case 'q':
        return fbs_require_type(parser, value, FBS_TYPE_STRING);
    case 'f':
        FBS_TRY(fbs_require_type(parser, value, FBS_TYPE_NUMBER));
        return fbs_require_range(parser, value, "an opacity or offset", 0, 1);
    default:
        FBS_TRY(fbs_require_type(parser, value, FBS_TYPE_NUMBER));
        return fbs_require_range(parser, value, "a size", letter == 's' ? 0 : -FBS_MAX_COORDINATE,
                                 FBS_MAX_COORDINATE);
    }
}

enum fbs_status fbs_check_values(struct fbs_parser *parser, size_t first, const char *name,
                                 const struct fbs_signature *signature)
{
    const char *letter = signature->types;
    size_t count = parser->value_count - first, fixed = strlen(letter);

    if (count != fixed &&
        (count < fixed || !signature->repeated || (count - fixed) % strlen(signature->repeated)))
        return reject_count(parser, first, name, signature);
    for (size_t i = first; i < parser->value_count; i++, letter++) {
        const struct fbs_value *value = &parser->values[i];

        if (!*letter)
            letter = signature->repeated;
        /* The usual case passes at once. */
        if ((*letter != 'n' && *letter != 's') || value->type != FBS_TYPE_NUMBER ||
            value->constant < 0 || value->constant > FBS_MAX_COORDINATE)
            FBS_TRY(check_value(parser, value, *letter));
    }
    return FBS_OK;
}

enum fbs_status fbs_read_signature(struct fbs_parser *parser, const char *name,
                                   const struct fbs_signature *signature)
{
    size_t first = parser->value_count;

    FBS_TRY(fbs_read_values(parser));
    return fbs_check_values(parser, first, name, signature);
}
