/* SVG's path commands, from text or from an array of numbers. */
#include "geometry/path.h"

#include <string.h>

#include "base/number.h"

#define MOST_ARGUMENTS 7

struct interpreter {
    struct fbs_path_builder builder;
    char previous;            /* the last command, in upper case */
    struct fbs_point control; /* its last control point, which S and T reflect */
};

static char upper_case(char letter)
{
    return (char)(letter & ~0x20);
}

/* -1 if the letter is no command. */
static int count_arguments(char letter)
{
    static const char commands[] = "MLHVCSQTAZmlhvcsqtaz";
    static const int counts[] = {2, 2, 1, 1, 6, 4, 4, 2, 7, 0};
    const char *found = letter ? strchr(commands, letter) : NULL;

    return found ? counts[(size_t)(found - commands) % FBS_COUNT(counts)] : -1;
}

static struct fbs_point reflect(const struct interpreter *state, const char *curve_commands)
{
    struct fbs_point current = state->builder.current;

    if (state->previous != curve_commands[0] && state->previous != curve_commands[1])
        return current;
    return fbs_add(current, fbs_subtract(current, state->control));
}

static struct fbs_point point_at(const double *numbers, struct fbs_point origin)
{
    return (struct fbs_point){origin.x + numbers[0], origin.y + numbers[1]};
}

static enum fbs_status obey(struct interpreter *state, char letter, const double *numbers)
{
    struct fbs_path_builder *builder = &state->builder;
    char command = upper_case(letter);
    struct fbs_point current = builder->current;
    struct fbs_point origin = letter == command ? (struct fbs_point){0, 0} : current;
    struct fbs_point first;

    if (!state->previous && command != 'M')
        return fbs_fail(FBS_ERROR_SYNTAX, "path data must start with M, not %c", letter);
    switch (command) {
    case 'M':
        fbs_path_move(builder, point_at(numbers, origin));
        break;
    case 'L':
        fbs_path_line(builder, point_at(numbers, origin));
        break;
    case 'H':
        fbs_path_line(builder, (struct fbs_point){origin.x + numbers[0], current.y});
        break;
    case 'V':
        fbs_path_line(builder, (struct fbs_point){current.x, origin.y + numbers[0]});
        break;
    case 'C':
    case 'S':
        first = command == 'C' ? point_at(numbers, origin) : reflect(state, "CS");
        numbers += command == 'C' ? 2 : 0;
        state->control = point_at(numbers, origin);
        fbs_path_cubic(builder, first, state->control, point_at(numbers + 2, origin));
        break;
    case 'Q':
    case 'T':
        state->control = command == 'Q' ? point_at(numbers, origin) : reflect(state, "QT");
        numbers += command == 'Q' ? 2 : 0;
        fbs_path_quadratic(builder, state->control, point_at(numbers, origin));
        break;
    case 'A':
        fbs_path_arc(builder, (struct fbs_point){numbers[0], numbers[1]}, numbers[2],
                     numbers[3] != 0, numbers[4] != 0, point_at(numbers + 5, origin));
        break;
    default:
        fbs_path_close(builder);
    }
    state->previous = command;
    return builder->status;
}

static enum fbs_status conclude(struct interpreter *state, enum fbs_status status,
                                struct fbs_path **path)
{
    state->builder.status = status;
    return fbs_path_finish(&state->builder, path);
}

static enum fbs_status obey_all(struct interpreter *state, const char *verbs, const double *numbers,
                                size_t count)
{
    size_t used = 0;

    if (*verbs && upper_case(*verbs) != 'M')
        return fbs_fail(FBS_ERROR_ARGUMENT, "a path must start with M");
    for (; *verbs; verbs++) {
        int arguments = count_arguments(*verbs);

        if (arguments < 0)
            return fbs_fail(FBS_ERROR_ARGUMENT, "a verb of the path is not one of MLHVCSQTAZ");
        if (count - used < (size_t)arguments)
            return fbs_fail(FBS_ERROR_ARGUMENT, "the path's verbs take more than %zu numbers",
                            count);
        FBS_TRY(obey(state, *verbs, numbers + used));
        used += arguments;
    }
    if (used < count)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the path's verbs take %zu numbers, not %zu", used,
                        count);
    return FBS_OK;
}

enum fbs_status fbs_path_create(const char *verbs, const double *numbers, size_t count,
                                struct fbs_path **path)
{
    struct interpreter state = {0};

    return conclude(&state, obey_all(&state, verbs, numbers, count), path);
}

static const char *skip_separators(const char *text)
{
    while (*text == ' ' || *text == ',' || (*text >= '\t' && *text <= '\r'))
        text++;
    return text;
}

/* Here and below, `text` moves on past what is read, and stops at an error. */
static enum fbs_status read_arguments(const char **text, char letter, double *numbers)
{
    int count = count_arguments(letter);

    for (int i = 0; i < count; i++) {
        const char *at = *text = skip_separators(*text);

        /* A flag is one digit, and the next number may follow it at once. */
        if (upper_case(letter) == 'A' && (i == 3 || i == 4)) {
            if (*at != '0' && *at != '1')
                return fbs_fail(FBS_ERROR_SYNTAX, "an arc flag in path data must be 0 or 1");
            numbers[i] = *at++ - '0';
        } else if (!(at = fbs_scan_number(at, &numbers[i]))) {
            return fbs_fail(FBS_ERROR_SYNTAX, "path command %c takes %d number%s, but has %d",
                            letter, count, count == 1 ? "" : "s", i);
        } else if (fabs(numbers[i]) > FBS_MAX_COORDINATE) {
            return fbs_fail(FBS_ERROR_RANGE, "a number in the path data is past 1e9");
        }
        *text = at;
    }
    return FBS_OK;
}

static enum fbs_status read_commands(struct interpreter *state, const char **text)
{
    double numbers[MOST_ARGUMENTS] = {0};
    char implied = 0; /* what further numbers would mean */

    while (*(*text = skip_separators(*text))) {
        const char *start = *text;
        char letter = *start;

        if (count_arguments(letter) >= 0)
            (*text)++;
        else if (implied && strchr("+-.0123456789", letter))
            letter = implied;
        else
            return fbs_fail(FBS_ERROR_SYNTAX,
                            "expected a path command: one of M L H V C S Q T A Z");
        FBS_TRY(read_arguments(text, letter, numbers));

        enum fbs_status status = obey(state, letter, numbers);

        if (status != FBS_OK) {
            *text = start;
            return status;
        }
        implied = letter;
        if (upper_case(letter) == 'M')
            implied = letter == 'M' ? 'L' : 'l';
        else if (upper_case(letter) == 'Z')
            implied = 0;
    }
    return FBS_OK;
}

enum fbs_status fbs_path_parse_at(const char *data, size_t *error_offset, struct fbs_path **path)
{
    struct interpreter state = {0};
    const char *text = data;
    enum fbs_status status = read_commands(&state, &text);

    *error_offset = text - data;
    return conclude(&state, status, path);
}

enum fbs_status fbs_path_parse_prefix(const char *data, bool *whole, struct fbs_path **path)
{
    struct interpreter state = {0};

    *whole = read_commands(&state, &data) == FBS_OK;
    return fbs_path_finish(&state.builder, path);
}

enum fbs_status fbs_path_parse(const char *data, struct fbs_path **path)
{
    size_t offset;
    enum fbs_status status = fbs_path_parse_at(data, &offset, path);

    if (status == FBS_ERROR_SYNTAX)
        fbs_set_error("%s, at byte %zu", fbs_error_message(), offset + 1);
    return status;
}
