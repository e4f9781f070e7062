/* Parses the commands of psplash and of busybox's fbsplash. It does no I/O, and cannot fail. */
#ifndef FBS_DAEMON_SPLASH_COMMAND_H
#define FBS_DAEMON_SPLASH_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

enum fbs_splash_protocol { FBS_PSPLASH, FBS_FBSPLASH };

enum fbs_splash_verb {
    FBS_SPLASH_IGNORE,
    FBS_SPLASH_PROGRESS,
    FBS_SPLASH_MESSAGE,
    FBS_SPLASH_QUIT,
};

struct fbs_splash_command {
    enum fbs_splash_verb verb;
    int progress;        /* -100 to 100 */
    const char *message; /* `length` of the parsed bytes, none of them NUL */
    size_t length;
};

/* The length of the first command, without the NUL or newline that ends it; else `size`. */
size_t fbs_splash_measure(const char *bytes, size_t size);

/* Reads one command, as measured. It cannot fail: what is not understood is to be ignored. */
struct fbs_splash_command fbs_splash_parse(enum fbs_splash_protocol protocol, const char *bytes,
                                           size_t size);

#endif
