/* A growable array of bytes, which can also be used as a NUL-terminated string. */
#ifndef FBS_BASE_BUFFER_H
#define FBS_BASE_BUFFER_H

#include "base/error.h"

/* Zeroed, it is empty. Once anything has been added, a NUL follows its bytes. Free only `bytes`. */
struct fbs_buffer {
    char *bytes;
    size_t size, capacity;
};

/* A failure leaves the buffer as it was. */
enum fbs_status fbs_buffer_add(struct fbs_buffer *buffer, const void *bytes, size_t size);
enum fbs_status fbs_buffer_add_text(struct fbs_buffer *buffer, const char *text);

#endif
