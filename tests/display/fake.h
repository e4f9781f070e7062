/*
 * A fake kernel, for what an emulator cannot produce. It stands in for ioctl(), under libdrm too,
 * and for the other calls of src/display, so no real device is reached and any call can be made to
 * fail. Video memory is an anonymous file.
 */
#ifndef FBS_TESTS_FAKE_H
#define FBS_TESTS_FAKE_H

#include <linux/fb.h>
#include <linux/vt.h>
#include <sys/mman.h>
#include <sys/types.h>
#include <termios.h>

#include "base/error.h"
#include "display/device.h"
#include "support/check.h"

#define FAKE_MEMORY_SIZE (1 << 20)
#define FAKE_TEST(name) cmocka_unit_test_setup_teardown(name, fake_setup, fake_teardown)

/* The names that the linker's --wrap gives. With large files, glibc renames some functions. */
#define WRAP(name) __asm__("__wrap_" name)
#define REAL(name) __asm__("__real_" name)
#if defined __GLIBC__ && defined _FILE_OFFSET_BITS
#define LARGE "64"
#else
#define LARGE ""
#endif

__typeof__(mmap) real_mmap REAL("mmap" LARGE);
__typeof__(munmap) real_munmap REAL("munmap");

int run_fault_tests(void);
int run_fbdev_tests(void);
int run_hotplug_tests(void);
int run_kms_tests(void);
int run_seat_tests(void);
int run_terminal_tests(void);

/* A call is one of these, or else the request of an ioctl(). */
enum {
    FAKE_ALLOCATE = 1,
    FAKE_BIND,
    FAKE_FLOCK,
    FAKE_FOPEN,
    FAKE_FSYNC,
    FAKE_MMAP,
    FAKE_OPEN,
    FAKE_OPENDIR,
    FAKE_PWRITE,
    FAKE_READ_EVENT,
    FAKE_RECV,
    FAKE_SOCKET,
    FAKE_TCFLUSH,
    FAKE_TCGETATTR,
    FAKE_TCGETPGRP,
    FAKE_TCSETATTR,
};

/* What else fails once one call has. */
enum fake_spread { FAKE_ONE_CALL, FAKE_SAME_CALLS, FAKE_ALL_CALLS };

struct fake_device {
    const char *path;
    int (*control)(unsigned request, void *argument); /* gives 0 or an errno */
    int open_error;
    bool unmappable;
    int backing;
    ino_t inode;
    uint8_t *memory;
};

extern struct fake {
    int calls, failing_call; /* counting from 1 */
    unsigned counted_call;   /* if not 0, no other counts */
    enum fake_spread spread;
    unsigned refused_call; /* always fails */
    int refusal;           /* the errno of all those failures */
    void (*on_failure)(unsigned call, const void *argument);

    int syncs;
    char modalias[64];              /* of every device; if empty, there is no sysfs */
    char warning[FBS_MESSAGE_SIZE]; /* the latest */
    int warnings;

    int inherited_descriptors, mapping_count, block_count;
    struct fake_mapping {
        void *address;
        size_t size;
    } mappings[8];
    void *blocks[64];
} fake;

int fake_setup(void **state);
int fake_teardown(void **state); /* fails if a descriptor, a mapping or memory has leaked */

/* Counts a call. If it is to fail, sets errno. */
bool fake_fails(unsigned call, const void *argument);
void fake_refuse(unsigned call, int error);

struct fake_device *fake_add(const char *path, int (*control)(unsigned request, void *argument));
int fake_open_count(void);

void assert_holds(const char *text, const char *words);

/* These assert success, and a failure with `words` in its message. */
struct fbs_device *open_display(struct fbs_display_options options);
void assert_refused(struct fbs_display_options options, const char *words);

/* Damages a box and presents. */
enum fbs_status present_box(struct fbs_device *display, int output, struct fbs_box box);

extern struct fake_fbdev {
    struct fb_fix_screeninfo fix;
    struct fb_var_screeninfo var;
    uint16_t palette[3][256];
    int pans;
    bool blanked;
} fake_fbdev;

/* 40x30 in RGB565, with rows of 100 bytes. */
struct fake_device *fake_add_fbdev(const char *path);

#define FAKE_FRONT_TTY 61
#define FAKE_SPARE_TTY 62

/* The two terminals share one state. */
extern struct fake_console {
    int active, mode;
    struct vt_mode switching;
    struct termios settings;
    bool is_our_login; /* the first has this process in the foreground */
    bool has_shell;    /* the first controls another process */
    bool never_switches;
} fake_console;

/* The first is in front, with text and echo. */
void fake_add_console(void);
bool fake_console_is_restored(void);

#define FAKE_SCREENS 2
#define FAKE_BUFFER_SIZE 65536 /* buffer N lies N times this far into the memory */
#define FAKE_CONSOLE_BUFFER 99

/* Each screen has its own CRTC, and modes of 40x30, 60x20 (preferred) and 20x10, whose clocks are
 * 200, 300 and 100. */
extern struct fake_card {
    const char *driver;
    uint32_t format, second_format; /* the second may be 0 */
    uint32_t connector_type;
    bool has_other_master, is_master;
    int buffer_limit, buffers, mode_sets, flips;
    uint32_t bandwidth; /* if not 0, the most that the lit screens' clocks may add up to */
    struct fbs_box dirty;
    struct fake_screen {
        bool connected, cannot_sense, non_desktop;
        uint32_t plane_turns; /* the plane's rotation, with the bit of no rotation inverted */
        uint32_t extra_clock, extra_total, flags; /* of the timing that is set, beyond the list's */
        uint32_t buffer;                          /* on screen, or 0 */
        int mode;                                 /* its place in the list */
        int orientation;                          /* as the kernel numbers them */
        uint64_t flip_data;
    } screens[FAKE_SCREENS];
} fake_card;

/* With the first screen connected and dark. */
struct fake_device *fake_add_card(const char *path);
enum fbs_status fake_complete_flip(struct fbs_device *display, int screen);

#endif
