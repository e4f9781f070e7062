#include "scene/compile/text.h"

#include "base/color.h"
#include "scene/compile/attributes.h"
#include "scene/compile/expression.h"
#include "scene/compile/measure.h"
#include "scene/compile/shapes.h"
#include "scene/compile/template.h"

enum fbs_status fbs_read_text_statement(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"nnq", NULL, "X Y \"STRING\""};
    struct fbs_defaults defaults = parser->scope->defaults;

    FBS_TRY(fbs_read_signature(parser, "text", &signature));
    FBS_TRY(fbs_compile_template(parser, fbs_read_expression, &parser->values[FBS_TEXT_TEMPLATE]));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE | FBS_TAKES_TEXT, &defaults));
    FBS_TRY(FBS_RESERVE(parser->values, parser->value_capacity, FBS_TEXT_NUMBERS));
    parser->value_count = FBS_TEXT_NUMBERS;
    FBS_TRY(fbs_get_text_attributes(parser, &defaults, parser->values + FBS_TEXT_FIRST_ATTRIBUTE));
    if (!defaults.fill_named && !defaults.stroke_named)
        defaults.style.base.fill = fbs_solid(FBS_WHITE);
    /* Fonts are drawn for this rule, and their contours may overlap. */
    defaults.style.base.rule = FBS_RULE_NONZERO;
    return fbs_emit_drawing(parser, FBS_OP_TEXT, FBS_PATH, &defaults);
}
