/*
 * Fails each call in turn in the whole life of a display and its terminal: alone, with all later
 * calls of its kind, and with all later calls. Each step must name the cause or show the right
 * picture. At the end nothing has leaked, and all is put back unless that very call failed.
 */
#include "display/fake.h"

#include <errno.h>
#include <linux/kd.h>
#include <string.h>
#include <unistd.h>

#ifdef HAVE_DRM
#include <xf86drm.h>
#endif

#include "display/hotplug.h"
#include "display/vt.h"

#define CAUSE ENOMEM
#define CONSOLE_RED 1234 /* in the last entry of the palette, where ours has white */

/* A kind of display, and the way that the program was started on it. */
struct machine {
    const char *name;
    void (*build)(void), (*run)(void);
    struct fbs_display_options options;
    int tty;
    bool (*shows)(int output, int value);
    bool (*is_restored)(void);
};

static struct life {
    const struct machine *machine;
    const struct fake_device *device;
    struct fbs_device *display;
    struct fbs_vt vt;
    int frame, errors;
    bool lacked_video_memory;              /* so a screen may have a lower mode, or be left out */
    bool display_excused, console_excused; /* a call that would have restored it has failed */
} life;

static void require(bool condition, const char *complaint)
{
    if (!condition)
        fail_msg("%s, call %d failing with spread %d: %s; the latest error: %s", life.machine->name,
                 fake.failing_call, (int)fake.spread, complaint, fbs_error_message());
}

static void excuse(unsigned call, const void *argument)
{
    uintptr_t number = (uintptr_t)argument;

    life.console_excused |=
        (call == KDSETMODE && number == KD_TEXT) ||
        (call == VT_ACTIVATE && number == FAKE_FRONT_TTY) ||
        (call == VT_SETMODE && ((const struct vt_mode *)argument)->mode == VT_AUTO) ||
        (call == FAKE_TCSETATTR && (((const struct termios *)argument)->c_lflag & ECHO));
    life.display_excused |=
        call == FBIOPUTCMAP && ((const struct fb_cmap *)argument)->red[255] == CONSOLE_RED;
#ifdef HAVE_DRM
    life.lacked_video_memory |= call == DRM_IOCTL_MODE_CREATE_DUMB;
    life.display_excused |=
        call == DRM_IOCTL_MODE_DESTROY_DUMB ||
        (call == DRM_IOCTL_MODE_SETCRTC &&
         ((const struct drm_mode_crtc *)argument)->fb_id == FAKE_CONSOLE_BUFFER);
#endif
}

static bool names_the_cause(const char *message)
{
    return strstr(message, strerror(CAUSE)) || strstr(message, "out of memory");
}

static bool succeeded(enum fbs_status status)
{
    require(status == FBS_OK || names_the_cause(fbs_error_message()), "the cause is not named");
    life.errors += status != FBS_OK;
    fbs_set_error("none");
    return status == FBS_OK;
}

static enum fbs_status draw(int index)
{
    struct fbs_output *output = life.display->outputs[index];
    const struct fbs_surface *surface = &output->surface;

#ifdef HAVE_DRM
    if (output->flipping)
        FBS_TRY(fake_complete_flip(life.display, index));
#endif
    life.frame++;
    for (int y = 0; y < surface->height; y++)
        memset(surface->pixels + y * surface->stride, life.frame,
               fbs_layout_row_bytes(&surface->layout, surface->width));
    FBS_TRY(present_box(life.display, index, fbs_surface_upright_box(surface)));
    require(life.machine->shows(index, life.frame), "the picture is wrong");
    return FBS_OK;
}

/* As the daemon does, it lets go after a failure, and tries again later. */
static void resume_and_draw(void)
{
    bool well = succeeded(fbs_device_resume(life.display));

    for (int i = 0; well && i < 3 * life.display->output_count; i++)
        well = succeeded(draw(i % life.display->output_count));
    if (!well)
        fbs_device_suspend(life.display);
}

static void use_display(void)
{
    if (!succeeded(fbs_vt_take(&life.vt)))
        return;
    require(fake_console.mode == KD_GRAPHICS || names_the_cause(fake.warning),
            "the text is on, with no warning");
    resume_and_draw();
    fbs_device_suspend(life.display);
    fbs_vt_allow_leave(&life.vt);
    fbs_vt_offer(&life.vt);
    fbs_device_is_on_screen(life.display);
    fbs_vt_take_back(&life.vt);
    /* One failure so far is no excuse, since there is another chance at the end. */
    if (fake.spread == FAKE_ONE_CALL)
        life.display_excused = life.console_excused = false;

    int errors = life.errors;

    resume_and_draw();
    require(errors == 0 || life.errors == errors || fake.spread != FAKE_ONE_CALL,
            "it does not recover");
    fbs_vt_offer(&life.vt);
}

static void show(void)
{
    const struct machine *machine = life.machine;
    int events = fbs_hotplug_open();

    if ((!machine->tty || succeeded(fbs_vt_open(&life.vt, machine->tty))) &&
        succeeded(fbs_device_open(&machine->options, &life.display)))
        use_display();
    if (events >= 0) {
        require(!fbs_hotplug_read(events, NULL, 0, NULL), "a false event");
        close(events);
    }
    /* Without being master it cannot restore a CRTC. The kernel does that on closing the card. */
    life.display_excused |=
        life.display && life.display->suspended && !fbs_device_keeps_picture(life.display);
    fbs_device_close(life.display);
    fbs_vt_close(&life.vt);
    require(life.display_excused || machine->is_restored(), "the display is not restored");
    require(life.console_excused || fake_console_is_restored(), "the console is not restored");
}

static void list(void)
{
    static char text[8192];
    FILE *out = fmemopen(text, sizeof text - 1, "w");

    assert_non_null(out);
    assert_true(fbs_display_list(out) > 0);
    fclose(out);
    life.errors += names_the_cause(text);
    require(life.errors > 0 || strstr(text, "format"), text);
}

/* Gives the number of calls that were made. */
static int live(const struct machine *machine, int failing_call, enum fake_spread spread)
{
    life = (struct life){.machine = machine};
    fake_setup(NULL);
    if (machine->run == show)
        fake_add_console();
    machine->build();
    fake.failing_call = failing_call;
    fake.spread = spread;
    fake.refusal = CAUSE;
    fake.on_failure = excuse;
    machine->run();

    int calls = fake.calls;

    require(fake_teardown(NULL) == 0, "something has leaked");
    return calls;
}

static void fail_each_call(const struct machine *machine)
{
    int calls = live(machine, 0, FAKE_ONE_CALL), noticed = 0;

    assert_int_equal(life.errors, 0);
    assert_true(machine->run == list || life.frame >= 6);
    for (int call = 1; call <= calls; call++) {
        for (enum fake_spread spread = FAKE_ONE_CALL; spread <= FAKE_ALL_CALLS; spread++) {
            live(machine, call, spread);
            noticed += life.errors > 0;
        }
    }
    print_message("%s: %d calls, %d lives with an error\n", machine->name, calls, noticed);
    assert_true(noticed > 0);
}

static bool is_filled(const uint8_t *pixels, size_t row_bytes, size_t stride, int value)
{
    for (size_t y = 0; y < 30; y++)
        for (size_t x = 0; x < row_bytes; x++)
            if (pixels[y * stride + x] != value)
                return false;
    return true;
}

static struct fake_device *add_framebuffer(void)
{
    struct fake_device *device = fake_add_fbdev("/dev/fb0");

    fake_fbdev.fix.visual = FB_VISUAL_PSEUDOCOLOR;
    fake_fbdev.fix.line_length = 40;
    fake_fbdev.var.bits_per_pixel = 8;
    fake_fbdev.palette[0][255] = CONSOLE_RED;
    life.device = device;
    return device;
}

static void build_framebuffer_at_login(void)
{
    add_framebuffer();
    fake_console.is_our_login = true;
}

static void build_panel_beside_a_shell(void)
{
    add_framebuffer()->unmappable = true;
    fake_console.has_shell = true;
}

static bool framebuffer_shows(int output, int value)
{
    return output == 0 && is_filled(life.device->memory, 40, 40, value) &&
           fake_fbdev.palette[0][255] == 0xffff;
}

static bool palette_is_restored(void)
{
    return fake_fbdev.palette[0][255] == CONSOLE_RED;
}

TEST(test_mapped_framebuffer)
{
    fail_each_call(&(struct machine){"mapped fbdev",
                                     build_framebuffer_at_login,
                                     show,
                                     {.backend = "fbdev"},
                                     .shows = framebuffer_shows,
                                     .is_restored = palette_is_restored});
}

TEST(test_written_framebuffer)
{
    fail_each_call(&(struct machine){"written fbdev",
                                     build_panel_beside_a_shell,
                                     show,
                                     {.backend = "fbdev"},
                                     .shows = framebuffer_shows,
                                     .is_restored = palette_is_restored});
}

static void build_nothing(void)
{
}

static bool memory_shows(int output, int value)
{
    return is_filled(life.display->outputs[output]->surface.pixels, 160, 160, value);
}

static bool needs_no_restoring(void)
{
    return true;
}

TEST(test_memory_on_a_named_terminal)
{
    fail_each_call(&(struct machine){"memory", build_nothing, show,
                                     .options = {.backend = "memory", .width = 40, .height = 30},
                                     FAKE_SPARE_TTY, memory_shows, needs_no_restoring});
}

#ifdef HAVE_DRM
/* Two screens, neither in its preferred mode, and one on its side. */
static void build_card(void)
{
    life.device = fake_add_card("/dev/dri/card0");
    for (int i = 0; i < FAKE_SCREENS; i++)
        fake_card.screens[i] =
            (struct fake_screen){true, .buffer = FAKE_CONSOLE_BUFFER, .orientation = 3 * i};
}

static void build_remote_card(void)
{
    build_card();
    fake_card.driver = "udl";
    fake.counted_call = DRM_IOCTL_MODE_DIRTYFB; /* the others are the same as above */
}

static bool card_shows(int output, int value)
{
    const struct fake_screen *screen = &fake_card.screens[output];
    bool sent = strcmp(fake_card.driver, "udl") != 0 || fbs_box_area(fake_card.dirty) == 40 * 30;

    fake_card.dirty = (struct fbs_box){0};
    if (life.lacked_video_memory && screen->mode != 0)
        return names_the_cause(fake.warning) &&
               life.device->memory[(size_t)screen->buffer * FAKE_BUFFER_SIZE] == value;
    return sent &&
           (life.display->output_count == FAKE_SCREENS ||
            (life.lacked_video_memory && names_the_cause(fake.warning))) &&
           screen->mode == 0 && life.display->outputs[output]->surface.rotation == 90 * output &&
           screen->buffer != FAKE_CONSOLE_BUFFER &&
           is_filled(life.device->memory + (size_t)screen->buffer * FAKE_BUFFER_SIZE, 160, 256,
                     value);
}

static bool card_is_restored(void)
{
    return fake_card.buffers == 0 && fake_card.screens[0].buffer == FAKE_CONSOLE_BUFFER &&
           fake_card.screens[1].buffer == FAKE_CONSOLE_BUFFER;
}

TEST(test_flipping_card)
{
    fail_each_call(&(struct machine){"flipping KMS", build_card, show, .shows = card_shows,
                                     .is_restored = card_is_restored});
}

TEST(test_remote_card)
{
    fail_each_call(&(struct machine){"remote KMS", build_remote_card, show, .shows = card_shows,
                                     .is_restored = card_is_restored});
}
#endif

static void build_every_kind(void)
{
    add_framebuffer();
#ifdef HAVE_DRM
    build_card();
#endif
}

TEST(test_listing)
{
    fail_each_call(&(struct machine){"listing", build_every_kind, .run = list});
}

int run_fault_tests(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(test_mapped_framebuffer),
        FAKE_TEST(test_written_framebuffer),
        FAKE_TEST(test_memory_on_a_named_terminal),
#ifdef HAVE_DRM
        FAKE_TEST(test_flipping_card),
        FAKE_TEST(test_remote_card),
#endif
        FAKE_TEST(test_listing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
