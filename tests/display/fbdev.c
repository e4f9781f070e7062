/* The fbdev and memory back ends, and the search for a display. */
#include "display/fake.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include <fbscene/canvas.h>

static const struct fbs_display_options any;
static const struct fbs_box corner = {0, 0, 1, 1};

TEST(test_window_follows_offsets_and_page_start)
{
    struct fake_device *device = fake_add_fbdev("/dev/fb1");

    fake_fbdev.fix.smem_start = 0x10000000 + 24;
    fake_fbdev.var.xoffset = 3;
    fake_fbdev.var.yoffset = 7;

    struct fbs_device *display = open_display(any);
    struct fbs_surface *surface = &display->outputs[0]->surface;
    int pans = fake_fbdev.pans;

    surface->pixels[2 * surface->stride] = 42;
    assert_int_equal(device->memory[24 + 9 * 100 + 6], 42);
    assert_false(fake_fbdev.blanked);
    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    assert_int_equal(fake.syncs, 1);
    assert_int_equal(fake_fbdev.pans, pans + 1);
    fbs_device_close(display);
}

TEST(test_window_must_fit)
{
    fake_add_fbdev("/dev/fb0");
    fake_fbdev.fix.smem_len = 29 * 100 + 80;
    fbs_device_close(open_display(any));
    fake_fbdev.fix.smem_len--;
    assert_refused(any, "does not fit in its 2979 bytes");
    fake_fbdev.fix.smem_len = 8000;
    fake_fbdev.var.yoffset = UINT32_MAX / 100 + 1;
    assert_refused(any, "does not fit");
    fake_fbdev.var.yoffset = 1;
    fake_fbdev.var.yres_virtual = 30;
    fake_fbdev.var.vmode = FB_VMODE_YWRAP;
    assert_refused(any, "wraps round");
    fake_fbdev.var.yoffset = 0;
    fake_fbdev.var.xoffset = 11;
    assert_refused(any, "does not fit");
    fake_fbdev.fix.line_length = 79;
    assert_refused(any, "rows of 79 bytes");
    fake_fbdev.var.xres = 0;
    assert_refused(any, "no pixels");
}

static void assert_format(struct fbs_display_options options, const char *name)
{
    struct fbs_device *display = open_display(options);

    assert_string_equal(fbs_layout_name(&display->outputs[0]->surface.layout), name);
    fbs_device_close(display);
}

TEST(test_layouts)
{
    struct fb_var_screeninfo *var = &fake_fbdev.var;

    fake_add_fbdev("/dev/fb0");
    assert_format(any, "rgb565");
    assert_format((struct fbs_display_options){.layout = fbs_format_layout(FBS_FORMAT_BGR565)},
                  "bgr565");
    assert_refused((struct fbs_display_options){.layout = fbs_format_layout(FBS_FORMAT_RGB888)},
                   "16 bits a pixel, but");
    var->bits_per_pixel = 15;
    var->red.offset = 10;
    assert_refused(any, "unusable colour fields");
    var->green.length = 5;
    assert_format(any, "xrgb1555");
    var->red.offset = 12;
    assert_refused(any, "--format");
    var->bits_per_pixel = 8;
    var->grayscale = 1;
    assert_format(any, "gray8");
    var->grayscale = 0;
    var->red = var->green = var->blue = (struct fb_bitfield){0, 8, 0};
    fake_fbdev.fix.visual = FB_VISUAL_STATIC_PSEUDOCOLOR;
    assert_refused(any, "fixed palettes");
    var->bits_per_pixel = 4;
    assert_refused(any, "fixed palettes");
    var->bits_per_pixel = 3;
    assert_refused(any, "3 bits a pixel");
    fake_fbdev.fix.type = FB_TYPE_VGA_PLANES;
    assert_refused(any, "VGA planar");
}

TEST(test_palette_is_installed_and_restored)
{
    fake_add_fbdev("/dev/fb0");
    fake_fbdev.fix.visual = FB_VISUAL_PSEUDOCOLOR;
    fake_fbdev.var.bits_per_pixel = 8;
    fake_fbdev.palette[0][0xe0] = 1234;

    struct fbs_device *display = open_display(any);

    for (int round = 0; round < 2; round++) {
        assert_int_equal(fake_fbdev.palette[0][0xe0], 1234);
        assert_int_equal(fbs_device_resume(display), FBS_OK);
        assert_int_equal(present_box(display, 0, corner), FBS_OK);
        assert_int_equal(fake_fbdev.palette[0][0xe0], 0xffff);
        assert_int_equal(fake_fbdev.palette[2][0xe1], 0x5555);
        if (round == 0)
            fbs_device_suspend(display);
    }
    fbs_device_close(display);
    assert_int_equal(fake_fbdev.palette[0][0xe0], 1234);
}

TEST(test_one_bit_may_have_a_palette_and_the_other_order)
{
    fake_add_fbdev("/dev/fb0");
    fake_fbdev.fix.visual = FB_VISUAL_PSEUDOCOLOR;
    fake_fbdev.var.bits_per_pixel = 1;
    fake_fbdev.palette[1][0] = 1234;

    struct fbs_device *display = open_display(any);
    const struct fbs_layout *layout = &display->outputs[0]->surface.layout;
    bool usual = layout->high_first;

    fake_fbdev.var.nonstd = FB_NONSTD_REV_PIX_IN_B;
    assert_ok(fbs_device_resume(display));
    assert_true(layout->high_first != usual);
    assert_ok(present_box(display, 0, corner));
    assert_memory_equal(fake_fbdev.palette[1], ((uint16_t[]){0, 0xffff, 0}), 6);
    fbs_device_close(display);
}

/* Opens the display, and shows black with one pixel of light grey at the left. */
static struct fbs_device *show_gray_pixel(struct fbs_display_options options)
{
    struct fbs_device *display = open_display(options);
    struct fbs_canvas *canvas;

    assert_ok(fbs_canvas_create(40, 30, &canvas));
    assert_ok(fbs_canvas_draw(canvas, &(struct fbs_shape){FBS_RECT, .rect = {0, 0, 1, 1, 0}},
                              &(struct fbs_style){.fill = fbs_solid(0xffaaaaaa)}));
    assert_ok(fbs_canvas_render(canvas, &display->outputs[0]->surface));
    fbs_canvas_destroy(canvas);
    assert_ok(present_box(display, 0, corner));
    return display;
}

TEST(test_two_and_four_bits_are_gray)
{
    static const struct {
        uint32_t bits, visual, grayscale;
        uint8_t low_first, high_first; /* the first byte, in each order */
    } modes[] = {
        {2, FB_VISUAL_STATIC_PSEUDOCOLOR, 1, 0x02, 0x80},
        {2, FB_VISUAL_MONO01, 0, 0xfd, 0x7f},
        {4, FB_VISUAL_TRUECOLOR, 0, 0x0a, 0xa0},
        {4, FB_VISUAL_PSEUDOCOLOR, 0, 0x0a, 0xa0},
    };
    const struct fake_device *device = fake_add_fbdev("/dev/fb0");
    struct fb_var_screeninfo *var = &fake_fbdev.var;

    for (size_t i = 0; i < 2 * FBS_COUNT(modes); i++) {
        bool high_first = i % 2 != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);

        var->nonstd = i % 2 ? FB_NONSTD_REV_PIX_IN_B : 0;
        var->bits_per_pixel = modes[i / 2].bits;
        var->grayscale = modes[i / 2].grayscale;
        var->red = var->green = var->blue = (struct fb_bitfield){0, var->bits_per_pixel, 0};
        fake_fbdev.fix.visual = modes[i / 2].visual;
        fbs_device_close(show_gray_pixel(any));
        assert_int_equal(device->memory[0],
                         high_first ? modes[i / 2].high_first : modes[i / 2].low_first);
    }
    var->nonstd = 0;

    struct fbs_device *display = show_gray_pixel(
        (struct fbs_display_options){.layout = fbs_format_layout(FBS_FORMAT_GRAY4)});

    assert_int_equal(device->memory[0], 0xa0);
    for (int level = 0; level < 16; level++)
        assert_int_equal(fake_fbdev.palette[level % 3][level], level * 0x1111);
    fbs_device_close(display);
}

static void set_id(const char *id)
{
    snprintf(fake_fbdev.fix.id, sizeof fake_fbdev.fix.id, "%s", id);
}

static int count_pans_of_a_frame(void)
{
    struct fbs_device *display = open_display(any);

    fake_fbdev.pans = fake.syncs = 0;
    assert_ok(present_box(display, 0, corner));
    assert_int_equal(fake.syncs, 1);
    fbs_device_close(display);
    return fake_fbdev.pans;
}

TEST(test_frames_of_a_drm_driver_are_not_panned)
{
    static const char *const drm[] = {"udldrmfb", "virtio_gpudrmfb", "cirrus-qemudrmfb",
                                      "sharp_memorydrmfb", "panel-mipi-dbidrmfb"};
    static const char *const others[] = {"", "drmfb", "fb_ili9341", "clcd", "a-vendors-panel"};

    fake_add_fbdev("/dev/fb0");
    fake_fbdev.fix.xpanstep = fake_fbdev.fix.ypanstep = 1;
    for (size_t i = 0; i < FBS_COUNT(drm); i++) {
        set_id(drm[i]);
        assert_int_equal(count_pans_of_a_frame(), 0);
        set_id(others[i]);
        assert_int_equal(count_pans_of_a_frame(), 1);
    }
    set_id("a-vendor-of-lcd");
    fake_fbdev.fix.xpanstep = 0;
    assert_int_equal(count_pans_of_a_frame(), 1);
}

TEST(test_a_drm_driver_still_tells_of_a_master_and_of_removal)
{
    fake_add_fbdev("/dev/fb0");
    set_id("udldrmfb");

    struct fbs_device *display = open_display(any);

    fake_refuse(FBIOGET_VBLANK, EBUSY);
    assert_int_equal(present_box(display, 0, corner), FBS_ERROR_DEVICE);
    assert_int_equal(display->error, FBS_DEVICE_BUSY);
    fake_refuse(FBIOGET_VBLANK, ENODEV);
    assert_int_equal(present_box(display, 0, corner), FBS_ERROR_DEVICE);
    assert_true(fbs_device_is_gone(display));
    fbs_device_close(display);
}

TEST(test_an_oled_behind_32_bits_gets_only_black_and_white)
{
    const struct fake_device *device = fake_add_fbdev("/dev/fb0");
    struct fb_var_screeninfo *var = &fake_fbdev.var;

    set_id("ssd130xdrmfb");
    fake_fbdev.fix.line_length = 160;
    var->bits_per_pixel = 32;
    var->red = (struct fb_bitfield){16, 8, 0};
    var->green = (struct fb_bitfield){8, 8, 0};
    var->blue = (struct fb_bitfield){0, 8, 0};

    struct fbs_device *display =
        show_gray_pixel((struct fbs_display_options){.dither = FBS_DITHER_OFF});

    assert_true(fbs_surface_is_small_panel(&display->outputs[0]->surface));
    assert_memory_equal(device->memory, ((uint32_t[]){0xffffffff, 0xff000000}), 8);
    fbs_device_close(display);
}

TEST(test_direct_color_gets_ramps_that_can_last)
{
    fake_add_fbdev("/dev/fb0");
    fake_fbdev.fix.visual = FB_VISUAL_DIRECTCOLOR;
    fake_refuse(FBIOGETCMAP, EINVAL); /* the driver keeps none to read */

    struct fbs_device *display = open_display((struct fbs_display_options){.persistent = true});

    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    fbs_device_close(display);
    assert_int_equal(fake_fbdev.palette[0][31], 0xffff);
    assert_int_equal(fake_fbdev.palette[1][21], 0x5555);
    assert_int_equal(fake_fbdev.palette[1][63], 0xffff);
}

TEST(test_unmappable_device_is_written_where_it_changed)
{
    struct fake_device *device = fake_add_fbdev("/dev/fb0");

    device->unmappable = true;
    fake_fbdev.var.yoffset = 2;

    struct fbs_device *display = open_display((struct fbs_display_options){.rotation = 180});

    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    memset(display->outputs[0]->surface.pixels, 7, 29 * 100 + 80);
    assert_int_equal(present_box(display, 0, (struct fbs_box){0, 0, 3, 2}), FBS_OK);
    for (int i = 0; i < 8000; i++) {
        int x = i % 100 / 2, y = i / 100 - 2;

        assert_int_equal(device->memory[i], x >= 37 && x < 40 && y >= 28 && y < 30 ? 7 : 0);
    }
    fbs_device_close(display);
}

TEST(test_removal_is_told_from_a_driver_that_cannot_pan)
{
    fake_add_fbdev("/dev/fb0");
    fake_refuse(FBIOPAN_DISPLAY, EINVAL);

    struct fbs_device *display = open_display(any);

    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    assert_false(fbs_device_is_gone(display));
    fake_refuse(FBIOPAN_DISPLAY, ENODEV);
    assert_int_equal(present_box(display, 0, corner), FBS_ERROR_DEVICE);
    assert_true(fbs_device_is_gone(display));
    fbs_device_close(display);
}

TEST(test_search)
{
    assert_refused(any, "no display found");
    fake_add_fbdev("/dev/fb0")->open_error = EACCES;
    assert_refused(any, "no permission to open /dev/fb0; join the video group");
    fake_add_fbdev("/dev/fb2");
    fake_add_fbdev("/dev/fb5");

    struct fbs_device *first = open_display(any);

    assert_string_equal(first->path, "/dev/fb2");
    assert_refused((struct fbs_display_options){.device = "/dev/fb2"}, "/dev/fb2 is in use");
    fbs_device_close(first);
    setenv("FRAMEBUFFER", "/dev/fb5", 1);
    first = open_display(any);
    assert_string_equal(first->path, "/dev/fb5");
    fbs_device_close(first);
}

TEST(test_memory_is_upright_and_damaged_in_whole_bytes)
{
    struct fbs_device *display =
        open_display((struct fbs_display_options){.backend = "memory",
                                                  .width = 10,
                                                  .height = 20,
                                                  .rotation = 270,
                                                  .layout = fbs_format_layout(FBS_FORMAT_MONO10)});
    struct fbs_output *output = display->outputs[0];

    assert_int_equal(output->surface.width, 20);
    assert_int_equal(present_box(display, 0, corner), FBS_OK);
    assert_false(fbs_output_is_stale(output));
    fbs_output_damage(output, &(struct fbs_region){1, {{9, 9, 99, 10}}});
    assert_memory_equal(fbs_output_buffer_damage(output)->boxes, (&(struct fbs_box){9, 8, 10, 16}),
                        sizeof corner);
    fbs_device_close(display);
}

int run_fbdev_tests(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(test_window_follows_offsets_and_page_start),
        FAKE_TEST(test_window_must_fit),
        FAKE_TEST(test_layouts),
        FAKE_TEST(test_palette_is_installed_and_restored),
        FAKE_TEST(test_one_bit_may_have_a_palette_and_the_other_order),
        FAKE_TEST(test_two_and_four_bits_are_gray),
        FAKE_TEST(test_frames_of_a_drm_driver_are_not_panned),
        FAKE_TEST(test_a_drm_driver_still_tells_of_a_master_and_of_removal),
        FAKE_TEST(test_an_oled_behind_32_bits_gets_only_black_and_white),
        FAKE_TEST(test_direct_color_gets_ramps_that_can_last),
        FAKE_TEST(test_unmappable_device_is_written_where_it_changed),
        FAKE_TEST(test_removal_is_told_from_a_driver_that_cannot_pan),
        FAKE_TEST(test_search),
        FAKE_TEST(test_memory_is_upright_and_damaged_in_whole_bytes),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
