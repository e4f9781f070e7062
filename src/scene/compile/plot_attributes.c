#include "scene/compile/plot_attributes.h"

#include "scene/compile/arguments.h"
#include "scene/compile/lexer.h"
#include "scene/compile/types.h"

static void set_attribute(size_t number, const struct fbs_value *value,
                          struct fbs_defaults *defaults)
{
    defaults->plot[number - FBS_PLOT_LOW] = (struct fbs_text_attribute){
        value->constant, value->slot, .named = true, .computed = !value->literal};
}

enum fbs_status fbs_read_plot_attribute(struct fbs_parser *parser, size_t number,
                                        struct fbs_defaults *defaults)
{
    /* A range is not in units, so it may be of any size. */
    static const struct fbs_signature range = {"aa", NULL, "LOW,HIGH"};
    static const struct fbs_signature slots = {"s", NULL, "one number"};
    static const struct fbs_signature base = {"a", NULL, "one number"};
    static const char *const kinds[] = {"line", "area", "bars", NULL};
    size_t first = parser->value_count;
    int kind;

    if (number == FBS_PLOT_KIND) {
        FBS_TRY(fbs_read_choice(parser, "kind", kinds, &kind));
        set_attribute(number, &(struct fbs_value){.constant = kind, .literal = true}, defaults);
        return FBS_OK;
    }
    FBS_TRY(number == FBS_PLOT_LOW    ? fbs_read_signature(parser, "range", &range)
            : number == FBS_PLOT_BASE ? fbs_read_signature(parser, "base", &base)
                                      : fbs_read_signature(parser, "slots", &slots));
    for (size_t i = first; i < parser->value_count; i++) {
        FBS_TRY(fbs_require_type(parser, &parser->values[i], FBS_TYPE_NUMBER));
        set_attribute(number + i - first, &parser->values[i], defaults);
    }
    parser->value_count = first;
    return FBS_OK;
}
