/* After any changes, a screen that was repainted in part equals one that is painted afresh. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "canvas/canvas.h"
#include "daemon/player.h"
#include "support/check.h"
#include "support/random.h"

#define WIDTH 157
#define HEIGHT 101

static const char scene_text[] = "var a 10\nvar b 20\nvar c 30\nvar d 40\nvar ink red\n"
                                 "var paper navy\nbackground paper\n"
                                 "gradient g linear 0 0 (c) 50 0 ink 1 #00ff0080\n"
                                 "circle (a) 40 17.3 fill=ink stroke=white\n"
                                 "clip circle 80 50 (b/2) {\nrect 30 30 99 30 fill=g\n}\n"
                                 "if (c > 50) {\nline 0 (c) 150 3 aa=off mode=xor\n}\n"
                                 "repeat i (d/10) {\nrect (i*14) 80 9 9 fill=#ffffff60\n}\n"
                                 "group translate=120,30 rotate=(d*3) {\n"
                                 "path \"M0 0 Q20 9 3 25 Z\" stroke=ink width=3 dash=5,2\n}\n"
                                 "text 5 70 \"{b:.0f}%\" font=builtin\n";

/* A screen that gets only the boxes that were flushed or, with two buffers, the whole front one. */
static struct {
    int buffer_count;
    struct fbs_output output;
    uint8_t buffers[2][WIDTH * HEIGHT * 4], screen[WIDTH * HEIGHT * 4];
} fake;

static enum fbs_status present(struct fbs_device *display, struct fbs_output *output,
                               const struct fbs_region *changed)
{
    const struct fbs_surface *surface = &output->surface;

    (void)display;
    if (fake.buffer_count == 2) {
        memcpy(fake.screen, surface->pixels, sizeof fake.screen);
        output->back ^= 1;
        output->surface.pixels = fake.buffers[output->back];
        output->flipping = true;
        return FBS_OK;
    }
    for (int i = 0; i < changed->count; i++) {
        struct fbs_box box = changed->boxes[i];
        size_t left = (size_t)box.x0 * surface->layout.bits / 8;
        size_t size = fbs_layout_row_bytes(&surface->layout, box.x1) - left;

        for (size_t at = box.y0 * surface->stride + left; box.y0++ < box.y1; at += surface->stride)
            memcpy(fake.screen + at, surface->pixels + at, size);
    }
    return FBS_OK;
}

static void plug_in(int buffer_count, int rotation)
{
    static const enum fbs_format formats[] = {FBS_FORMAT_XRGB8888, FBS_FORMAT_RGB565,
                                              FBS_FORMAT_RGB888, FBS_FORMAT_MONO10};
    const struct fbs_layout *layout = fbs_format_layout(formats[random_int(0, 3)]);

    memset(&fake, 0, sizeof fake);
    fake.buffer_count = buffer_count;
    assert_int_equal(fbs_surface_init(&fake.output.surface, fake.buffers[0],
                                      fbs_layout_row_bytes(layout, WIDTH), WIDTH, HEIGHT, layout),
                     FBS_OK);
    fake.output.surface.rotation = rotation;
    fbs_output_damage_all(&fake.output);
}

static void change_something(struct fbs_player *player)
{
    static const char *const shapes[][2] = {{"circle", "6.5 fill=#ff800090"},
                                            {"line", "9 9"},
                                            {"rect", "9 7 stroke=ink width=2"},
                                            {"flood", "fill=red"}};
    struct fbs_setting setting = {(char[]){(char)random_int('a', 'd'), '\0'}, NULL};
    char text[64];
    int x = random_int(-5, 150), y = random_int(-5, 100), kind = random_int(0, 19);

    if (kind == 0) {
        fbs_player_clear(player);
    } else if (kind <= 4) {
        const char *const *shape = shapes[random_one_in(20) ? 3 : kind % 3];

        snprintf(text, sizeof text, "%s %d %d %s", shape[0], x, y, shape[1]);
        assert_int_equal(fbs_player_append(player, text, &(struct fbs_wait){0}), FBS_OK);
    } else {
        snprintf(text, sizeof text, "%d.%d", y + 5, x + 5);
        if (kind == 5) {
            setting.name = random_one_in(4) ? "paper" : "ink";
            snprintf(text, sizeof text, "#%08x", random_color());
        }
        setting.value = text;
        assert_int_equal(fbs_player_set(player, &setting, 1, NULL), FBS_OK);
    }
}

static void compare_with_a_full_repaint(struct fbs_scene *scene)
{
    static uint8_t whole[sizeof fake.screen];
    struct fbs_surface surface = fake.output.surface;
    struct fbs_box size = fbs_surface_upright_box(&surface);
    struct fbs_canvas *canvas;

    surface.pixels = memset(whole, 0, sizeof whole);
    assert_int_equal(fbs_canvas_create(size.x1, size.y1, &canvas), FBS_OK);
    fbs_canvas_set_for_small_panel(canvas, fbs_surface_is_small_panel(&surface));
    assert_int_equal(fbs_scene_draw(scene, canvas), FBS_OK);
    assert_int_equal(fbs_canvas_render(canvas, &surface), FBS_OK);
    fbs_canvas_destroy(canvas);
    if (memcmp(whole, fake.screen, sizeof whole) != 0)
        fail_msg("the screen differs, with seed %lu", random_seed());
}

static struct fbs_seat seat_of(struct fbs_device *device)
{
    return (struct fbs_seat){
        .devices = {device}, .device_count = 1, .outputs = {&fake.output}, .output_count = 1};
}

static void check_changes(int buffer_count)
{
    static const struct fbs_backend backend = {.present = present};

    FOR_EACH_SEED (12) {
        struct fbs_device display = {
            .backend = &backend, .outputs = {&fake.output}, .output_count = 1};
        struct fbs_player player = {.seat = seat_of(&display)};

        plug_in(buffer_count, 90 * random_int(0, 3));
        fake.output.device = &display;
        assert_int_equal(fbs_scene_parse(scene_text, strlen(scene_text), "test", &player.scene),
                         FBS_OK);
        for (int step = 0; step < 80; step++) {
            change_something(&player);
            assert_false(fbs_player_is_done_with(&player, player.revision));
            assert_int_equal(fbs_player_paint(&player), FBS_OK);
            /* Changes also pile up behind a flip. */
            if (random_one_in(3))
                continue;
            while (!fbs_player_is_done_with(&player, player.revision)) {
                assert_true(fake.output.flipping);
                fake.output.flipping = false;
                assert_int_equal(fbs_player_paint(&player), FBS_OK);
            }
            assert_false(fake.output.flipping);
            compare_with_a_full_repaint(player.scene);
        }
        fbs_player_finish(&player);
        fbs_scene_destroy(player.scene);
    }
}

static void with_one_buffer(void **state)
{
    (void)state;
    check_changes(1);
}

static void with_two_buffers(void **state)
{
    (void)state;
    check_changes(2);
}

static void a_push_repaints_only_the_plot(void **state)
{
    static const char text[] = "var xs [] keep=600\nrect 2 2 150 95 fill=navy\n"
                               "text 5 20 \"CPU\" font=builtin\n"
                               "plot 40 50 60 30 xs range=0,9 slots=600 kind=area\n";
    static const struct fbs_backend backend = {.present = present};
    struct fbs_device display = {.backend = &backend, .outputs = {&fake.output}, .output_count = 1};
    struct fbs_player player = {.seat = seat_of(&display)};
    struct fbs_setting item = {"xs", NULL};
    struct fbs_update push = {.settings = &item, .count = 1, .push = true};

    (void)state;
    plug_in(1, 0);
    fake.output.device = &display;
    assert_int_equal(fbs_scene_parse(text, strlen(text), "test", &player.scene), FBS_OK);
    assert_int_equal(fbs_player_paint(&player), FBS_OK);

    /* Pixels that share a byte are repainted together. */
    struct fbs_box allowed =
        fbs_surface_align_box(&fake.output.surface, (struct fbs_box){38, 48, 102, 82});

    for (int i = 0; i < 700; i++) {
        item.value = i % 3 ? "2" : "9";
        assert_int_equal(fbs_player_update(&player, &push, NULL), FBS_OK);

        const struct fbs_region *damage = fbs_output_buffer_damage(&fake.output);

        assert_true(i == 0 || damage->count > 0);
        for (int j = 0; j < damage->count; j++)
            assert_true(fbs_box_contains(allowed, damage->boxes[j]));
        assert_int_equal(fbs_player_paint(&player), FBS_OK);
    }
    compare_with_a_full_repaint(player.scene);
    fbs_player_finish(&player);
    fbs_scene_destroy(player.scene);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_one_buffer),
        cmocka_unit_test(with_two_buffers),
        cmocka_unit_test(a_push_repaints_only_the_plot),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
