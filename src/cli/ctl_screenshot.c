#include "cli/ctl_screenshot.h"

#include <stdlib.h>
#include <string.h>

#include "base/out_file.h"
#include "base/system.h"
#include "cli/picture.h"
#include "pixel/surface.h"

/* Red, green and blue in that order of bytes, as in a PPM. */
#define PPM_FORMAT (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? FBS_FORMAT_RGB888 : FBS_FORMAT_BGR888)

static enum fbs_status save_converted(const struct fbs_buffer *ppm, const char *path)
{
    struct fbs_surface picture;
    char *at = ppm->bytes + strcspn(ppm->bytes, "\n");
    long width = strtol(at, &at, 10), height = strtol(at, &at, 10);

    if (width < 1 || width > FBS_MAX_SURFACE_SIDE || height < 1 || height > FBS_MAX_SURFACE_SIDE ||
        (size_t)(3 * width * height) > ppm->size)
        return fbs_fail(FBS_ERROR_SYNTAX, "the daemon sent a malformed picture");
    FBS_TRY(fbs_surface_init(&picture, ppm->bytes + ppm->size - 3 * width * height,
                             3 * (size_t)width, (int)width, (int)height,
                             fbs_format_layout(PPM_FORMAT)));
    return fbs_cli_save(&picture, path);
}

static enum fbs_status save_as_it_is(const struct fbs_buffer *data, const char *path)
{
    struct fbs_out_file output;

    FBS_TRY(fbs_out_file_open(&output, path));

    bool written = fwrite(data->bytes, 1, data->size, output.stream) == data->size;

    return fbs_out_file_close(&output, written ? FBS_OK : fbs_system_failure());
}

enum fbs_status fbs_ctl_screenshot(struct fbs_connection *connection, const char *path,
                                   const char *output)
{
    const char *words[3] = {"screenshot"};
    size_t count = 1;
    char choice[128];
    enum fbs_file_type type;
    struct fbs_buffer data = {0};

    FBS_TRY(fbs_cli_picture_type(path, &type));
    if (type == FBS_FILE_RAW)
        words[count++] = "raw";
    if (output) {
        snprintf(choice, sizeof choice, "output=%s", output);
        words[count++] = choice;
    }
    FBS_TRY(fbs_connection_queue(connection, words, count));
    FBS_TRY(fbs_connection_read_reply(connection));

    enum fbs_status status = fbs_connection_read_data(connection, &data);

    if (status == FBS_OK)
        status = type == FBS_FILE_PPM || type == FBS_FILE_RAW ? save_as_it_is(&data, path)
                                                              : save_converted(&data, path);
    free(data.bytes);
    return status;
}
