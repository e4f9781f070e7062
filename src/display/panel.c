#include "display/panel.h"

#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "base/memory.h"

/* The kernel does not tell. The first row that fits counts. */
static const struct {
    const char *driver;
    const char *chip; /* a part of the device's modalias; "" fits all */
    enum fbs_format format;
} panels[] = {
    {"repaper", "", FBS_FORMAT_MONO10},      {"sharp_memory", "", FBS_FORMAT_MONO10},
    {"ssd130x", "ssd132", FBS_FORMAT_GRAY4}, {"ssd130x", "ssd133", FBS_FORMAT_RGB332},
    {"ssd130x", "", FBS_FORMAT_MONO10},      {"st7586", "", FBS_FORMAT_GRAY2},
};

/* False too where there is no sysfs. */
static bool has_chip(int fd, const char *chip)
{
    struct stat device;
    char path[64], modalias[256];

    if (fstat(fd, &device) != 0)
        return false;
    snprintf(path, sizeof path, "/sys/dev/char/%u:%u/device/modalias", major(device.st_rdev),
             minor(device.st_rdev));

    FILE *file = fopen(path, "re");
    bool found = file && fgets(modalias, sizeof modalias, file) && strstr(modalias, chip);

    if (file)
        fclose(file);
    return found;
}

const struct fbs_layout *fbs_panel_layout(const struct fbs_device *device, const char *driver)
{
    for (size_t i = 0; !device->options.layout && i < FBS_COUNT(panels); i++)
        if (strcmp(driver, panels[i].driver) == 0 &&
            (!*panels[i].chip || has_chip(device->fd, panels[i].chip)))
            return fbs_format_layout(panels[i].format);
    return NULL;
}
