#include "svg/values.h"

#include "base/memory.h"
#include "base/number.h"

void fbs_svg_take_separator(const char **at)
{
    *at = fbs_svg_skip_blanks(*at);
    if (**at == ',')
        *at = fbs_svg_skip_blanks(*at + 1);
}

bool fbs_svg_take(const char **at, const char *word)
{
    const char *text = *at;

    for (; *word; word++, text++)
        if (fbs_svg_lower(*text) != *word)
            return false;
    *at = text;
    return true;
}

bool fbs_svg_take_number(const char **at, double *number)
{
    double value;
    const char *end = fbs_scan_number(fbs_svg_skip_blanks(*at), &value);

    if (!end || !isfinite(value))
        return false;
    *number = value;
    *at = end;
    return true;
}

bool fbs_svg_take_length(const char **at, struct fbs_svg_length *length)
{
    static const struct {
        char name[4];
        struct fbs_svg_length size;
    } units[] = {{"px", {1, UNIT_USER}},         {"%", {1, UNIT_PERCENT}},
                 {"em", {1, UNIT_EM}},           {"ex", {0.5, UNIT_EM}},
                 {"ch", {0.5, UNIT_EM}},         {"rem", {16, UNIT_USER}},
                 {"pt", {96. / 72, UNIT_USER}},  {"pc", {16, UNIT_USER}},
                 {"in", {96, UNIT_USER}},        {"cm", {96 / 2.54, UNIT_USER}},
                 {"mm", {96 / 25.4, UNIT_USER}}, {"q", {96 / 101.6, UNIT_USER}}};

    if (!fbs_svg_take_number(at, &length->number))
        return false;
    length->unit = UNIT_USER;
    for (size_t i = 0; **at && i < FBS_COUNT(units); i++) {
        if (fbs_svg_take(at, units[i].name)) {
            *length =
                (struct fbs_svg_length){length->number * units[i].size.number, units[i].size.unit};
            break;
        }
    }
    return true;
}

bool fbs_svg_take_angle(const char **at, double *degrees)
{
    if (!fbs_svg_take_number(at, degrees))
        return false;
    if (fbs_svg_take(at, "grad"))
        *degrees *= 0.9;
    else if (fbs_svg_take(at, "rad"))
        *degrees /= FBS_RADIANS_PER_DEGREE;
    else if (fbs_svg_take(at, "turn"))
        *degrees *= 360;
    else
        fbs_svg_take(at, "deg");
    *degrees = isfinite(*degrees) ? fmod(*degrees, 360) : 0;
    return true;
}

bool fbs_svg_take_fraction(const char **at, double *fraction)
{
    if (!fbs_svg_take_number(at, fraction))
        return false;
    if (fbs_svg_take(at, "%"))
        *fraction /= 100;
    return true;
}

bool fbs_svg_take_url(const char **at)
{
    const char *text = fbs_svg_skip_blanks(*at);

    if (!fbs_svg_take(&text, "url(") || !(text = strchr(text, ')')))
        return false;
    *at = text + 1;
    return true;
}

int fbs_svg_take_keyword(const char **at, const char *words)
{
    const char *text = fbs_svg_skip_blanks(*at);

    for (int index = 0; *words; index++) {
        size_t i = 0;

        while (words[i] > ' ' && fbs_svg_lower(text[i]) == words[i])
            i++;
        if (words[i] <= ' ' && (!text[i] || fbs_svg_is_blank(text[i]) || text[i] == ')')) {
            *at = text + i;
            return index;
        }
        while (words[i] > ' ')
            i++;
        words += i + (words[i] == ' ');
    }
    return -1;
}

int fbs_svg_parse_keyword(const char *text, const char *words)
{
    int index = text ? fbs_svg_take_keyword(&text, words) : -1;

    return index >= 0 && fbs_svg_is_end(text) ? index : -1;
}

bool fbs_svg_parse_length(const char *text, struct fbs_svg_length *length)
{
    struct fbs_svg_length found;

    if (!text || !fbs_svg_take_length(&text, &found) || !fbs_svg_is_end(text))
        return false;
    *length = found;
    return true;
}

int fbs_svg_parse_numbers(const char *text, double *numbers, int most)
{
    int count = 0;

    for (; text && count < most && fbs_svg_take_number(&text, &numbers[count]); count++)
        fbs_svg_take_separator(&text);
    return !text || fbs_svg_is_end(text) ? count : -1;
}

/* In the order in which take_transform() tries their names. */
enum function {
    MATRIX,
    TRANSLATE_X,
    TRANSLATE_Y,
    TRANSLATE,
    SCALE_X,
    SCALE_Y,
    SCALE,
    ROTATE,
    SKEW_X,
    SKEW_Y
};

static bool make_transform(enum function function, const double *n, int count, struct fbs_matrix *m)
{
    struct fbs_point turn = function >= ROTATE ? fbs_direction(n[0]) : (struct fbs_point){1, 0};

    *m = FBS_IDENTITY;
    switch (function) {
    case MATRIX:
        *m = (struct fbs_matrix){n[0], n[1], n[2], n[3], n[4], n[5]};
        return count == 6;
    case TRANSLATE:
        m->e = n[0];
        m->f = n[1];
        return count == 1 || count == 2;
    case SCALE:
        m->a = n[0];
        m->d = n[count == 2];
        return count == 1 || count == 2;
    case ROTATE:
        *m = (struct fbs_matrix){turn.x,
                                 turn.y,
                                 -turn.y,
                                 turn.x,
                                 n[1] - turn.x * n[1] + turn.y * n[2],
                                 n[2] - turn.y * n[1] - turn.x * n[2]};
        return count == 1 || count == 3;
    case TRANSLATE_X:
    case TRANSLATE_Y:
        *(function == TRANSLATE_X ? &m->e : &m->f) = n[0];
        break;
    case SCALE_X:
    case SCALE_Y:
        *(function == SCALE_X ? &m->a : &m->d) = n[0];
        break;
    case SKEW_X:
    case SKEW_Y:
        *(function == SKEW_X ? &m->c : &m->b) = turn.y / turn.x;
    }
    return count == 1;
}

static bool take_transform(const char **at, struct fbs_matrix *matrix)
{
    static const char names[][11] = {"matrix", "translatex", "translatey", "translate", "scalex",
                                     "scaley", "scale",      "rotate",     "skewx",     "skewy"};
    double numbers[6] = {0};
    size_t function = 0;
    int count = 0;

    while (function < FBS_COUNT(names) && !fbs_svg_take(at, names[function]))
        function++;
    *at = fbs_svg_skip_blanks(*at);
    if (function == FBS_COUNT(names) || !fbs_svg_take(at, "("))
        return false;
    for (; count < 6 && **at != ')'; count++) {
        struct fbs_svg_length length = {0};

        if (function >= ROTATE && count == 0
                ? !fbs_svg_take_angle(at, &length.number)
                : !fbs_svg_take_length(at, &length) || length.unit != UNIT_USER)
            return false;
        numbers[count] = length.number;
        fbs_svg_take_separator(at);
    }
    return fbs_svg_take(at, ")") && make_transform((enum function)function, numbers, count, matrix);
}

bool fbs_svg_parse_transform(const char *text, struct fbs_matrix *matrix)
{
    struct fbs_matrix all = FBS_IDENTITY, one;

    if (!text)
        return false;
    fbs_svg_take_keyword(&text, "none");
    for (text = fbs_svg_skip_blanks(text); *text; fbs_svg_take_separator(&text)) {
        if (!take_transform(&text, &one))
            return false;
        all = fbs_matrix_chain(&one, &all);
    }
    *matrix = all;
    return true;
}

bool fbs_svg_parse_view_box(const char *text, struct fbs_rect *box)
{
    double n[4];

    if (fbs_svg_parse_numbers(text, n, 4) != 4 || n[2] < 0 || n[3] < 0)
        return false;
    *box = (struct fbs_rect){n[0], n[1], n[2], n[3], 0};
    return true;
}

struct fbs_matrix fbs_svg_fit(struct fbs_rect box, const char *aspect, struct fbs_point size)
{
    enum { CENTERED = 4, STRETCHED = 9 };
    const char *at = aspect ? aspect : "";

    fbs_svg_take_keyword(&at, "defer");

    int align = fbs_svg_take_keyword(&at, "xminymin xmidymin xmaxymin xminymid xmidymid xmaxymid "
                                          "xminymax xmidymax xmaxymax none");
    bool slice = align >= 0 && fbs_svg_take_keyword(&at, "meet slice") == 1;
    struct fbs_point scale = {size.x / box.width, size.y / box.height};

    if (align < 0)
        align = CENTERED;
    if (align != STRETCHED)
        scale.x = scale.y = slice ? fbs_fmax(scale.x, scale.y) : fbs_fmin(scale.x, scale.y);

    int column = align % 3, row = align / 3 % 3;

    return (struct fbs_matrix){scale.x,
                               0,
                               0,
                               scale.y,
                               (size.x - box.width * scale.x) * column / 2 - box.x * scale.x,
                               (size.y - box.height * scale.y) * row / 2 - box.y * scale.y};
}
