#include "scene/compile/images.h"

#include <string.h>

#include "pixel/image.h"
#include "scene/compile/attributes.h"
#include "scene/compile/shapes.h"
#include "scene/compile/template.h"
#include "scene/image_cache.h"
#include "scene/template.h"

enum fbs_status fbs_load_constant_image(struct fbs_parser *parser, const struct fbs_value *name,
                                        struct fbs_image **image)
{
    struct fbs_program *program = parser->program;
    struct fbs_template_values constants = {program, program->slots, program->strings, NULL};
    struct fbs_cached *entry;

    parser->error_at = name->at;
    FBS_TRY(fbs_expand_path(&constants, (size_t)name->constant, fbs_position_of(parser, name->at),
                            &parser->scratch));
    FBS_TRY(fbs_find_image_entry(parser->images, &parser->scratch, &entry));
    if (!entry->object) {
        fbs_report_file(parser, entry->key);
        FBS_TRY(fbs_decode_image_entry(parser->images, entry));
    }
    parser->error_at = NULL;
    *image = (struct fbs_image *)entry->object;
    return FBS_OK;
}

/* Gives the image's index, or -1 if its name is only known when it is drawn. */
static enum fbs_status keep_image(struct fbs_parser *parser, const struct fbs_value *name,
                                  double *index)
{
    struct fbs_program *program = parser->program;
    struct fbs_image *image;

    *index = -1;
    if (!name->literal)
        return FBS_OK;
    FBS_TRY(fbs_load_constant_image(parser, name, &image));
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements are pointers.
    FBS_TRY(FBS_RESERVE(program->images, program->capacity.images, program->used.images + 1));
    fbs_object_retain(&image->object);
    *index = (double)program->used.images;
    program->images[program->used.images++] = image;
    return FBS_OK;
}

enum fbs_status fbs_read_image(struct fbs_parser *parser)
{
    static const char usage[] = "X Y \"FILE\", or X Y W H \"FILE\"";
    static const struct fbs_signature signatures[] = {{"nnq", NULL, usage}, {"nnssq", NULL, usage}};
    struct fbs_defaults defaults = parser->scope->defaults;

    FBS_TRY(fbs_read_values(parser));

    bool sized = parser->value_count > 3;

    FBS_TRY(fbs_check_values(parser, 0, "image", &signatures[sized]));
    while (parser->value_count <= FBS_IMAGE_INDEX)
        FBS_TRY(fbs_push_number(parser, 0));

    struct fbs_value *values = parser->values;

    values[FBS_IMAGE_TEMPLATE] = values[sized ? 4 : 2];
    if (sized)
        memmove(&values[FBS_IMAGE_WIDTH], &values[2], 2 * sizeof *values);
    values[FBS_IMAGE_FIT] = values[FBS_IMAGE_SIZED];
    values[FBS_IMAGE_FIT].constant = FBS_FIT_CONTAIN;
    values[FBS_IMAGE_SIZED].constant = sized;
    FBS_TRY(fbs_compile_template(parser, &values[FBS_IMAGE_TEMPLATE]));
    FBS_TRY(keep_image(parser, &values[FBS_IMAGE_TEMPLATE], &values[FBS_IMAGE_INDEX].constant));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE | FBS_TAKES_FIT, &defaults));
    return fbs_emit_drawing(parser, FBS_OP_IMAGE, FBS_RECT, &defaults);
}
