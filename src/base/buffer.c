#include "base/buffer.h"

#include <string.h>

#include "base/memory.h"

enum fbs_status fbs_buffer_add(struct fbs_buffer *buffer, const void *bytes, size_t size)
{
    FBS_TRY(FBS_RESERVE(buffer->bytes, buffer->capacity, buffer->size + size + 1));
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    buffer->bytes[buffer->size] = '\0';
    return FBS_OK;
}

enum fbs_status fbs_buffer_add_text(struct fbs_buffer *buffer, const char *text)
{
    return fbs_buffer_add(buffer, text, strlen(text));
}
