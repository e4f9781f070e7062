#include "scene/compile/types.h"

enum fbs_status fbs_require_type(struct fbs_parser *parser, const struct fbs_value *value,
                                 enum fbs_type type)
{
    static const char *const wanted[] = {"a number", "a colour", "a colour, gradient or pattern",
                                         "a string"};

    if (value->type == type || (type == FBS_TYPE_PAINT && value->type == FBS_TYPE_COLOR))
        return FBS_OK;

    const char *found =
        value->type == FBS_TYPE_PAINT ? "a gradient or pattern" : wanted[value->type];
    const char *hint = "";

    if (type == FBS_TYPE_STRING || (type == FBS_TYPE_NUMBER && value->type == FBS_TYPE_STRING))
        hint = "; to put a value in a text, write \"{name}\"";
    else if (value->type == FBS_TYPE_STRING && value->literal)
        hint = "; a colour takes no quotes";
    return fbs_reject(parser, value->at, "expected %s, not %s%s", wanted[type], found, hint);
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
