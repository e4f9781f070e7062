#include "scene/compile/measure.h"

#include "scene/compile/emit.h"
#include "scene/compile/fonts.h"
#include "scene/compile/types.h"

#define DEFAULT_SIZE 16

enum fbs_status fbs_get_text_attributes(struct fbs_parser *parser,
                                        const struct fbs_defaults *defaults,
                                        struct fbs_value *values)
{
    static const double if_absent[FBS_TEXT_ATTRIBUTE_COUNT] = {
        [FBS_TEXT_SIZE] = DEFAULT_SIZE,
        [FBS_TEXT_MAX_WIDTH] = FBS_MAX_COORDINATE,
        [FBS_TEXT_LEADING] = 1,
        [FBS_TEXT_LINES] = FBS_MAX_COORDINATE,
        [FBS_TEXT_FALLBACK] = true,
        [FBS_TEXT_FEATURES] = FBS_TEXT_ABSENT,
        [FBS_TEXT_FAMILY] = FBS_DEFAULT_FAMILY,
        [FBS_TEXT_FONT + 1] = FBS_TEXT_ABSENT,
    };

    for (int i = 0; i < FBS_TEXT_ATTRIBUTE_COUNT; i++) {
        const struct fbs_text_attribute *given = &defaults->text[i];

        values[i] = (struct fbs_value){.constant = given->named ? given->constant : if_absent[i],
                                       .slot = given->slot,
                                       .literal = !given->computed};
    }
    /* `font` names the family too, as absent. */
    if (defaults->text[FBS_TEXT_FAMILY].named)
        return FBS_OK;
    return fbs_use_font(parser, FBS_DEFAULT_FONT, false, NULL, &values[FBS_TEXT_FONT].constant);
}

enum fbs_status fbs_emit_measurement(struct fbs_parser *parser, bool is_height,
                                     struct fbs_value *value)
{
    const struct fbs_defaults *defaults = &parser->scope->defaults;
    struct fbs_value values[FBS_TEXT_NUMBERS] = {[FBS_TEXT_TEMPLATE] = *value};
    struct fbs_value *outer_values = parser->values;
    size_t outer_count = parser->value_count;
    struct fbs_instruction *statement;

    FBS_TRY(fbs_require_type(parser, value, FBS_TYPE_STRING));
    FBS_TRY(fbs_get_text_attributes(parser, defaults, values + FBS_TEXT_FIRST_ATTRIBUTE));
    *value = (struct fbs_value){.at = value->at, .type = FBS_TYPE_NUMBER};
    FBS_TRY(fbs_add_slot(parser, 0, &value->slot));
    /* A statement is being read into the parser's own values, which must not move. */
    parser->values = values;
    parser->value_count = FBS_TEXT_NUMBERS;

    enum fbs_status status = fbs_emit_statement(parser, FBS_OP_MEASURE_TEXT, 0, &statement);

    parser->values = outer_values;
    parser->value_count = outer_count;
    FBS_TRY(status);
    statement->measure.slot = value->slot;
    statement->measure.is_height = is_height;
    statement->measure.crisp = defaults->style.base.crisp;
    return FBS_OK;
}
