#include "daemon/plymouth/firmware_logo.h"

#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define ORIENTATION_BITS 6 /* of the table's status: the firmware turned the image to draw it */
#define BMP_WIDTH_AT 18
#define BMP_HEIGHT_AT 22

/* Most firmware centres its logo so far down, as Microsoft asks. */
#define USUAL_HEIGHT 0.382

/* Zeros follow what was read. */
static void read_start(const char *folder, const char *name, void *bytes, size_t size)
{
    char path[PATH_MAX];

    snprintf(path, sizeof path, "%s/%s", folder, name);

    FILE *file = fopen(path, "re");

    if (!file)
        return;
    if (fread(bytes, 1, size, file) == 0)
        *(char *)bytes = '\0';
    fclose(file);
}

static int64_t read_number(const char *folder, const char *name)
{
    char text[12] = "";

    read_start(folder, name, text, sizeof text - 1);
    return strtoll(text, NULL, 10);
}

static int64_t side_at(const uint8_t *bytes)
{
    return llabs((int32_t)(bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24));
}

bool fbs_find_firmware_logo(const char *folder, struct fbs_box screen, bool is_rotated,
                            struct fbs_box *place)
{
    uint8_t header[BMP_HEIGHT_AT + 4] = {0};

    read_start(folder, "image", header, sizeof header);

    int64_t width = side_at(header + BMP_WIDTH_AT), height = side_at(header + BMP_HEIGHT_AT);

    if (header[0] != 'B' || header[1] != 'M' || width == 0 || width > screen.x1 || height == 0 ||
        height > screen.y1 ||
        is_rotated != ((read_number(folder, "status") & ORIENTATION_BITS) != 0))
        return false;

    int64_t x = read_number(folder, "xoffset"), y = read_number(folder, "yoffset");

    /* The table does not name the firmware's mode. A logo that is off centre betrays another. */
    if (is_rotated || llabs(2 * x + width - screen.x1) > 2 || y < 0 || y + height > screen.y1) {
        x = (screen.x1 - width) / 2;
        y = (int64_t)(USUAL_HEIGHT * (double)(screen.y1 - height));
    }
    *place = (struct fbs_box){(int)x, (int)y, (int)(x + width), (int)(y + height)};
    return true;
}
