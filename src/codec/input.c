#include "codec/input.h"

#include "base/in_file.h"
#include "base/system.h"

enum fbs_status fbs_input_init(struct fbs_input *input, FILE *stream, const char *format)
{
    *input =
        (struct fbs_input){stream, format, fseeko(stream, 0, SEEK_END) == 0 ? ftello(stream) : -1};
    return input->size < 0 ? fbs_system_failure() : fbs_input_seek(input, 0);
}

enum fbs_status fbs_input_check(const struct fbs_input *input, int64_t offset, int64_t size)
{
    return size <= input->size - offset ? FBS_OK
                                        : fbs_in_file_failure(input->stream, input->format);
}

enum fbs_status fbs_input_seek(const struct fbs_input *input, int64_t offset)
{
    FBS_TRY(fbs_input_check(input, offset, 0));
    return fseeko(input->stream, offset, SEEK_SET) == 0 ? FBS_OK : fbs_system_failure();
}

enum fbs_status fbs_input_read(const struct fbs_input *input, void *bytes, size_t size)
{
    return fread(bytes, 1, size, input->stream) == size
               ? FBS_OK
               : fbs_in_file_failure(input->stream, input->format);
}

enum fbs_status fbs_input_read_at(const struct fbs_input *input, int64_t offset, void *bytes,
                                  size_t size)
{
    FBS_TRY(fbs_input_seek(input, offset));
    return fbs_input_read(input, bytes, size);
}
