/* What both ends of the control socket share: where it is, its verbs, and the form of a line. */
#ifndef FBS_DAEMON_PROTOCOL_H
#define FBS_DAEMON_PROTOCOL_H

#include <sys/un.h>

#include "base/buffer.h"

#define FBS_MAX_REQUEST 65536 /* bytes, without the newline */
#define FBS_LONG_REQUEST "the request is over the limit of 64 KiB"
#define FBS_BLANKS " \t\r"
#define FBS_ROOT_SOCKET "/run/fbscene/control"

enum fbs_status fbs_socket_address(const char *path, struct sockaddr_un *address);

/* The socket in $XDG_RUNTIME_DIR. It fails if there is no such folder. */
enum fbs_status fbs_user_socket_address(struct sockaddr_un *address);

/* Adds a blank and then the word, in quotes if it needs them. */
enum fbs_status fbs_line_add_word(struct fbs_buffer *line, const char *word);

/* The words of a line, which point into it. Zero it before the first use, and free only `at`. */
struct fbs_phrase {
    const char **at;
    size_t count, capacity;
};

/* Splits `text` in place, undoing its quotes. */
enum fbs_status fbs_phrase_split(struct fbs_phrase *line, char *text);

/* The same for a request, where what follows `draw` is one word. A comment has no words. */
enum fbs_status fbs_request_split(struct fbs_phrase *line, char *text);

enum fbs_verb {
    FBS_VERB_SET,
    FBS_VERB_GET,
    FBS_VERB_STATUS,
    FBS_VERB_SCREENSHOT,
    FBS_VERB_LOAD, /* from here on, only for root and the daemon's user */
    FBS_VERB_RELOAD,
    FBS_VERB_DRAW,
    FBS_VERB_CLEAR,
    FBS_VERB_RELEASE,
    FBS_VERB_ACQUIRE,
    FBS_VERB_QUIT,
};

/* Finds the verb among the first of at least one word, and checks the rest. Errors: ARGUMENT. */
enum fbs_status fbs_request_check(const char *const *words, size_t count, enum fbs_verb *verb);

#endif
