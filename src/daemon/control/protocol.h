/* What both ends of the control socket share: its address, and the quoting of words in a line. */
#ifndef FBS_DAEMON_CONTROL_PROTOCOL_H
#define FBS_DAEMON_CONTROL_PROTOCOL_H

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
struct fbs_tokens {
    const char **at;
    size_t count, capacity;
};

/* Splits `text` in place, undoing its quotes. */
enum fbs_status fbs_line_split(struct fbs_tokens *line, char *text);

/* The same for a request, where what follows `draw` is one word. A comment has no words. */
enum fbs_status fbs_request_split(struct fbs_tokens *line, char *text);

#endif
