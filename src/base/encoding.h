/* Turns text in any common encoding into UTF-8. */
#ifndef FBS_BASE_ENCODING_H
#define FBS_BASE_ENCODING_H

#include "base/error.h"

#define FBS_BYTE_ORDER_MARK 0xfeff
#define FBS_DOS_END_MARK "\x1a"

/* Allocated, with a NUL after its `size` bytes. */
struct fbs_text {
    char *bytes;
    size_t size;
};

/* What a text's bytes were. Any code page is read as Windows-1252. */
enum fbs_repertoire { FBS_ASCII, FBS_UNICODE, FBS_CODE_PAGE };

/*
 * Makes it valid UTF-8, with "\n" line ends and no byte-order mark. A text that holds a NUL keeps
 * it, and may be neither. The caller goes on owning `text`, whatever happens. Errors: MEMORY.
 */
enum fbs_status fbs_decode_text(struct fbs_text *text, enum fbs_repertoire *found);

/*
 * The same, and it drops any NULs, Ctrl-Z and line ends at the end. A crash can leave NULs in place
 * of a file's last lines, so this is only for formats that show where they end, as JSON and XML do.
 */
enum fbs_status fbs_decode_padded_text(struct fbs_text *text, enum fbs_repertoire *found);

/* A copy for the caller to free(), with U+FFFD for whatever is not UTF-8; or NULL. */
char *fbs_repair_utf8(const char *text);

#endif
