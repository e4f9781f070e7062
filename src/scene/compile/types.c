#include "scene/compile/types.h"

static const char *hint_at_type(const struct fbs_schema *schemas, const struct fbs_value *value,
                                enum fbs_type wanted)
{
    if (fbs_is_compound(wanted))
        return "";
    if (fbs_is_compound(value->type))
        return fbs_is_list(schemas, value->type)
                   ? "; take an item with [INDEX], or count with len()"
                   : "; take a field with .NAME";
    if (wanted == FBS_TYPE_STRING || (wanted == FBS_TYPE_NUMBER && value->type == FBS_TYPE_STRING))
        return "; to put a value in a text, write \"{name}\"";
    return value->type == FBS_TYPE_STRING && value->literal ? "; a colour takes no quotes" : "";
}

enum fbs_status fbs_require_type(struct fbs_parser *parser, const struct fbs_value *value,
                                 enum fbs_type type)
{
    if (value->type == type || (type == FBS_TYPE_PAINT && value->type == FBS_TYPE_COLOR))
        return FBS_OK;

    const struct fbs_schema *schemas = parser->program->schemas;
    char wanted[FBS_TYPE_NAME_SIZE], found[FBS_TYPE_NAME_SIZE];

    return fbs_reject(parser, value->at, "expected %s, not %s%s",
                      type == FBS_TYPE_PAINT ? "a colour, gradient or pattern"
                                             : fbs_describe_type(schemas, type, wanted),
                      fbs_describe_type(schemas, value->type, found),
                      hint_at_type(schemas, value, type));
}

enum fbs_status fbs_require_numbers(struct fbs_parser *parser, const struct fbs_value *value,
                                    const char *what)
{
    const struct fbs_schema *schemas = parser->program->schemas;
    char found[FBS_TYPE_NAME_SIZE];

    if (fbs_is_list(schemas, value->type) &&
        fbs_schema_of(schemas, value->type)->item == FBS_TYPE_NUMBER)
        return FBS_OK;
    return fbs_reject(parser, value->at, "%s takes a list of numbers, not %s", what,
                      fbs_describe_type(schemas, value->type, found));
}

enum fbs_status fbs_require_range(struct fbs_parser *parser, const struct fbs_value *value,
                                  const char *what, double low, double high)
{
    double number = value->constant;

    if (!value->literal || (number >= low && number <= high))
        return FBS_OK;
    if (fabs(number) > FBS_MAX_COORDINATE)
        return fbs_reject(parser, value->at, "this number is out of range: the limit is 1e9");
    if (high < FBS_MAX_COORDINATE)
        return fbs_reject(parser, value->at, "%s must be from %.0f to %.0f", what, low, high);
    if (low == 0)
        return fbs_reject(parser, value->at, "%s cannot be negative", what);
    return fbs_reject(parser, value->at, "%s must be at least %.0f", what, low);
}

enum fbs_status fbs_require_constant(struct fbs_parser *parser, const struct fbs_value *value)
{
    if (!value->slot)
        return FBS_OK;
    return fbs_reject(parser, value->at,
                      "%.*s needs a constant, but this value can change from frame to frame",
                      FBS_WORD(parser->keyword));
}
