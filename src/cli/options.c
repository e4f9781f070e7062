#include "cli/options.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/math.h"
#include "base/memory.h"
#include "base/number.h"
#include "cli/report.h"
#include "pixel/surface.h"
#include "scene/suggest.h"

#define HELP_COLUMN 26

enum fbs_status fbs_parse_flag(const struct fbs_option *option, const char *text)
{
    (void)text;
    *(bool *)option->target = true;
    return FBS_OK;
}

enum fbs_status fbs_parse_text(const struct fbs_option *option, const char *text)
{
    *(const char **)option->target = text;
    if (text && !text[0])
        return fbs_fail(FBS_ERROR_ARGUMENT, "expected %s", option->value);
    return FBS_OK;
}

enum fbs_status fbs_parse_any_text(const struct fbs_option *option, const char *text)
{
    *(const char **)option->target = text;
    return FBS_OK;
}

static enum fbs_status add_word(struct fbs_words *words, const char *word)
{
    FBS_TRY(FBS_RESERVE(words->at, words->capacity, words->count + 1));
    words->at[words->count++] = word;
    return FBS_OK;
}

enum fbs_status fbs_parse_only_text(const struct fbs_option *option, const char *text)
{
    if (*(const char **)option->target)
        return fbs_fail(FBS_ERROR_ARGUMENT, "it may be given only once");
    return fbs_parse_text(option, text);
}

enum fbs_status fbs_parse_words(const struct fbs_option *option, const char *text)
{
    return add_word(option->target, text);
}

/* Returns where the digits end, or NULL if there are none or they overflow. */
static const char *scan_count(const char *text, int *count)
{
    const char *at = text;

    for (*count = 0; isdigit((unsigned char)*at); at++) {
        if (*count > (INT_MAX - (*at - '0')) / 10)
            return NULL;
        *count = *count * 10 + (*at - '0');
    }
    return at == text ? NULL : at;
}

enum fbs_status fbs_parse_between(const struct fbs_option *option, const char *text, int least,
                                  int most)
{
    int *value = option->target;
    const char *end = scan_count(text, value);

    if (!end || *end || *value < least || *value > most)
        return fbs_fail(FBS_ERROR_ARGUMENT, "expected a whole number from %d to %d", least, most);
    return FBS_OK;
}

enum fbs_status fbs_parse_count(const struct fbs_option *option, const char *text)
{
    return fbs_parse_between(option, text, 0, INT_MAX);
}

enum fbs_status fbs_parse_seconds(const struct fbs_option *option, const char *text)
{
    double *seconds = option->target;
    const char *end = fbs_scan_number(text, seconds);

    if (!end || *end || *seconds < 0 || !isfinite(*seconds))
        return fbs_fail(FBS_ERROR_ARGUMENT, "expected seconds, such as 0 or 2.5");
    return FBS_OK;
}

enum fbs_status fbs_parse_size(const struct fbs_option *option, const char *text)
{
    struct fbs_size *size = option->target;
    const char *end = scan_count(text, &size->width);

    end = end && (*end == 'x' || *end == 'X') ? scan_count(end + 1, &size->height) : NULL;
    if (!end || *end)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "expected WIDTHxHEIGHT such as 800x480, up to %d a side",
                        FBS_MAX_SURFACE_SIDE);
    return fbs_check_surface_size(size->width, size->height);
}

enum fbs_status fbs_parse_choice(const struct fbs_option *option, const char *text)
{
    const char *choice = option->value;

    for (int position = 0;; position++) {
        size_t length = strcspn(choice, "|");

        if (strlen(text) == length && strncasecmp(text, choice, length) == 0) {
            *(int *)option->target = position;
            return FBS_OK;
        }
        if (!choice[length])
            return fbs_fail(FBS_ERROR_ARGUMENT, "expected one of %s", option->value);
        choice += length + 1;
    }
}

bool fbs_cli_is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static void print_option(const struct fbs_option *option)
{
    int width = printf("  %s %s", option->name, option->value ? option->value : "");

    if (width >= HELP_COLUMN) {
        putchar('\n');
        width = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
}

static void print_help(const struct fbs_option *const *tables)
{
    const struct fbs_command *command = fbs_running_command;

    printf("Usage: %s%s%s%s\n", fbs_command_prefix, command->name, command->operands[0] ? " " : "",
           command->operands);
    if (command->list_operands)
        command->list_operands();
    puts(command->summary);
    if (strstr(command->operands, "SCENE"))
        puts("SCENE is a file, - for standard input, or one or more -e STATEMENT.");
    puts("\nOptions:");
    for (; *tables; tables++)
        for (const struct fbs_option *option = *tables; option->name; option++)
            print_option(option);
    print_option(&(struct fbs_option){.name = "--help", .help = "Print this and exit"});
}

/* The name is the first `length` characters of `word`. */
static const struct fbs_option *find_option(const struct fbs_option *const *tables,
                                            const char *word, size_t length)
{
    struct fbs_suggestion suggestion = {.wrong = {word, length}};

    for (; *tables; tables++) {
        for (const struct fbs_option *option = *tables; option->name; option++) {
            if (strlen(option->name) == length && memcmp(option->name, word, length) == 0)
                return option;
            fbs_suggest(&suggestion, option->name);
        }
    }
    fbs_suggest(&suggestion, "--help");
    fbs_cli_unknown_word("option", word, suggestion.best.text);
}

/* Takes "--name", "--name VALUE" or "--name=VALUE", and returns the number of words used. */
static int parse_option(const struct fbs_option *const *tables, char **words)
{
    size_t length = strcspn(words[0], "=");
    const struct fbs_option *option = find_option(tables, words[0], length);
    bool attached = words[0][length] == '=';
    const char *text = attached ? words[0] + length + 1 : words[1];

    if (!option->value && attached)
        fbs_cli_usage_error("%s takes no value", option->name);
    if (option->value && !text)
        fbs_cli_usage_error("%s needs a value: %s", option->name, option->value);

    enum fbs_status status = option->parse(option, option->value ? text : NULL);

    if (status == FBS_ERROR_MEMORY)
        fbs_cli_exit(fbs_cli_finish(status));
    if (status != FBS_OK)
        fbs_cli_usage_error("%s '%.200s': %s", option->name, option->value ? text : "",
                            fbs_error_message());
    return option->value && !attached ? 2 : 1;
}

/* "-" alone is standard input, and a negative number is an operand too. */
static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] && word[1] != '.' && !isdigit((unsigned char)word[1]);
}

void fbs_cli_parse(char **words, const struct fbs_option *const *tables, struct fbs_words *operands)
{
    bool options_ended = false;

    while (*words) {
        if (options_ended || !is_option(*words)) {
            if (!operands)
                fbs_cli_usage_error("unexpected argument '%s'", *words);
            if (add_word(operands, *words++) != FBS_OK)
                fbs_cli_exit(fbs_cli_finish(FBS_ERROR_MEMORY));
        } else if (strcmp(*words, "--") == 0) {
            options_ended = true;
            words++;
        } else if (fbs_cli_is_help(*words)) {
            print_help(tables);
            fbs_cli_exit(FBS_EXIT_DONE);
        } else {
            words += parse_option(tables, words);
        }
    }
}
