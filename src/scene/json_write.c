#include <stdio.h>

#include "base/feature.h"
#include "scene/json.h"

static enum fbs_status write_string(const char *text, struct fbs_buffer *out)
{
    FBS_TRY(fbs_buffer_add_text(out, "\""));
    for (; *text; text++) {
        char spelling[sizeof "\\u0000"] = {*text};

        if (*text == '"' || *text == '\\' || *text == '\n')
            snprintf(spelling, sizeof spelling, "\\%c", *text == '\n' ? 'n' : *text);
        else if ((unsigned char)*text < ' ' || *text == 0x7f)
            snprintf(spelling, sizeof spelling, "\\u%04x", (unsigned char)*text);
        FBS_TRY(fbs_buffer_add_text(out, spelling));
    }
    return fbs_buffer_add_text(out, "\"");
}

static enum fbs_status write_compound(const struct fbs_program *program, enum fbs_type type,
                                      const struct fbs_data *data, struct fbs_buffer *out)
{
    const struct fbs_schema *schema = fbs_schema_of(program->schemas, type);
    bool is_list = fbs_is_list(program->schemas, type);

    FBS_TRY(fbs_buffer_add_text(out, is_list ? "[" : "{"));
    for (size_t i = 0; i < data->count; i++) {
        const struct fbs_name *field = is_list ? NULL : &schema->fields.entries[i];

        FBS_TRY(fbs_buffer_add_text(out, i > 0 ? "," : ""));
        if (field) {
            FBS_TRY(fbs_buffer_add_text(out, "\""));
            FBS_TRY(fbs_buffer_add(out, field->word.text, field->word.length));
            FBS_TRY(fbs_buffer_add_text(out, "\":"));
        }
        FBS_TRY(
            fbs_json_write(program, field ? field->value.type : schema->item, data->items[i], out));
    }
    return fbs_buffer_add_text(out, is_list ? "]" : "}");
}

enum fbs_status fbs_json_write(const struct fbs_program *program, enum fbs_type type,
                               struct fbs_element value, struct fbs_buffer *out)
{
    FBS_NEEDS(LISTS);

    char text[FBS_FORMATTED_SIZE];

    if (fbs_is_compound(type))
        return write_compound(program, type, value.data, out);
    if (type == FBS_TYPE_STRING)
        return write_string(fbs_data_text(value.data), out);
    if (type == FBS_TYPE_COLOR) {
        fbs_format_color(text, value.number);
        return write_string(text, out);
    }
    fbs_format_number(text, value.number, (struct fbs_number_format){0});
    return fbs_buffer_add_text(out, text);
}
