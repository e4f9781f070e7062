#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char latest[FBS_MESSAGE_SIZE];

static void (*warning_handler)(const char *message, void *context);
static void *warning_context;

const char *fbs_error_message(void)
{
    return latest;
}

void fbs_set_error(const char *format, ...)
{
    char message[FBS_MESSAGE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(latest, message, strlen(message) + 1);
}

void fbs_set_warning_handler(void (*handler)(const char *message, void *context), void *context)
{
    warning_handler = handler;
    warning_context = context;
}

struct fbs_warning_handler fbs_get_warning_handler(void)
{
    return (struct fbs_warning_handler){warning_handler, warning_context};
}

void fbs_warn(const char *format, ...)
{
    char message[FBS_MESSAGE_SIZE];
    va_list arguments;

    if (!warning_handler)
        return;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    warning_handler(message, warning_context);
}
