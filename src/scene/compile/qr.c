#include "scene/compile/qr.h"

#include "base/library.h"
#include "scene/compile/attributes.h"
#include "scene/compile/expression.h"
#include "scene/compile/shapes.h"
#include "scene/compile/template.h"

enum fbs_status fbs_read_qr(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"nnsq", NULL, "X Y SIZE \"TEXT\""};
    struct fbs_defaults defaults = parser->scope->defaults;

    FBS_TRY(fbs_read_signature(parser, "qr", &signature));
    FBS_TRY(fbs_compile_template(parser, fbs_read_expression, &parser->values[FBS_QR_TEMPLATE]));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE, &defaults));
    FBS_TRY(fbs_library_load(FBS_LIBRARY_QRENCODE));
    return fbs_emit_drawing(parser, FBS_OP_QR, FBS_PATH, &defaults);
}
