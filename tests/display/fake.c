#include "display/fake.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_DEVICES 8
#define MAX_DESCRIPTOR 32

#ifdef __GLIBC__
#define REQUEST unsigned long
#else
#define REQUEST int
#endif

struct fake fake;

static struct fake_device devices[MAX_DEVICES];
static int device_count;

bool fake_fails(unsigned call, const void *argument)
{
    bool counts = !fake.counted_call || call == fake.counted_call;
    bool first = counts && ++fake.calls == fake.failing_call;

    if (first && fake.spread == FAKE_SAME_CALLS)
        fake.refused_call = call;
    if (!first && call != fake.refused_call &&
        !(fake.spread == FAKE_ALL_CALLS && fake.calls >= fake.failing_call))
        return false;
    if (fake.on_failure)
        fake.on_failure(call, argument);
    errno = fake.refusal;
    return true;
}

int fake_open(const char *path) WRAP("fbs_device_file_open");
int fake_open(const char *path)
{
    for (int i = 0; i < device_count; i++) {
        char name[32];

        if (strcmp(path, devices[i].path) != 0)
            continue;
        if (fake_fails(FAKE_OPEN, path))
            return -1;
        errno = devices[i].open_error;
        snprintf(name, sizeof name, "/proc/self/fd/%d", devices[i].backing);
        return errno ? -1 : open(name, devices[i].unmappable ? O_WRONLY : O_RDWR);
    }
    errno = ENOENT;
    return -1;
}

static ino_t inode_of(int fd)
{
    struct stat file;

    return fstat(fd, &file) == 0 ? file.st_ino : 0;
}

static struct fake_device *find_device(int fd)
{
    ino_t inode = inode_of(fd);

    for (int i = 0; i < device_count; i++)
        if (devices[i].inode == inode)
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
    if (fake_fails((unsigned)request, argument))
        return -1;
    errno = device ? device->control((unsigned)request, argument) : ENOTTY;
    return errno ? -1 : 0;
}

struct fake_device *fake_add(const char *path, int (*control)(unsigned request, void *argument))
{
    int backing = memfd_create("device", MFD_CLOEXEC);

    assert_true(device_count < MAX_DEVICES);
    assert_int_equal(ftruncate(backing, FAKE_MEMORY_SIZE), 0);

    void *memory =
        real_mmap(NULL, FAKE_MEMORY_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, backing, 0);

    assert_ptr_not_equal(memory, MAP_FAILED);
    devices[device_count] =
        (struct fake_device){path, control, 0, false, backing, inode_of(backing), memory};
    return &devices[device_count++];
}

int fake_open_count(void)
{
    int count = 0;

    for (int fd = 0; fd < MAX_DESCRIPTOR; fd++)
        count += fcntl(fd, F_GETFD) >= 0;
    return count - device_count - fake.inherited_descriptors;
}

static void keep_warning(const char *message, void *context)
{
    (void)context;
    fake.warnings++;
    snprintf(fake.warning, sizeof fake.warning, "%s", message);
}

void fake_refuse(unsigned call, int error)
{
    fake.refused_call = call;
    fake.refusal = error;
}

int fake_setup(void **state)
{
    (void)state;
    fake = (struct fake){0};
    fake.inherited_descriptors = fake_open_count();
    fbs_set_warning_handler(keep_warning, NULL);
    return unsetenv("FRAMEBUFFER");
}

int fake_teardown(void **state)
{
    int descriptors = fake_open_count(),
        leaks = descriptors + fake.mapping_count + fake.block_count;

    (void)state;
    if (leaks)
        print_error("leaked: %d descriptors, %d mappings, %d blocks\n", descriptors,
                    fake.mapping_count, fake.block_count);
    fake = (struct fake){.inherited_descriptors = fake.inherited_descriptors};
    while (device_count > 0) {
        real_munmap(devices[--device_count].memory, FAKE_MEMORY_SIZE);
        close(devices[device_count].backing);
    }
    return leaks;
}

void assert_holds(const char *text, const char *words)
{
    if (!strstr(text, words))
        fail_msg("\"%s\" is not in: %s", words, text);
}

struct fbs_device *open_display(struct fbs_display_options options)
{
    struct fbs_device *display;

    if (fbs_device_open(&options, &display) != FBS_OK)
        fail_msg("%s", fbs_error_message());
    return display;
}

void assert_refused(struct fbs_display_options options, const char *words)
{
    struct fbs_device *display;

    assert_int_not_equal(fbs_device_open(&options, &display), FBS_OK);
    assert_null(display);
    assert_holds(fbs_error_message(), words);
}

enum fbs_status present_box(struct fbs_device *display, int output, struct fbs_box box)
{
    fbs_output_damage(display->outputs[output], &(struct fbs_region){1, {box}});
    return fbs_device_present(display, display->outputs[output]);
}
