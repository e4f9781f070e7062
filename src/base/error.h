/* The one error convention: return a status, and leave its cause in the thread's message. */
#ifndef FBS_BASE_ERROR_H
#define FBS_BASE_ERROR_H

#include <fbscene/base.h>

#define FBS_PRINTF(format_index) __attribute__((format(printf, format_index, format_index + 1)))

/* Longer messages are cut. */
#define FBS_MESSAGE_SIZE 2048

/* Sets the message. An argument may be the current message, to put context before it. */
__attribute__((cold)) void fbs_set_error(const char *format, ...) FBS_PRINTF(1);

/* Sets the message and yields `status`. A macro, so that analysers see which status that is. */
#define fbs_fail(status, ...) (fbs_set_error(__VA_ARGS__), (enum fbs_status)(status))

static inline enum fbs_status fbs_out_of_memory(void)
{
    return fbs_fail(FBS_ERROR_MEMORY, "out of memory");
}

void fbs_warn(const char *format, ...) FBS_PRINTF(1);

struct fbs_warning_handler {
    void (*call)(const char *message, void *context); /* or NULL */
    void *context;
};

/* What fbs_set_warning_handler() was last given. */
struct fbs_warning_handler fbs_get_warning_handler(void);

/* Passes a failure up. Only for where there is nothing to clean up. */
#define FBS_TRY(call)                                                                              \
    do {                                                                                           \
        enum fbs_status tried = (call);                                                            \
        if (tried != FBS_OK)                                                                       \
            return tried;                                                                          \
    } while (0)

#endif
