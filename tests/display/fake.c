#include "display/fake.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_DEVICES 8
#define MAX_DESCRIPTOR 256

#ifdef __GLIBC__
#define REQUEST unsigned long
#else
#define REQUEST int
#endif

struct fake fake;
struct fake_fbdev fake_fbdev;

static struct fake_device devices[MAX_DEVICES];
static int device_count;

/* The linker's --wrap sends calls to these names. */
int fake_open(const char *path) __asm__("__wrap_fbs_device_open");
int fake_fsync(int fd) __asm__("__wrap_fsync");

int fake_open(const char *path)
{
    for (int i = 0; i < device_count; i++) {
        char name[32];

        if (strcmp(path, devices[i].path) != 0)
            continue;
        errno = devices[i].open_error;
        snprintf(name, sizeof name, "/proc/self/fd/%d", devices[i].backing);
        return errno ? -1 : open(name, devices[i].unmappable ? O_WRONLY : O_RDWR);
    }
    errno = ENOENT;
    return -1;
}

int fake_fsync(int fd)
{
    (void)fd;
    fake.syncs++;
    return 0;
}

static struct fake_device *find_device(int fd)
{
    struct stat file, backing;

    for (int i = 0; i < device_count && fstat(fd, &file) == 0; i++)
        if (fstat(devices[i].backing, &backing) == 0 && backing.st_ino == file.st_ino &&
            backing.st_dev == file.st_dev)
            return &devices[i];
    return NULL;
}

__attribute__((visibility("default"))) int ioctl(int fd, REQUEST request, ...)
{
    const struct fake_device *device = find_device(fd);
    va_list arguments;

    va_start(arguments, request);

    void *argument = va_arg(arguments, void *);

    va_end(arguments);
    if (!device)
        errno = ENOTTY;
    else if (++fake.calls == fake.failing_call || (unsigned)request == fake.refused_request)
        errno = fake.refusal;
    else
        errno = device->control((unsigned)request, argument);
    return errno ? -1 : 0;
}

struct fake_device *fake_add(const char *path, int (*control)(unsigned request, void *argument))
{
    int backing = memfd_create("device", MFD_CLOEXEC);

    assert_true(device_count < MAX_DEVICES);
    assert_int_equal(ftruncate(backing, FAKE_MEMORY_SIZE), 0);

    void *memory = mmap(NULL, FAKE_MEMORY_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, backing, 0);

    assert_ptr_not_equal(memory, MAP_FAILED);
    devices[device_count] = (struct fake_device){path, control, 0, false, backing, memory};
    return &devices[device_count++];
}

int fake_open_count(void)
{
    int count = 0;

    for (int fd = 0; fd < MAX_DESCRIPTOR; fd++)
        count += find_device(fd) != NULL;
    return count - device_count;
}

void fake_refuse(unsigned request, int error)
{
    fake.refused_request = request;
    fake.refusal = error;
}

int fake_setup(void **state)
{
    (void)state;
    fake = (struct fake){0};
    return unsetenv("FRAMEBUFFER");
}

int fake_teardown(void **state)
{
    int leaked = fake_open_count();

    (void)state;
    while (device_count > 0) {
        munmap(devices[--device_count].memory, FAKE_MEMORY_SIZE);
        close(devices[device_count].backing);
    }
    return leaked;
}

struct fbs_display *open_display(struct fbs_display_options options)
{
    struct fbs_display *display;

    if (fbs_display_open(&options, &display) != FBS_OK)
        fail_msg("%s", fbs_error_message());
    return display;
}

void assert_refused(struct fbs_display_options options, const char *words)
{
    struct fbs_display *display;

    assert_int_not_equal(fbs_display_open(&options, &display), FBS_OK);
    assert_null(display);
    if (!strstr(fbs_error_message(), words))
        fail_msg("\"%s\" is not in: %s", words, fbs_error_message());
}

enum fbs_status present_box(struct fbs_display *display, int output, struct fbs_box box)
{
    fbs_output_damage(display->outputs[output], &(struct fbs_region){1, {box}});
    return fbs_display_present(display, display->outputs[output]);
}

static void transfer_palette(const struct fb_cmap *map, bool put)
{
    uint16_t *channels[] = {map->red, map->green, map->blue};

    for (int i = 0; i < 3; i++) {
        uint16_t *own = fake_fbdev.palette[i] + map->start;

        memcpy(put ? own : channels[i], put ? channels[i] : own, map->len * sizeof *own);
    }
}

static int control_fbdev(unsigned request, void *argument)
{
    switch (request) {
    case FBIOGET_FSCREENINFO:
        *(struct fb_fix_screeninfo *)argument = fake_fbdev.fix;
        return 0;
    case FBIOGET_VSCREENINFO:
        *(struct fb_var_screeninfo *)argument = fake_fbdev.var;
        return 0;
    case FBIOGETCMAP:
    case FBIOPUTCMAP:
        transfer_palette(argument, request == FBIOPUTCMAP);
        return 0;
    case FBIOPAN_DISPLAY:
        fake_fbdev.pans++;
        return 0;
    case FBIOBLANK:
        fake_fbdev.blanked = (uintptr_t)argument != FB_BLANK_UNBLANK;
        return 0;
    default:
        return ENOTTY;
    }
}

struct fake_device *fake_add_fbdev(const char *path)
{
    fake_fbdev = (struct fake_fbdev){
        .fix = {.smem_len = 8000, .line_length = 100, .visual = FB_VISUAL_TRUECOLOR},
        .var = {.xres = 40,
                .yres = 30,
                .xres_virtual = 48,
                .bits_per_pixel = 16,
                .red = {11, 5, 0},
                .green = {5, 6, 0},
                .blue = {0, 5, 0}},
        .blanked = true,
    };
    return fake_add(path, control_fbdev);
}
