/* The KMS back end, on a fake card. */
#include "display/fake.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <string.h>
#include <xf86drm.h>

static const struct fbs_display_options any;
static const struct fbs_box corner = {0, 0, 1, 1};

static void assert_width(struct fbs_display_options options, int width)
{
    struct fbs_device *display = open_display(options);

    assert_int_equal(display->outputs[0]->surface.width, width);
    assert_int_equal(display->outputs[0]->surface.stride, 256);
    fbs_device_close(display);
}

TEST(test_mode_is_the_asked_the_current_or_the_preferred)
{
    fake_add_card("/dev/dri/card0");
    assert_width(any, 60);
    fake_card.screens[0].buffer = FAKE_CONSOLE_BUFFER;
    assert_width(any, 40);
    assert_width((struct fbs_display_options){.width = 20, .height = 10}, 20);
    assert_int_equal(fake_card.mode_sets, 0);
}

TEST(test_format_is_one_that_the_plane_lists)
{
    fake_add_card("/dev/dri/card0");
    fake_card.format = DRM_FORMAT_NV12;
    assert_refused(any, "HDMI-A-1 cannot show any format");
    fake_card.format = DRM_FORMAT_BGR888;

    struct fbs_device *display = open_display(any);

    /* That fourcc has red in its first byte, on any machine. */
    assert_int_equal(fbs_layout_read(&display->outputs[0]->surface.layout, (uint8_t[]){1, 2, 3}, 0),
                     0xff010203);
    fbs_device_close(display);
}

/* The layout in memory, and the one whose levels the picture is dithered to. */
static void assert_layouts(struct fbs_display_options options, const char *stored,
                           const char *shown)
{
    struct fbs_device *display = open_display(options);
    const struct fbs_surface *surface = &display->outputs[0]->surface;

    assert_string_equal(fbs_layout_name(&surface->layout), stored);
    assert_string_equal(fbs_layout_name(fbs_surface_shown_layout(surface)), shown);
    fbs_device_close(display);
}

/* A card's XRGB8888 is little-endian. */
#define CARD_FORMAT                                                                                \
    (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? FBS_FORMAT_BGRX8888 : FBS_FORMAT_XRGB8888)

TEST(test_only_an_spi_panel_gets_the_format_that_it_lists_first)
{
    const char *deep = fbs_format_name(CARD_FORMAT);

    fake_add_card("/dev/dri/card0");
    fake_card.driver = "udl";
    fake_card.format = DRM_FORMAT_RGB565;
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
        fake_card.format |= DRM_FORMAT_BIG_ENDIAN;
    fake_card.second_format = DRM_FORMAT_XRGB8888;
    assert_layouts(any, deep, deep);
    fake_card.driver = "ili9341";
    fake_card.connector_type = DRM_MODE_CONNECTOR_SPI;
    assert_layouts(any, "rgb565", "rgb565");
    assert_layouts((struct fbs_display_options){.layout = fbs_format_layout(CARD_FORMAT)}, deep,
                   deep);
    fake_card.format = DRM_FORMAT_NV12;
    assert_layouts(any, deep, deep);
}

TEST(test_a_panel_behind_xrgb8888_is_dithered_to_its_own_levels)
{
    static const char *const panels[][3] = {
        {"repaper", "spi:e2271cs021", "mono10"},
        {"sharp_memory", "", "mono10"},
        {"st7586", "spi:ev3-lcd", "gray2"},
        {"ssd130x", "", "mono10"},
        {"ssd130x", "of:NoledT(null)Csolomon,ssd1306", "mono10"},
        {"ssd130x", "of:NoledT(null)Csolomon,ssd1327", "gray4"},
        {"ssd130x", "spi:ssd1331", "rgb332"},
    };
    const char *deep = fbs_format_name(CARD_FORMAT);

    fake_add_card("/dev/dri/card0");
    for (size_t i = 0; i < FBS_COUNT(panels); i++) {
        fake_card.driver = panels[i][0];
        snprintf(fake.modalias, sizeof fake.modalias, "%s\n", panels[i][1]);
        assert_layouts(any, deep, panels[i][2]);
    }
    assert_layouts((struct fbs_display_options){.layout = fbs_format_layout(CARD_FORMAT)}, deep,
                   deep);
}

TEST(test_panel_orientation)
{
    static const int rotations[] = {0, 180, 270, 90};

    fake_add_card("/dev/dri/card0");
    for (int i = 0; i < 4; i++) {
        fake_card.screens[0].orientation = i;

        struct fbs_device *display = open_display(any);

        assert_int_equal(display->outputs[0]->surface.rotation, rotations[i]);
        fbs_device_close(display);
    }
}

static int dead_card(unsigned request, void *argument)
{
    (void)request, (void)argument;
    return EOPNOTSUPP;
}

TEST(test_search_passes_over_gaps_and_cards_without_kms)
{
    fake_add("/dev/dri/card0", dead_card);
    fake_add_card("/dev/dri/card3");
    fake_card.screens[0].connected = false;
    assert_refused(any, "no screen is connected to /dev/dri/card3");
    fake_card.screens[0].connected = true;
    fake_add_fbdev("/dev/fb0");

    struct fbs_device *display = open_display(any);

    assert_string_equal(display->path, "/dev/dri/card3");
    assert_int_equal(fake_open_count(), 1);
    fbs_device_close(display);
    display = open_display((struct fbs_display_options){.persistent = true});
    assert_string_equal(display->path, "/dev/fb0");
    fbs_device_close(display);
    fake_card.has_other_master = true;
    assert_refused(any, "in use by a compositor");
    assert_refused(any, "--backend terminal");
}

static void fill_box(uint8_t *pixels, const uint8_t *from, struct fbs_box box, int value)
{
    for (int y = box.y0; y < box.y1; y++)
        for (int i = y * 256 + box.x0 * 4; i < y * 256 + box.x1 * 4; i++)
            pixels[i] = from ? from[i] : (uint8_t)value;
}

/* Copying only what each buffer misses must keep the screen equal to a changing picture. */
static void check_partial_repaints(const struct fake_device *device)
{
    struct fbs_device *display = open_display(any);
    struct fbs_output *output = display->outputs[0];
    uint8_t picture[20 * 256] = {0};

    for (int frame = 1; frame < 200; frame++) {
        int x = frame * 37 % 55, y = frame * 11 % 17;
        struct fbs_box box = {x, y, x + 1 + frame % 5, y + 1 + frame % 3};

        fill_box(picture, NULL, box, frame);
        fbs_output_damage(output, &(struct fbs_region){1, {box}});
        if (output->flipping && frame % 3 == 0)
            continue;
        if (output->flipping)
            assert_ok(fake_complete_flip(display, 0));

        const struct fbs_region *missing = fbs_output_buffer_damage(output);

        for (int i = 0; i < missing->count; i++) {
            fill_box(output->surface.pixels, picture, missing->boxes[i], 0);
            assert_true(frame < 5 || fbs_box_area(missing->boxes[i]) < 200);
        }
        assert_int_equal(fbs_device_present(display, output), FBS_OK);
        assert_memory_equal(device->memory + (size_t)fake_card.screens[0].buffer * FAKE_BUFFER_SIZE,
                            picture, sizeof picture);
    }
    fbs_device_close(display);
    assert_int_equal(fake_card.buffers, 0);
}

TEST(test_two_buffers_are_flipped)
{
    check_partial_repaints(fake_add_card("/dev/dri/card0"));
    assert_int_equal(fake_card.mode_sets, 1);
    assert_true(fake_card.flips > 100);
}

TEST(test_one_buffer_serves_when_memory_is_short)
{
    struct fake_device *device = fake_add_card("/dev/dri/card0");

    fake_card.buffer_limit = 0;
    assert_refused(any, "cannot allocate a buffer");
    fake_card.buffer_limit = 1;
    fake_refuse(DRM_IOCTL_MODE_DIRTYFB, ENOSYS);
    check_partial_repaints(device);
}

TEST(test_one_buffer_serves_when_flips_are_refused)
{
    fake_refuse(DRM_IOCTL_MODE_PAGE_FLIP, EINVAL);
    check_partial_repaints(fake_add_card("/dev/dri/card0"));
    assert_int_equal(fake_card.mode_sets, 2);
}

TEST(test_remote_screen_hears_of_the_stored_box)
{
    fake_add_card("/dev/dri/card0");
    fake_card.driver = "udl";

    struct fbs_device *display = open_display((struct fbs_display_options){.rotation = 90});

    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    assert_true(fbs_output_is_stale(display->outputs[0])); /* the mode has changed */
    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    assert_int_equal(present_box(display, 0, (struct fbs_box){1, 2, 3, 5}), FBS_OK);
    assert_memory_equal(&fake_card.dirty, (&(struct fbs_box){55, 1, 58, 3}), sizeof corner);
    assert_int_equal(fake_card.flips, 0);
    fbs_device_close(display);
}

TEST(test_unbound_buffer_is_set_again)
{
    fake_add_card("/dev/dri/card0");

    struct fbs_device *display = open_display(any);

    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    fake_card.screens[0].buffer = 0;
    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    assert_int_equal(fake_card.mode_sets, 2);
    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    assert_int_equal(fake_card.flips, 1);
    fbs_device_close(display);
}

TEST(test_screens_come_and_go)
{
    fake_add_card("/dev/dri/card0");

    struct fbs_device *display = open_display(any);

    fake_card.screens[1].connected = true;
    assert_int_equal(fbs_device_resume(display), FBS_OK);
    assert_int_equal(display->output_count, 2);
    for (int i = 0; i < 4; i++)
        assert_int_equal(present_box(display, i % 2, corner), FBS_OK);
    fake_card.screens[0].connected = false;
    assert_int_equal(fbs_device_resume(display), FBS_OK);
    assert_int_equal(display->output_count, 1);
    assert_int_equal(fake_card.buffers, 2);
    assert_string_equal(display->outputs[0]->name, "HDMI-A-2");
    assert_ok(fake_complete_flip(display, 0));
    assert_true(display->outputs[0]->flipping);
    assert_ok(fake_complete_flip(display, 1));
    assert_false(display->outputs[0]->flipping);
    fbs_device_close(display);
}

TEST(test_suspend_resume_and_restore)
{
    fake_add_card("/dev/dri/card0");
    fake_card.screens[0].buffer = FAKE_CONSOLE_BUFFER;

    struct fbs_device *display =
        open_display((struct fbs_display_options){.width = 40, .height = 30});

    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    fbs_device_suspend(display);
    assert_false(fake_card.is_master);
    fake_card.has_other_master = true;
    assert_int_equal(fbs_device_resume(display), FBS_ERROR_DEVICE);
    assert_true(display->suspended && !fbs_device_is_gone(display));
    fake_card.has_other_master = false;
    assert_int_equal(fbs_device_resume(display), FBS_OK);
    assert_int_equal(fbs_box_area(fbs_output_buffer_damage(display->outputs[0])->boxes[0]),
                     40 * 30);
    fbs_device_close(display);
    assert_int_equal(fake_card.screens[0].buffer, FAKE_CONSOLE_BUFFER);
}

TEST(test_a_turned_or_reflected_plane_is_straightened_and_put_back)
{
    static const uint32_t rotations[] = {DRM_MODE_ROTATE_180, DRM_MODE_ROTATE_90,
                                         DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_X,
                                         DRM_MODE_ROTATE_270 | DRM_MODE_REFLECT_Y};
    struct fake_screen *screen = &fake_card.screens[0];

    fake_add_card("/dev/dri/card0");
    for (size_t i = 0; i < FBS_COUNT(rotations); i++) {
        uint32_t turns = rotations[i] ^ DRM_MODE_ROTATE_0;

        *screen = (struct fake_screen){true, .plane_turns = turns, .buffer = FAKE_CONSOLE_BUFFER,
                                       .orientation = 1};

        struct fbs_device *display = open_display((struct fbs_display_options){.rotation = 90});

        assert_int_equal(display->outputs[0]->surface.rotation, 270);
        assert_int_equal(screen->plane_turns, turns);
        assert_ok(present_box(display, 0, corner));
        assert_int_equal(screen->plane_turns, 0);
        screen->plane_turns = DRM_MODE_REFLECT_Y; /* as another master may leave it */
        assert_ok(fbs_device_resume(display));
        assert_ok(present_box(display, 0, corner));
        assert_int_equal(screen->plane_turns, 0);
        fbs_device_close(display);
        assert_int_equal(screen->plane_turns, turns);
        assert_int_equal(screen->buffer, FAKE_CONSOLE_BUFFER);
    }
}

TEST(test_a_timing_that_the_screen_does_not_offer_is_not_kept)
{
    const struct fake_screen others[] = {
        {.extra_clock = 1}, {.extra_total = 8}, {.flags = DRM_MODE_FLAG_INTERLACE}};
    struct fake_screen *screen = &fake_card.screens[0];

    fake_add_card("/dev/dri/card0");
    for (size_t i = 0; i < FBS_COUNT(others); i++) {
        *screen = others[i];
        screen->connected = true;
        screen->buffer = FAKE_CONSOLE_BUFFER;
        assert_width(any, 60);

        struct fbs_device *display =
            open_display((struct fbs_display_options){.width = 40, .height = 30});

        assert_ok(present_box(display, 0, corner));
        assert_int_equal(screen->extra_clock + screen->extra_total + screen->flags, 0);
        fbs_device_close(display);
    }
}

/* Resumes the display, and presents on every output as fbs_device_present() prescribes. */
static enum fbs_status light_all(struct fbs_device *display)
{
    enum fbs_status status;

    do {
        status = fbs_device_resume(display);
        for (int i = 0; status == FBS_OK && i < display->output_count; i++)
            status = present_box(display, i, corner);
    } while (status != FBS_OK && display->error == FBS_DEVICE_MODE_REFUSED);
    return status;
}

/* Twice, since a refusal is neither tried nor told again. A width of 0 is no output. */
static void assert_lit(struct fbs_device *display, int first, int second, const char *warning)
{
    fake.warnings = 0;
    for (int round = 0; round < 2; round++) {
        assert_ok(light_all(display));
        assert_int_equal(display->output_count, second ? 2 : 1);
        assert_int_equal(display->outputs[0]->surface.width, first);
        assert_int_equal(second ? display->outputs[1]->surface.width : 0, second);
    }
    assert_int_equal(fake.warnings, warning != NULL);
    if (warning)
        assert_holds(fake.warning, warning);
}

static void replug_second_screen(struct fbs_device *display)
{
    fake_card.screens[1].connected = false;
    assert_lit(display, 60, 0, NULL);
    fake_card.screens[1].connected = true;
}

TEST(test_a_refused_screen_gets_a_lower_mode_or_is_left_out)
{
    fake_add_card("/dev/dri/card0");

    struct fbs_device *display = open_display(any);

    replug_second_screen(display);
    fake_card.bandwidth = 450;
    assert_lit(display, 60, 20, "HDMI-A-2 shows 20x10");
    replug_second_screen(display);
    fake_card.bandwidth = 350;
    assert_lit(display, 60, 0, "going on without HDMI-A-2: /dev/dri/card0: cannot set the mode");
    replug_second_screen(display);
    fake_card.bandwidth = 0;
    fake_card.buffer_limit = 2;
    assert_lit(display, 60, 0, "going on without HDMI-A-2: /dev/dri/card0: cannot allocate");
    replug_second_screen(display);
    fake_card.buffer_limit = 4;
    assert_lit(display, 60, 60, NULL);
    fbs_device_close(display);
}

TEST(test_the_only_screen_fails_once_and_keeps_an_asked_size)
{
    fake_add_card("/dev/dri/card0");
    fake_card.bandwidth = 150;

    struct fbs_device *display =
        open_display((struct fbs_display_options){.width = 40, .height = 30});

    assert_int_equal(light_all(display), FBS_ERROR_DEVICE);
    assert_holds(fbs_error_message(), "cannot set the mode");
    assert_ok(light_all(display));
    assert_int_equal(display->output_count + fake_card.mode_sets + fake.warnings, 0);
    fbs_device_close(display);
}

TEST(test_drivers_that_copy_from_a_shadow_buffer_are_not_flipped)
{
    static const char *const drivers[] = {"ast",   "efidrm",    "mgag200",
                                          "ofdrm", "vboxvideo", "vesadrm"};

    fake_add_card("/dev/dri/card0");
    for (size_t i = 0; i < FBS_COUNT(drivers); i++) {
        fake_card.driver = drivers[i];

        struct fbs_device *display = open_display(any);

        for (int k = 0; k < 3; k++)
            assert_ok(present_box(display, 0, corner));
        assert_int_equal(fbs_box_area(fake_card.dirty), 1);
        assert_int_equal(fake_card.flips, 0);
        fbs_device_close(display);
    }
}

TEST(test_such_a_driver_without_dirty_fb_is_flipped)
{
    struct fake_device *device = fake_add_card("/dev/dri/card0");

    fake_card.driver = "ast";
    fake_refuse(DRM_IOCTL_MODE_DIRTYFB, ENOSYS);
    check_partial_repaints(device);
    assert_true(fake_card.flips > 100);
}

static void assert_only_screen(struct fbs_display_options options, const char *name)
{
    struct fbs_device *display = open_display(options);

    assert_int_equal(display->output_count, 1);
    assert_string_equal(display->outputs[0]->name, name);
    fbs_device_close(display);
}

TEST(test_screens_are_those_that_the_console_would_use)
{
    fake_add_card("/dev/dri/card0");
    fake_card.screens[1].cannot_sense = true;
    assert_only_screen(any, "HDMI-A-1");
    fake_card.screens[0].non_desktop = true;
    assert_only_screen(any, "HDMI-A-2");
    assert_only_screen((struct fbs_display_options){.connector = "hdmi-a-1"}, "HDMI-A-1");
    fake_refuse(DRM_IOCTL_MODE_GETCONNECTOR, ENOENT);
    assert_refused(any, "no screen is connected");
}

TEST(test_old_kernels_hide_planes_and_let_only_root_ask_for_the_card)
{
    fake_add_card("/dev/dri/card0");
    fake_refuse(DRM_IOCTL_SET_CLIENT_CAP, EINVAL);
    assert_width(any, 60);
    fake_refuse(DRM_IOCTL_SET_MASTER, EACCES);
    fake_card.is_master = true; /* by opening it */
    assert_width(any, 60);
    fake_card.is_master = false;
    assert_refused(any, "in use by a compositor");
}

int run_kms_tests(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(test_mode_is_the_asked_the_current_or_the_preferred),
        FAKE_TEST(test_format_is_one_that_the_plane_lists),
        FAKE_TEST(test_only_an_spi_panel_gets_the_format_that_it_lists_first),
        FAKE_TEST(test_a_panel_behind_xrgb8888_is_dithered_to_its_own_levels),
        FAKE_TEST(test_panel_orientation),
        FAKE_TEST(test_search_passes_over_gaps_and_cards_without_kms),
        FAKE_TEST(test_two_buffers_are_flipped),
        FAKE_TEST(test_one_buffer_serves_when_memory_is_short),
        FAKE_TEST(test_one_buffer_serves_when_flips_are_refused),
        FAKE_TEST(test_remote_screen_hears_of_the_stored_box),
        FAKE_TEST(test_unbound_buffer_is_set_again),
        FAKE_TEST(test_screens_come_and_go),
        FAKE_TEST(test_suspend_resume_and_restore),
        FAKE_TEST(test_a_turned_or_reflected_plane_is_straightened_and_put_back),
        FAKE_TEST(test_a_timing_that_the_screen_does_not_offer_is_not_kept),
        FAKE_TEST(test_a_refused_screen_gets_a_lower_mode_or_is_left_out),
        FAKE_TEST(test_the_only_screen_fails_once_and_keeps_an_asked_size),
        FAKE_TEST(test_drivers_that_copy_from_a_shadow_buffer_are_not_flipped),
        FAKE_TEST(test_such_a_driver_without_dirty_fb_is_flipped),
        FAKE_TEST(test_screens_are_those_that_the_console_would_use),
        FAKE_TEST(test_old_kernels_hide_planes_and_let_only_root_ask_for_the_card),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
