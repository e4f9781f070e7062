/*
 * Fails each allocation in turn, in the whole life of a scene, and then in a short life of each
 * sample. The outcome must be an error or the right picture, and nothing may be left allocated.
 */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <fbscene/media.h>
#include <fbscene/text.h>

#include "base/memory.h"
#include "render/render.h"
#include "scene/scene.h"
#include "scene/targets.h"

#define WIDTH 160
#define HEIGHT 120

__typeof__(malloc) __real_malloc, __wrap_malloc;
__typeof__(calloc) __real_calloc, __wrap_calloc;
__typeof__(realloc) __real_realloc, __wrap_realloc;
__typeof__(aligned_alloc) __real_aligned_alloc, __wrap_aligned_alloc;
__typeof__(free) __real_free, __wrap_free;

/* Few allocations each, since the time goes with their square. The files are the fuzzer's. */
static const char *const samples[] = {
    "image 0 0 \"image/rle8.bmp\"\nimage 20 0 9 9 \"image/p3.bmp\"",
    "text 0 9 \"Hé\" font=\"psf/version-1\",\"psf/version-2\",pixel fallback=off",
    "var f \"pixel\"\ntext 0 9 \"one two three\" font=f wrap=textwidth(\"one t\") lines=2",
    "text 0 20 \"\u0e2a\u0e27\u0e31\u0e2a\" wrap=9 font=builtin",
    "var s \"a\"\ntext 0 9 (upper(s) + [\"b\"][0]) font=builtin size=9 aa=off",
    ("record r a=\"x\" b=[1, 2]\nvar n 0 ease=1\nvar rs [r]\n"
     "def card item {\nplot 0 0 (30 + n) 9 item.b kind=bars tap=\"{item.a}\"\n"
     "on tap \"x\" set rs [item, item]\non tap \"x\" set n (n + 9)\n}\n"
     "repeat i len(rs) { card rs[i] translate=0,(i * 10) }"),
#ifdef HAVE_FREETYPE
    "text 0 9 \"AB\" font=\"../../language/fonts/one.bdf\" fallback=off",
    ("text 0 9 \"A\U0001f600\" font=\"../../language/fonts/halves.ttf\" fallback=off aa=off "
     "features=\"tnum\""),
#endif
#if defined HAVE_FREETYPE && defined HAVE_ZLIB
    "text 0 9 \"A\" font=\"../../language/fonts/halves.woff\" fallback=off",
#endif
    "var s \"absent\"\nimage 0 0 \"{s}\"",
#ifdef HAVE_QRENCODE
    "qr 0 0 50 \"at {t}\"",
#endif
#ifdef HAVE_PNG
    "image 0 0 \"image/frames.png\" play=on\nimage 40 0 \"image/turned.png\"",
#endif
#ifdef HAVE_JPEG
    "image 0 0 \"image/turned.jpg\"",
#endif
#ifdef HAVE_GIF
    "image 0 0 \"image/frames.gif\" play=on\nimage 40 0 \"image/interlaced.gif\"",
#endif
#ifdef HAVE_WEBP
    "image 0 0 \"image/frames.webp\" play=on\nimage 40 0 \"image/turned.webp\"",
#endif
#ifdef HAVE_EXPAT
    "image 0 0 \"svg/filters\"",
    "image 0 0 \"svg/paints\"",
    "image 0 0 \"svg/structure\" opacity=.9",
    "pattern p image \"svg/windows\"\nrect 0 0 30 30 fill=p",
#ifdef HAVE_ZLIB
    "image 0 0 \"svg/zipped\"",
#endif
#endif
};

static const char *sample; /* NULL in the whole life */
static long allocations, doomed;
static bool lasting; /* all later ones fail too */
static void *held[4096];
static size_t held_count;

static void require(bool condition, const char *complaint)
{
    if (condition)
        return;
    if (sample)
        fprintf(stderr, "%s\n", sample);
    fprintf(stderr, "with allocation %ld failing%s: %s\nthe latest error: %s\n", doomed,
            lasting ? ", and all after it" : "", complaint, fbs_error_message());
    _exit(1);
}

static bool must_fail(void)
{
    allocations++;
    if (doomed == 0 || allocations < doomed || (allocations > doomed && !lasting))
        return false;
    errno = ENOMEM;
    return true;
}

static void forget(const void *memory)
{
    for (size_t i = 0; i < held_count; i++)
        if (held[i] == memory)
            held[i] = held[--held_count];
}

/* In a static C library one allocator may call another, so a block can come by twice. */
static void *remember(void *memory)
{
    forget(memory);
    require(held_count < FBS_COUNT(held), "too many blocks to keep track of");
    if (memory)
        held[held_count++] = memory;
    return memory;
}

void *__wrap_malloc(size_t size)
{
    return must_fail() ? NULL : remember(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return must_fail() ? NULL : remember(__real_calloc(count, size));
}

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return must_fail() ? NULL : remember(__real_aligned_alloc(alignment, size));
}

void *__wrap_realloc(void *memory, size_t size)
{
    if (must_fail())
        return NULL;
    forget(memory);
    return remember(__real_realloc(memory, size));
}

void __wrap_free(void *memory)
{
    forget(memory);
    __real_free(memory);
}

struct life {
    struct fbs_scene *scene, *reloaded;
    struct fbs_canvas *canvas;
    struct fbs_surface *surface;
    struct fbs_font *font;
    char *value;
};

static enum fbs_status repaint(struct life *life, struct fbs_scene *scene)
{
    struct fbs_region damage = {0};

    fbs_scene_set_clock(scene, &(struct tm){.tm_year = 100, .tm_mday = 1});
    FBS_TRY(fbs_scene_draw(scene, life->canvas));
    FBS_TRY(fbs_canvas_find_damage(life->canvas, &damage));
    return fbs_canvas_render_region(life->canvas, life->surface, &damage);
}

static enum fbs_status live(struct life *life, const char *path)
{
    static const struct fbs_setting settings[] = {
        {"progress", "42"}, {"message", "Checking disks"}, {"ink", "pink"}, {"icon", "tile"}};

    FBS_TRY(fbs_scene_load(path, &life->scene));
    FBS_TRY(fbs_canvas_create(WIDTH, HEIGHT, &life->canvas));
    fbs_canvas_set_threads(life->canvas, 1);
    FBS_TRY(fbs_surface_create(HEIGHT, WIDTH, FBS_FORMAT_RGB888, &life->surface));
    FBS_TRY(fbs_surface_set_rotation(life->surface, 90));
    FBS_TRY(repaint(life, life->scene));
    FBS_TRY(fbs_scene_set_all(life->scene, settings, FBS_COUNT(settings)));
    FBS_TRY(fbs_scene_update(life->scene,
                             &(struct fbs_update){.settings = &(struct fbs_setting){"history", "7"},
                                                  .count = 1,
                                                  .push = true},
                             NULL, NULL));
#ifdef HAVE_JANSSON
    FBS_TRY(fbs_scene_update(
        life->scene,
        &(struct fbs_update){.json_name = "json",
                             .json = "{\"stops\": [{}, {\"name\": 5, \"times\": [\"3\", 4e0]}]}"},
        NULL, NULL));
#endif
    FBS_TRY(fbs_scene_get(life->scene, "message", &life->value));
    FBS_TRY(fbs_scene_load(path, &life->reloaded));
    FBS_TRY(fbs_scene_inherit(life->reloaded, life->scene));
    FBS_TRY(fbs_scene_append(life->reloaded, "text 2 116 \"{ink}\" size=8", "draw", NULL));
    FBS_TRY(repaint(life, life->reloaded));
    /* A whole frame again, which makes masks of what the earlier ones have seen. */
    FBS_TRY(fbs_scene_draw(life->reloaded, life->canvas));
    FBS_TRY(fbs_font_load(NULL, &life->font));
    FBS_TRY(fbs_canvas_save_layer(life->canvas, NULL));
    FBS_TRY(fbs_canvas_draw_text(life->canvas, life->font, "C",
                                 &(struct fbs_text_layout){{2, 9}, .size = 9},
                                 &(struct fbs_style){.fill = fbs_solid(0xffffffff)}));
    FBS_TRY(fbs_canvas_restore(life->canvas));
    FBS_TRY(fbs_canvas_render(life->canvas, life->surface));
#ifdef HAVE_PNG
    FBS_TRY(fbs_surface_save(life->surface, "out.png"));
    unlink("out.png");
#endif
    return fbs_surface_save(life->surface, "out.ppm");
}

static enum fbs_status live_briefly(struct life *life, const char *path)
{
    struct fbs_scene_source source = {.name = path, .text = sample, .size = strlen(sample)};

    FBS_TRY(fbs_scene_read(&source, &life->scene));
    FBS_TRY(fbs_canvas_create(WIDTH, HEIGHT, &life->canvas));
    fbs_canvas_set_threads(life->canvas, 1);
    FBS_TRY(fbs_surface_create(WIDTH, HEIGHT, FBS_FORMAT_XRGB8888, &life->surface));
    FBS_TRY(repaint(life, life->scene));
    FBS_TRY(
        fbs_scene_find_target(life->scene, life->canvas, (struct fbs_point){5, 5}, &life->value));

    struct fbs_trigger trigger = {FBS_TRIGGER_TAP, life->value, life->canvas};

    if (life->value)
        FBS_TRY(
            fbs_scene_update(life->scene, &(struct fbs_update){.trigger = &trigger}, NULL, NULL));
    fbs_scene_set_time(life->scene, 0.5);
    FBS_TRY(fbs_scene_draw(life->scene, life->canvas));
    FBS_TRY(fbs_canvas_render(life->canvas, life->surface));
    return fbs_surface_save(life->surface, "out.ppm");
}

struct picture {
    size_t size;
    char bytes[3 * WIDTH * HEIGHT + 32];
};

/* Gives whether the doomed allocation was reached. The picture is empty after an error. */
static bool try_life(const char *path, long failing, struct picture *picture)
{
    struct life life = {0};

    allocations = 0;
    held_count = 0;
    doomed = failing;

    enum fbs_status status = sample ? live_briefly(&life, path) : live(&life, path);
    bool reached = failing > 0 && allocations >= failing;

    free(life.value);
    fbs_font_destroy(life.font);
    fbs_surface_destroy(life.surface);
    fbs_canvas_destroy(life.canvas);
    fbs_scene_destroy(life.reloaded);
    fbs_scene_destroy(life.scene);
    /* In the first life, libraries make what they keep for good. */
    require(failing == 0 || held_count == 0, "memory has leaked");
    require(status == FBS_OK || (reached && strcasestr(fbs_error_message(), "memory")),
            "the error does not name its cause");
    require((status == FBS_OK) == (access("out.ppm", F_OK) == 0), "the file belies the status");
    doomed = 0;

    FILE *file = fopen("out.ppm", "rb");

    picture->size = file ? fread(picture->bytes, 1, sizeof picture->bytes, file) : 0;
    if (file)
        fclose(file);
    unlink("out.ppm");
    doomed = failing;
    return reached;
}

/* Gives the number of allocations that were failed. */
static long try_lives(const char *path, long stride)
{
    static struct picture right, got;
    long failing = 0;

    try_life(path, 0, &right);
    require(right.size > (size_t)3 * WIDTH * HEIGHT, "there is no picture");
    for (bool reached = true; reached;) {
        lasting = !lasting;
        failing += lasting ? stride : 0;
        reached = try_life(path, failing, &got);
        require(got.size == 0 || memcmp(&got, &right, sizeof got) == 0, "the picture is wrong");
    }
    lasting = false;
    doomed = 0;
    return failing / stride - 1;
}

static void ignore_warning(const char *message, void *context)
{
    (void)message, (void)context;
}

int main(void)
{
    char folder[] = "/tmp/fbscene-XXXXXX", path[PATH_MAX];
    const char *top = getenv("TOP_SRCDIR"), *rounds = getenv("FBSCENE_TEST_ROUNDS");
    double share = rounds ? strtod(rounds, NULL) : 1;
    long stride = share > 0 && share < 1 ? (long)(1 / share) : 1;

    fbs_set_warning_handler(ignore_warning, NULL);
    require(top && mkdtemp(folder) && chdir(folder) == 0, "no TOP_SRCDIR, or no temporary folder");
    snprintf(path, sizeof path, "%s/tests/faults/everything.scene", top);

    long failed = try_lives(path, stride);

    require((failed + 1) * stride > 50, "the allocations do not come this way");
    snprintf(path, sizeof path, "%s/tests/fuzz/inputs/sample.scene", top);
    for (size_t i = 0; i < FBS_COUNT(samples); i++) {
        sample = samples[i];
        failed += try_lives(path, stride);
    }
    require(rmdir(folder) == 0, "a file was left behind");
    printf("%ld allocations were failed\n", failed);
    return 0;
}
