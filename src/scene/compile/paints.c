#include "scene/compile/paints.h"

#include <string.h>

#include "pixel/image.h"
#include "scene/compile/arguments.h"
#include "scene/compile/emit.h"
#include "scene/compile/expression.h"
#include "scene/compile/images.h"
#include "scene/compile/lexer.h"
#include "scene/compile/template.h"
#include "scene/compile/types.h"
#include "scene/gradient.h"

/* Names the scene's next shader, which starts as NULL. */
static enum fbs_status declare_shader(struct fbs_parser *parser, struct fbs_word name,
                                      uint32_t *index)
{
    struct fbs_program *program = parser->program;
    struct fbs_value paint = {.type = FBS_TYPE_PAINT,
                              .constant = FBS_FIRST_SHADER - (double)program->used.shaders};

    FBS_TRY(FBS_RESERVE(program->shaders, program->capacity.shaders, program->used.shaders + 1));
    *index = (uint32_t)program->used.shaders++;
    program->shaders[*index] = NULL;
    return fbs_declare(parser, name, &paint);
}

static enum fbs_status check_stops(struct fbs_parser *parser, size_t first)
{
    const struct fbs_value *values = parser->values;

    if (parser->value_count - first > (size_t)2 * FBS_MAX_GRADIENT_STOPS)
        return fbs_fail(FBS_ERROR_LIMIT, "this gradient is over the limit of %d stops",
                        FBS_MAX_GRADIENT_STOPS);
    for (size_t i = first + 2; i < parser->value_count; i += 2)
        if (values[i].literal && values[i - 2].literal &&
            values[i].constant < values[i - 2].constant)
            return fbs_reject(parser, values[i].at, "this offset is less than the one before it");
    return FBS_OK;
}

enum fbs_status fbs_read_gradient(struct fbs_parser *parser)
{
    static const char *const kinds[] = {"linear", "radial", NULL};
    static const struct fbs_signature signatures[] = {
        {"nnnnfc", "fc", "X0 Y0 X1 Y1, then pairs OFFSET COLOUR"},
        {"nnsfc", "fc", "CX CY R, then pairs OFFSET COLOUR"},
    };
    struct fbs_program *program = parser->program;
    struct fbs_instruction *gradient;
    struct fbs_word name;
    bool constant = true;
    int radial;

    FBS_TRY(fbs_read_new_name(parser, &name));
    FBS_TRY(fbs_read_choice(parser, "a gradient", kinds, &radial));
    FBS_TRY(fbs_read_signature(parser, "gradient", &signatures[radial]));
    FBS_TRY(check_stops(parser, fbs_first_stop(radial)));
    for (size_t i = 0; i < parser->value_count; i++)
        constant &= !parser->values[i].slot && isfinite(parser->values[i].constant);

    size_t code_before = program->used.code;

    FBS_TRY(fbs_emit_statement(parser, FBS_OP_GRADIENT, 0, &gradient));
    gradient->kind = (uint8_t)radial;
    FBS_TRY(declare_shader(parser, name, &gradient->shader));
    /* A constant one is made once. If that fails, evaluation tries again and reports it. */
    if (constant && fbs_make_gradient(gradient, &program->shaders[gradient->shader]) == FBS_OK)
        program->used.code = code_before;
    return FBS_OK;
}

static enum fbs_status read_bit_color(struct fbs_parser *parser, fbs_color *color)
{
    struct fbs_value value;

    fbs_skip_separators(parser);
    FBS_TRY(fbs_read_operand(parser, &value));
    FBS_TRY(fbs_require_type(parser, &value, FBS_TYPE_COLOR));
    FBS_TRY(fbs_require_constant(parser, &value));
    *color = fbs_color_of(value.constant);
    return FBS_OK;
}

static enum fbs_status measure_rows(struct fbs_parser *parser, size_t *width, size_t *height)
{
    fbs_skip_separators(parser);
    do {
        const char *row = parser->at;

        FBS_TRY(fbs_read_string(parser, "a row of bits in quotes"));

        size_t length = strspn(parser->string, "01");

        if (length == 0 || parser->string[length])
            return fbs_reject(parser, row + 1 + length, "a row holds only 0 and 1, one or more");
        if (++*height > 1 && length != *width)
            return fbs_reject(parser, row, "this row has %zu bits, but the first has %zu", length,
                              *width);
        *width = length;
        fbs_skip_separators(parser);
    } while (!fbs_at_end(parser));
    return FBS_OK;
}

static enum fbs_status fill_rows(struct fbs_parser *parser, const fbs_color colors[2],
                                 struct fbs_image *image)
{
    fbs_color *pixel = image->pixels;

    for (int y = 0; y < image->height; y++) {
        FBS_TRY(fbs_read_string(parser, "a row of bits in quotes"));
        for (int x = 0; x < image->width; x++)
            *pixel++ = colors[parser->string[x] == '1'];
    }
    fbs_image_finish(image);
    return FBS_OK;
}

static enum fbs_status read_bits(struct fbs_parser *parser, struct fbs_shader **shader)
{
    struct fbs_image *image;
    size_t width = 0, height = 0;
    fbs_color colors[2];

    FBS_TRY(read_bit_color(parser, &colors[0]));
    FBS_TRY(read_bit_color(parser, &colors[1]));

    const char *rows = parser->at;

    FBS_TRY(measure_rows(parser, &width, &height));
    FBS_TRY(fbs_count_data(parser, width * height * sizeof(fbs_color)));
    FBS_TRY(fbs_image_allocate((int64_t)width, (int64_t)height, &image));
    parser->at = rows;

    enum fbs_status status = fill_rows(parser, colors, image);

    if (status == FBS_OK)
        status = fbs_shader_create_pattern(image, false, shader);
    fbs_image_release(image);
    return status;
}

static enum fbs_status read_tile(struct fbs_parser *parser, struct fbs_shader **shader)
{
    static const struct fbs_signature signature = {"q", NULL, "one file name after 'image'"};
    struct fbs_image *image;

    FBS_TRY(fbs_read_signature(parser, "pattern", &signature));

    struct fbs_value *file = &parser->values[0];

    FBS_TRY(fbs_compile_template(parser, fbs_read_expression, file));
    if (!file->literal)
        return fbs_reject(parser, file->at, "a pattern's file name can insert only constants");
    FBS_TRY(fbs_load_constant_image(parser, file, &image));
    return fbs_shader_create_pattern(image, true, shader);
}

enum fbs_status fbs_read_pattern(struct fbs_parser *parser)
{
    static const char *const kinds[] = {"bits", "image", NULL};
    struct fbs_shader *shader;
    struct fbs_word name;
    uint32_t index;
    int kind;

    FBS_TRY(fbs_read_new_name(parser, &name));
    FBS_TRY(fbs_read_choice(parser, "a pattern", kinds, &kind));
    FBS_TRY(kind == 0 ? read_bits(parser, &shader) : read_tile(parser, &shader));

    enum fbs_status status = declare_shader(parser, name, &index);

    if (status == FBS_OK)
        parser->program->shaders[index] = shader;
    else
        fbs_shader_release(shader);
    return status;
}
