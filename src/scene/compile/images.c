#include "scene/compile/images.h"

#include <string.h>

#include "base/feature.h"
#include "scene/compile/attributes.h"
#include "scene/compile/expression.h"
#include "scene/compile/shapes.h"
#include "scene/compile/template.h"
#include "scene/template.h"

/* Leaves any error of the statement pointing at the name. */
static enum fbs_status open_constant(struct fbs_parser *parser, const struct fbs_value *name,
                                     struct fbs_image_file **file)
{
    FBS_NEEDS(IMAGES);

    struct fbs_program *program = parser->program;
    struct fbs_template_values constants = {program, program->slots, program->strings, NULL};

    parser->error_at = name->at;
    FBS_TRY(fbs_expand_path(&constants, (size_t)name->constant, fbs_position_of(parser, name->at),
                            &parser->scratch));
    fbs_report_file(parser, parser->scratch.bytes);
    FBS_TRY(
        fbs_image_store_open(parser->images, parser->scratch.bytes, parser->origin->cancel, file));
    (*file)->is_constant = true;
    return fbs_image_file_check(*file);
}

enum fbs_status fbs_load_constant_image(struct fbs_parser *parser, const struct fbs_value *name,
                                        struct fbs_image **image)
{
    struct fbs_image_file *file;
    struct fbs_image_copy copy = {0};

    FBS_TRY(open_constant(parser, name, &file));
    if (file->svg && file->count == 0) {
        struct fbs_image_copy whole = {.spec = {file->width, file->height, .exact = true}};

        FBS_TRY(fbs_svg_rasterize(file->svg, &whole.image));
        FBS_TRY(fbs_image_file_add(file, whole, 0));
    }
    FBS_TRY(fbs_image_store_find(parser->images, file,
                                 &(struct fbs_image_spec){file->width, file->height, .exact = true},
                                 parser->origin->cancel, &copy));
    FBS_TRY(fbs_image_file_check(file));
    parser->error_at = NULL;
    *image = copy.image;
    return FBS_OK;
}

/* Gives the image's index, or -1 if its name is empty, or only known when it is drawn. */
static enum fbs_status keep_image(struct fbs_parser *parser, const struct fbs_value *name,
                                  double *index)
{
    struct fbs_program *program = parser->program;
    struct fbs_image_file *file;

    *index = -1;
    program->used.varying_images += !name->literal;
    if (!name->literal)
        return FBS_OK;
    parser->scratch.size = 0;
    FBS_TRY(fbs_expand_text(
        &(struct fbs_template_values){program, program->slots, program->strings, NULL},
        (size_t)name->constant, &parser->scratch));
    if (parser->scratch.size == 0)
        return FBS_OK;
    FBS_TRY(open_constant(parser, name, &file));
    parser->error_at = NULL;
    FBS_TRY(FBS_RESERVE(program->images, program->capacity.images, program->used.images + 1));
    fbs_object_retain(&file->object);
    *index = (double)program->used.images;
    program->images[program->used.images++] =
        (struct fbs_constant_image){file, fbs_position_of(parser, name->at)};
    program->used.varying_images += fbs_image_file_is_large(file);
    return FBS_OK;
}

enum fbs_status fbs_read_image(struct fbs_parser *parser)
{
    FBS_NEEDS(IMAGES);

    static const char usage[] = "X Y \"FILE\", or X Y W H \"FILE\"";
    static const struct fbs_signature signatures[] = {{"nnq", NULL, usage}, {"nnssq", NULL, usage}};
    struct fbs_defaults defaults = parser->scope->defaults;

    FBS_TRY(fbs_read_values(parser));

    bool sized = parser->value_count > 3;

    FBS_TRY(fbs_check_values(parser, 0, "image", &signatures[sized]));
    while (parser->value_count < FBS_IMAGE_NUMBERS)
        FBS_TRY(fbs_push_number(parser, 0));

    struct fbs_value *values = parser->values;

    values[FBS_IMAGE_TEMPLATE] = values[sized ? 4 : 2];
    if (sized)
        memmove(&values[FBS_IMAGE_WIDTH], &values[2], 2 * sizeof *values);
    values[FBS_IMAGE_FIT] = values[FBS_IMAGE_SIZED];
    values[FBS_IMAGE_FIT].constant = FBS_FIT_CONTAIN;
    values[FBS_IMAGE_SIZED].constant = sized;
    values[FBS_IMAGE_TINT].constant = FBS_NO_COLOR;
    FBS_TRY(fbs_compile_template(parser, fbs_read_expression, &values[FBS_IMAGE_TEMPLATE]));
    FBS_TRY(keep_image(parser, &values[FBS_IMAGE_TEMPLATE], &values[FBS_IMAGE_INDEX].constant));
    FBS_TRY(fbs_read_attributes(
        parser, FBS_TAKES_STYLE | FBS_TAKES_FIT | FBS_TAKES_FILTER | FBS_TAKES_TINT, &defaults));
    parser->values[FBS_IMAGE_FILTER].constant = defaults.filter;
    parser->values[FBS_IMAGE_PLAY].constant = defaults.plays;

    double index = parser->values[FBS_IMAGE_INDEX].constant;

    if (defaults.plays && index >= 0)
        FBS_TRY(fbs_image_store_open_animation(
            parser->images, parser->program->images[(size_t)index].file, parser->origin->cancel));
    return fbs_emit_drawing(parser, FBS_OP_IMAGE, FBS_RECT, &defaults);
}
