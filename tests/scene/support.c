#include "support.h"

struct fbs_scene *parse(const char *text)
{
    struct fbs_scene *scene;

    assert_ok(fbs_scene_parse(text, strlen(text), "test", &scene));
    return scene;
}

struct fbs_canvas *new_canvas(void)
{
    struct fbs_canvas *canvas;

    assert_ok(fbs_canvas_create(WIDTH, HEIGHT, &canvas));
    return canvas;
}

struct picture picture_of_canvas(struct fbs_canvas *canvas)
{
    struct picture picture;
    struct fbs_surface *surface;

    assert_ok(fbs_surface_wrap(picture.pixels, sizeof picture.pixels[0], WIDTH, HEIGHT,
                               FBS_FORMAT_ARGB8888, &surface));
    assert_ok(fbs_canvas_render(canvas, surface));
    fbs_surface_destroy(surface);
    fbs_canvas_destroy(canvas);
    return picture;
}

struct picture picture_of_scene(struct fbs_scene *scene)
{
    struct fbs_canvas *canvas = new_canvas();

    assert_ok(fbs_scene_draw(scene, canvas));
    return picture_of_canvas(canvas);
}

struct picture picture_of(const char *text)
{
    struct fbs_scene *scene = parse(text);
    struct picture picture = picture_of_scene(scene);

    fbs_scene_destroy(scene);
    return picture;
}

bool same_picture(struct picture a, struct picture b)
{
    return memcmp(a.pixels, b.pixels, sizeof a.pixels) == 0;
}

enum fbs_status try_scene(const char *text)
{
    struct fbs_scene *scene;

    FBS_TRY(fbs_scene_parse(text, strlen(text), "test", &scene));

    struct fbs_canvas *canvas = new_canvas();
    enum fbs_status status = fbs_scene_draw(scene, canvas);

    fbs_canvas_destroy(canvas);
    fbs_scene_destroy(scene);
    return status;
}

void assert_message_has(const char *part)
{
    if (!strstr(fbs_error_message(), part))
        fail_msg("no \"%s\" in:\n%s", part, fbs_error_message());
}

char *repeated(const char *head, const char *middle, size_t count, const char *tail)
{
    char *text = malloc(strlen(head) + count * strlen(middle) + strlen(tail) + 1);

    assert_non_null(text);

    char *end = stpcpy(text, head);

    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, middle);
    stpcpy(end, tail);
    return text;
}
