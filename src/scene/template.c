#include "scene/template.h"

#include <string.h>

#include "scene/parser.h"

static unsigned read_digits(struct fbs_parser *parser)
{
    unsigned number = 0;

    for (; fbs_is_digit(*parser->at); parser->at++)
        number = (unsigned)fbs_min((int)number * 10 + *parser->at - '0', UINT8_MAX);
    return number;
}

/* [0][WIDTH][.DECIMALS][f], or [0][WIDTH]d. */
static enum fbs_status read_format(struct fbs_parser *parser, struct fbs_number_format *format)
{
    const char *start = parser->at;

    format->zero_fill = *parser->at == '0';
    format->width = (uint8_t)read_digits(parser);
    if (*parser->at == '.' && fbs_is_digit(parser->at[1])) {
        parser->at++;
        format->fixed = true;
        format->decimals = (uint8_t)read_digits(parser);
        parser->at += *parser->at == 'f';
    } else if (*parser->at == 'f' || *parser->at == 'd') {
        format->fixed = true;
        format->decimals = *parser->at++ == 'f' ? 6 : 0;
    }
    if (*parser->at != '}' && *parser->at != '\0')
        return fbs_reject(parser, start, "expected a format such as .1f, 02 or 3d");
    if (format->width > FBS_MAX_FORMAT_WIDTH || format->decimals > FBS_MAX_FORMAT_DECIMALS)
        return fbs_reject(parser, start, "a format is at most %d wide, with %d decimals",
                          FBS_MAX_FORMAT_WIDTH, FBS_MAX_FORMAT_DECIMALS);
    return FBS_OK;
}

static enum fbs_status set_value(struct fbs_parser *parser, const struct fbs_value *value,
                                 struct fbs_piece *piece)
{
    if (value->type == FBS_TYPE_PAINT)
        return fbs_reject(parser, value->at, "a gradient or pattern cannot be inserted");
    piece->type = value->type;
    piece->trusted = !value->slot;
    return fbs_slot_of(parser, value, &piece->slot);
}

static enum fbs_status read_insertion(struct fbs_parser *parser, struct fbs_piece *piece)
{
    const char *brace = parser->at++;
    struct fbs_value value;

    if (!strchr(brace, '}') || brace[1] == '}')
        return fbs_reject(parser, brace, "%s; write '{{' for a brace",
                          brace[1] == '}' ? "'{}' inserts nothing" : "this '{' has no '}'");
    FBS_TRY(fbs_read_expression(parser, &value));
    if (*parser->at == ':') {
        if (value.type != FBS_TYPE_NUMBER)
            return fbs_reject(parser, parser->at, "only a number takes a format");
        parser->at++;
        FBS_TRY(read_format(parser, &piece->format));
    }
    if (*parser->at != '}')
        return fbs_expected(parser, "an operator, ':' or '}'");
    parser->at++;
    return set_value(parser, &value, piece);
}

static enum fbs_status add_piece(struct fbs_parser *parser, const struct fbs_piece *piece)
{
    struct fbs_scene *scene = parser->scene;

    FBS_TRY(fbs_check_program_size(parser, 0));
    FBS_TRY(FBS_RESERVE(scene->pieces, scene->capacity.pieces, scene->used.pieces + 1));
    scene->pieces[scene->used.pieces++] = *piece;
    return FBS_OK;
}

/* The parser is at the start of that string of the scene's. */
static enum fbs_status read_pieces(struct fbs_parser *parser, uint32_t string)
{
    const char *text = parser->at;
    struct fbs_piece piece;

    do {
        piece = (struct fbs_piece){.string = string,
                                   .start = (uint32_t)(parser->at - text),
                                   .length = (uint32_t)strcspn(parser->at, "{}")};
        parser->at += piece.length;
        if (*parser->at == '{' && parser->at[1] != '{') {
            FBS_TRY(read_insertion(parser, &piece));
        } else if (*parser->at) {
            piece.length++;
            parser->at += parser->at[1] == parser->at[0] ? 2 : 1;
        }
        piece.last = *parser->at == '\0';
        FBS_TRY(add_piece(parser, &piece));
    } while (!piece.last);
    return FBS_OK;
}

/* Reads the string with its escapes undone, so that an expression in it can hold strings too. */
static enum fbs_status read_quoted(struct fbs_parser *parser, const struct fbs_value *value)
{
    const char *resume = parser->at, *text = parser->scene->strings[(size_t)value->constant];

    parser->at = text;
    parser->error_at = NULL;

    enum fbs_status status = read_pieces(parser, (uint32_t)value->constant);

    if (status != FBS_OK && parser->error_at)
        parser->error_at = fbs_place_in_string(value->at, (size_t)(parser->error_at - text));
    parser->at = resume;
    return status;
}

enum fbs_status fbs_compile_template(struct fbs_parser *parser, struct fbs_value *value)
{
    struct fbs_scene *scene = parser->scene;
    size_t first = scene->used.pieces;

    if (value->literal) {
        FBS_TRY(read_quoted(parser, value));
    } else {
        struct fbs_piece piece = {.last = true};

        FBS_TRY(set_value(parser, value, &piece));
        FBS_TRY(add_piece(parser, &piece));
    }
    *value = (struct fbs_value){.constant = (double)first, .at = value->at, .literal = true};
    for (size_t i = first; i < scene->used.pieces; i++)
        value->literal &= !scene->pieces[i].slot || scene->pieces[i].trusted;
    return FBS_OK;
}

static const char *value_of(const struct fbs_scene *scene, struct fbs_piece *piece)
{
    double value = scene->slots[piece->slot];

    if (!piece->slot)
        return "";
    if (piece->type == FBS_TYPE_STRING)
        return scene->strings[(size_t)value];
    if (piece->text[0] && piece->shown == value)
        return piece->text;
    piece->shown = value;
    if (piece->type == FBS_TYPE_COLOR)
        fbs_format_color(piece->text, value);
    else
        fbs_format_number(piece->text, value, piece->format);
    return piece->text;
}

/* `end` is the size that `out` may reach. */
static enum fbs_status add_expansion(struct fbs_scene *scene, struct fbs_piece *piece, size_t end,
                                     struct fbs_buffer *out)
{
    const char *value = value_of(scene, piece);
    size_t length = strlen(value);

    if (out->size + piece->length + length > end)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the string is over the limit of %d KiB",
                        FBS_MAX_TEXT_BYTES / 1024);
    if (piece->length)
        FBS_TRY(fbs_buffer_add(out, scene->strings[piece->string] + piece->start, piece->length));
    return fbs_buffer_add(out, value, length);
}

enum fbs_status fbs_expand_text(struct fbs_scene *scene, size_t first, struct fbs_buffer *out)
{
    size_t end = out->size + FBS_MAX_TEXT_BYTES;

    do
        FBS_TRY(add_expansion(scene, &scene->pieces[first], end, out));
    while (!scene->pieces[first++].last);
    return FBS_OK;
}

/*
 * Harmless values can add up to ".." with their neighbours, and an empty one can turn "{a}/b" into
 * a path from the root. So the whole part of `name` between the slashes round a value is checked.
 */
static enum fbs_status check_insertion(const char *name, size_t offset, const char *value)
{
    const char *part = name + offset;

    while (part > name && part[-1] != '/')
        part--;

    size_t length = strcspn(part, "/");

    if (strchr(value, '/'))
        return fbs_fail(FBS_ERROR_ARGUMENT, "a value in a file name may not hold '/'");
    if (strcmp(value, "..") == 0 || (length == 2 && part[0] == '.' && part[1] == '.'))
        return fbs_fail(FBS_ERROR_ARGUMENT, "a value in a file name may not make '..'");
    if (length == 0 && *part == '/')
        return fbs_fail(FBS_ERROR_ARGUMENT, "a value that names a folder may not be empty");
    return FBS_OK;
}

enum fbs_status fbs_expand_file_name(struct fbs_scene *scene, size_t first, struct fbs_buffer *out)
{
    size_t start = out->size, offset = 0;

    FBS_TRY(fbs_expand_text(scene, first, out));
    do {
        struct fbs_piece *piece = &scene->pieces[first];
        const char *value = value_of(scene, piece);

        offset += piece->length;
        if (piece->slot && !piece->trusted)
            FBS_TRY(check_insertion(out->bytes + start, offset, value));
        offset += strlen(value);
    } while (!scene->pieces[first++].last);
    return FBS_OK;
}
