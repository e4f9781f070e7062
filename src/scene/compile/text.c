#include "scene/compile/text.h"

#include "base/color.h"
#include "scene/compile/attributes.h"
#include "scene/compile/fonts.h"
#include "scene/compile/shapes.h"
#include "scene/compile/template.h"

#define DEFAULT_SIZE 16

static enum fbs_status push_text_attributes(struct fbs_parser *parser,
                                            const struct fbs_defaults *defaults)
{
    static const double if_absent[FBS_TEXT_ATTRIBUTE_COUNT] = {
        [FBS_TEXT_SIZE] = DEFAULT_SIZE,
        [FBS_TEXT_MAX_WIDTH] = FBS_MAX_COORDINATE,
    };

    for (int i = 0; i < FBS_TEXT_ATTRIBUTE_COUNT; i++) {
        const struct fbs_text_attribute *given = &defaults->text[i];

        FBS_TRY(fbs_push_number(parser, given->named ? given->constant : if_absent[i]));
        parser->values[FBS_TEXT_FIRST_ATTRIBUTE + i].slot = given->slot;
        parser->values[FBS_TEXT_FIRST_ATTRIBUTE + i].literal = !given->computed;
    }
    if (defaults->text[FBS_TEXT_FONT].named)
        return FBS_OK;
    return fbs_use_font(parser, FBS_DEFAULT_FONT, NULL,
                        &parser->values[FBS_TEXT_FIRST_ATTRIBUTE + FBS_TEXT_FONT].constant);
}

enum fbs_status fbs_read_text_statement(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"nnq", NULL, "X Y \"STRING\""};
    struct fbs_defaults defaults = parser->scope->defaults;

    FBS_TRY(fbs_read_signature(parser, "text", &signature));
    FBS_TRY(fbs_compile_template(parser, &parser->values[FBS_TEXT_TEMPLATE]));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE | FBS_TAKES_TEXT, &defaults));
    FBS_TRY(push_text_attributes(parser, &defaults));
    if (!defaults.fill_named && !defaults.stroke_named)
        defaults.style.base.fill = fbs_solid(FBS_WHITE);
    /* Fonts are drawn for this rule, and their contours may overlap. */
    defaults.style.base.rule = FBS_RULE_NONZERO;
    return fbs_emit_drawing(parser, FBS_OP_TEXT, FBS_PATH, &defaults);
}
