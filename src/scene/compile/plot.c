#include "scene/compile/plot.h"

#include "base/color.h"
#include "base/feature.h"
#include "scene/compile/attributes.h"
#include "scene/compile/shapes.h"
#include "scene/compile/types.h"

enum fbs_status fbs_read_plot(struct fbs_parser *parser)
{
    FBS_NEEDS(LISTS);

    static const struct fbs_signature signature = {"nnssa", NULL, "X Y W H LIST"};
    struct fbs_defaults defaults = parser->scope->defaults;
    struct fbs_compiled_style *compiled = &defaults.style;

    FBS_TRY(fbs_read_signature(parser, "plot", &signature));
    FBS_TRY(fbs_require_numbers(parser, &parser->values[FBS_PLOT_LIST], "plot"));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE | FBS_TAKES_PLOT, &defaults));
    for (size_t i = 0; i < FBS_COUNT(defaults.plot); i++) {
        FBS_TRY(fbs_push_number(parser, defaults.plot[i].constant));
        parser->values[FBS_PLOT_LOW + i].slot = defaults.plot[i].slot;
        parser->values[FBS_PLOT_LOW + i].literal = !defaults.plot[i].computed;
    }
    FBS_TRY(fbs_push_number(parser, defaults.plot[0].named));
    FBS_TRY(fbs_push_number(parser, defaults.plot[FBS_PLOT_BASE - FBS_PLOT_LOW].named));
    if (parser->values[FBS_PLOT_KIND].constant == FBS_PLOT_LINE) {
        compiled->base.fill.kind = FBS_PAINT_NONE;
        compiled->slots.fill = 0;
        if (!defaults.stroke_named)
            compiled->base.stroke = fbs_solid(FBS_WHITE);
    } else if (!defaults.fill_named && !defaults.stroke_named) {
        compiled->base.fill = fbs_solid(FBS_WHITE);
    }
    return fbs_emit_drawing(parser, FBS_OP_PLOT, FBS_POLYGON, &defaults);
}
