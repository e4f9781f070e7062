#include "daemon/splash/command.h"

#include <ctype.h>
#include <string.h>

#define FULL 100

struct text {
    const char *at, *end;
};

static bool take(struct text *text, const char *prefix)
{
    size_t length = strlen(prefix);

    if ((size_t)(text->end - text->at) < length || memcmp(text->at, prefix, length) != 0)
        return false;
    text->at += length;
    return true;
}

static bool starts_with_digit(struct text text)
{
    return text.at < text.end && isdigit((unsigned char)*text.at);
}

/* The leading digits, or 0 if there are none. Anything past FULL comes out as FULL + 1. */
static int read_percentage(struct text text)
{
    int value = 0;

    for (; starts_with_digit(text) && value <= FULL; text.at++)
        value = value * 10 + (*text.at - '0');
    return value > FULL ? FULL + 1 : value;
}

/* psplash reads its number as atoi() does: "40%" is 40, and a word is 0. */
static int read_signed_percentage(struct text text)
{
    while (text.at < text.end && isspace((unsigned char)*text.at))
        text.at++;

    bool negative = !take(&text, "+") && take(&text, "-");
    int value = read_percentage(text);

    if (value > FULL)
        value = FULL;
    return negative ? -value : value;
}

static struct fbs_splash_command parse_psplash(struct text text)
{
    struct fbs_splash_command command = {.verb = FBS_SPLASH_IGNORE};

    while (text.at < text.end && *text.at == ' ')
        text.at++;
    if (take(&text, "MSG ")) {
        command.message = text.at;
        command.length = text.end - text.at;
        if (command.length > 0)
            command.verb = FBS_SPLASH_MESSAGE;
    } else if (take(&text, "PROGRESS ")) {
        command.progress = read_signed_percentage(text);
        if (text.at < text.end)
            command.verb = FBS_SPLASH_PROGRESS;
    } else if (take(&text, "QUIT") && (text.at == text.end || *text.at == ' ')) {
        command.verb = FBS_SPLASH_QUIT;
    }
    return command;
}

static struct fbs_splash_command parse_fbsplash(struct text text)
{
    int progress = read_percentage(text);

    if (starts_with_digit(text) && progress <= FULL)
        return (struct fbs_splash_command){.verb = FBS_SPLASH_PROGRESS, .progress = progress};
    return (struct fbs_splash_command){.verb = take(&text, "exit") ? FBS_SPLASH_QUIT
                                                                   : FBS_SPLASH_IGNORE};
}

size_t fbs_splash_measure(const char *bytes, size_t size)
{
    size_t length = 0;

    while (length < size && bytes[length] != '\n' && bytes[length] != '\0')
        length++;
    return length;
}

struct fbs_splash_command fbs_splash_parse(enum fbs_splash_protocol protocol, const char *bytes,
                                           size_t size)
{
    struct text text = {bytes, bytes + size};

    return protocol == FBS_PSPLASH ? parse_psplash(text) : parse_fbsplash(text);
}
