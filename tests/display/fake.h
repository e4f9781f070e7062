/*
 * A fake kernel, for what an emulator cannot produce. It stands in for ioctl(), under libdrm too,
 * and for opening devices, so no real one is reached. Video memory is an anonymous file.
 */
#ifndef FBS_TESTS_FAKE_H
#define FBS_TESTS_FAKE_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <linux/fb.h>
#include <linux/vt.h>

#include "display/display.h"

#define FAKE_MEMORY_SIZE (1 << 20)
#define FAKE_TEST(name) cmocka_unit_test_setup_teardown(name, fake_setup, fake_teardown)

struct fake_device {
    const char *path;
    int (*control)(unsigned request, void *argument); /* gives 0 or an errno */
    int open_error;
    bool unmappable;
    int backing;
    uint8_t *memory;
};

extern struct fake {
    unsigned refused_request; /* fails with `refusal` */
    int refusal;
    int calls, failing_call; /* counting from 1; it too fails with `refusal` */
    int syncs;
} fake;

int fake_setup(void **state);
int fake_teardown(void **state); /* fails if a device is still open */

struct fake_device *fake_add(const char *path, int (*control)(unsigned request, void *argument));
int fake_open_count(void);
void fake_refuse(unsigned request, int error);

/* These assert success, and a failure with `words` in its message. */
struct fbs_display *open_display(struct fbs_display_options options);
void assert_refused(struct fbs_display_options options, const char *words);

/* Damages a box and presents. */
enum fbs_status present_box(struct fbs_display *display, int output, struct fbs_box box);

extern struct fake_fbdev {
    struct fb_fix_screeninfo fix;
    struct fb_var_screeninfo var;
    uint16_t palette[3][256];
    int pans;
    bool blanked;
} fake_fbdev;

/* 40x30 in RGB565, with rows of 100 bytes. */
struct fake_device *fake_add_fbdev(const char *path);

#define FAKE_SCREENS 2
#define FAKE_BUFFER_SIZE 65536 /* buffer N lies N times this far into the memory */
#define FAKE_CONSOLE_BUFFER 99

/* Each screen has its own CRTC, and modes of 40x30, 60x20 (preferred) and 20x10. */
extern struct fake_card {
    const char *driver;
    uint32_t format; /* the only one */
    bool has_rival, is_master;
    int buffer_limit, buffers, mode_sets, flips;
    struct fbs_box dirty;
    struct fake_screen {
        bool connected;
        uint32_t buffer; /* on screen, in the first mode to begin with; or 0 */
        int orientation; /* as the kernel numbers them */
        uint64_t flip_data;
    } screens[FAKE_SCREENS];
} fake_card;

/* With the first screen connected and dark. */
struct fake_device *fake_add_card(const char *path);
void fake_complete_flip(struct fbs_display *display, int screen);

#endif
