/* Plymouth's protocol, as both ends need it: the socket's address, and the bytes of a request. */
#ifndef FBS_DAEMON_PLYMOUTH_PROTOCOL_H
#define FBS_DAEMON_PLYMOUTH_PROTOCOL_H

#include <stddef.h>
#include <sys/socket.h>
#include <sys/un.h>

#define FBS_PLYMOUTH_MAX_TEXT 254
#define FBS_PLYMOUTH_MAX_REQUEST (3 + FBS_PLYMOUTH_MAX_TEXT + 1)

/* A request's first byte. */
enum fbs_plymouth_command {
    FBS_PLYMOUTH_PING = 'P',
    FBS_PLYMOUTH_STATUS = 'U',
    FBS_PLYMOUTH_CHANGE_MODE = 'C',
    FBS_PLYMOUTH_SYSTEM_UPDATE = 'u',
    FBS_PLYMOUTH_READ_WRITE = 'S',
    FBS_PLYMOUTH_NEW_ROOT = 'R',
    FBS_PLYMOUTH_DEACTIVATE = 'D',
    FBS_PLYMOUTH_REACTIVATE = 'r',
    FBS_PLYMOUTH_QUIT = 'Q',
    FBS_PLYMOUTH_RELOAD = 'l',
    FBS_PLYMOUTH_PASSWORD = '*',
    FBS_PLYMOUTH_CACHED_PASSWORDS = 'c',
    FBS_PLYMOUTH_QUESTION = 'W',
    FBS_PLYMOUTH_SHOW_MESSAGE = 'M',
    FBS_PLYMOUTH_HIDE_MESSAGE = 'm',
    FBS_PLYMOUTH_WATCH_KEYS = 'K',
    FBS_PLYMOUTH_IGNORE_KEYS = 'L',
    FBS_PLYMOUTH_PAUSE = 'A',
    FBS_PLYMOUTH_UNPAUSE = 'a',
    FBS_PLYMOUTH_SHOW_SPLASH = '$',
    FBS_PLYMOUTH_HIDE_SPLASH = 'H',
    FBS_PLYMOUTH_HAS_ACTIVE_VT = 'V',
    FBS_PLYMOUTH_REPORT_ERROR = '!',
};

/* A reply's first byte. An answer goes on with its size, in 32 bits, little-endian. */
enum fbs_plymouth_reply {
    FBS_PLYMOUTH_ANSWER = 0x02,
    FBS_PLYMOUTH_NO_ANSWER = 0x05,
    FBS_PLYMOUTH_ACK = 0x06,
    FBS_PLYMOUTH_ANSWERS = 0x09, /* each of them ends in a NUL */
    FBS_PLYMOUTH_NAK = 0x15,
};

/* The answer to a prompt that the user has cancelled. */
#define FBS_PLYMOUTH_CANCELLED "\003"

/* The text of a quit that keeps the picture. */
#define FBS_PLYMOUTH_RETAIN "\001"

struct fbs_plymouth_request {
    char command;
    const char *text; /* "" if it has none */
};

/* Gives the size to bind or connect with. */
socklen_t fbs_plymouth_address(struct sockaddr_un *address);

/*
 * Reads the first request, whose text then points into `bytes`. Gives its size; 0 if more bytes are
 * needed; -1 if it is malformed, so that there is no telling where the next one starts.
 */
int fbs_plymouth_parse(const char *bytes, size_t size, struct fbs_plymouth_request *request);

/* Gives the size. `text` may be NULL; one that is too long is cut between characters. */
size_t fbs_plymouth_encode(char bytes[FBS_PLYMOUTH_MAX_REQUEST], char command, const char *text);

#endif
