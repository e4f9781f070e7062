/* The target that draws a scene in several ways, which must all give the same bytes. */
#include "fuzz/fuzz.h"
#include "pixel/surface.h"

/* The input's last bytes choose these, and a comment can hold them. */
struct choices {
    uint8_t width, height, format, kernels, left, top, part_width, part_height;
};

struct trial {
    struct choices chosen;
    int width, height, rotation;
    struct fbs_scene *scene;
};

static struct fbs_canvas *create_canvas(const struct trial *trial, const char *kernels)
{
    REQUIRE(setenv("FBSCENE_SIMD", kernels, 1) == 0);
    return create_impatient_canvas(trial->width, trial->height);
}

static struct fbs_surface *create_surface(const struct trial *trial)
{
    /* Half of the time, a format that hides no difference. */
    enum fbs_format format =
        trial->chosen.format & 16 ? trial->chosen.format % FBS_FORMAT_COUNT : FBS_FORMAT_ARGB8888;
    bool turned = trial->rotation % 180 != 0;
    struct fbs_surface *surface;

    REQUIRE(fbs_surface_create(turned ? trial->height : trial->width,
                               turned ? trial->width : trial->height, format, &surface) == FBS_OK);
    REQUIRE(fbs_surface_set_rotation(surface, trial->rotation) == FBS_OK);
    return surface;
}

static bool draw(const struct trial *trial, struct fbs_canvas *canvas, double time)
{
    fbs_canvas_cancel_check(canvas)->work = 0;
    fbs_scene_set_time(trial->scene, time);
    return fbs_scene_draw(trial->scene, canvas) == FBS_OK;
}

static void compare(const struct fbs_surface *got, const struct fbs_surface *wanted,
                    struct fbs_box box, const char *what)
{
    fbs_color rows[2][UINT8_MAX + 1];
    struct fbs_box size = fbs_surface_upright_box(got);

    if (memcmp(got->pixels, wanted->pixels, got->stride * got->height) == 0)
        return;
    for (int y = box.y0; y < box.y1; y++) {
        fbs_surface_read_row(got, y, rows[0]);
        fbs_surface_read_row(wanted, y, rows[1]);
        for (int x = box.x0; x < box.x1; x++) {
            if (rows[0][x] != rows[1][x]) {
                fprintf(stderr, "%s: pixel %d,%d of %dx%d is %08x, not %08x\n", what, x, y, size.x1,
                        size.y1, (unsigned)rows[0][x], (unsigned)rows[1][x]);
                abort();
            }
        }
    }
}

/* Renders only `box`, from a canvas of its own, so that no edge is left from another rendering. */
static void check_box(const struct trial *trial, const char *kernels, struct fbs_box box,
                      const struct fbs_surface *whole, const char *what)
{
    struct fbs_canvas *canvas = create_canvas(trial, kernels);
    struct fbs_surface *surface = create_surface(trial);

    if (draw(trial, canvas, 0) &&
        fbs_canvas_render_region(canvas, surface, &(struct fbs_region){1, {box}}) == FBS_OK)
        compare(surface, whole, box, what);
    fbs_surface_destroy(surface);
    fbs_canvas_destroy(canvas);
}

/* Repainting the damage must turn the picture on `surface` into the next. */
static void check_damage(const struct trial *trial, struct fbs_canvas *canvas,
                         struct fbs_surface *surface)
{
    struct fbs_surface *next = create_surface(trial);
    struct fbs_region first = {0}, damage = {0};

    if (fbs_canvas_find_damage(canvas, &first) == FBS_OK && draw(trial, canvas, 1) &&
        fbs_canvas_find_damage(canvas, &damage) == FBS_OK &&
        fbs_canvas_render_region(canvas, surface, &damage) == FBS_OK &&
        fbs_canvas_render(canvas, next) == FBS_OK)
        compare(surface, next, fbs_canvas_box(canvas), "the damage");
    fbs_surface_destroy(next);
}

static void check(const struct trial *trial)
{
    static const char *const caps[] = {"avx512", "avx512", "avx2", "sse2"};
    const struct choices *chosen = &trial->chosen;
    const char *kernels = caps[chosen->kernels % FBS_COUNT(caps)];
    struct fbs_canvas *canvas = create_canvas(trial, kernels);
    struct fbs_surface *whole = create_surface(trial);
    struct fbs_box part = {.x0 = chosen->left % trial->width, .y0 = chosen->top % trial->height};

    part.x1 = part.x0 + 1 + chosen->part_width % (trial->width - part.x0);
    part.y1 = part.y0 + 1 + chosen->part_height % (trial->height - part.y0);
    if (draw(trial, canvas, 0) && fbs_canvas_render(canvas, whole) == FBS_OK) {
        check_box(trial, "scalar", fbs_canvas_box(canvas), whole, "the scalar kernels");
        check_box(trial, kernels, part, whole, "a region");
        if (fbs_scene_motion(trial->scene) == FBS_MOTION_TIME)
            check_damage(trial, canvas, whole);
    }
    fbs_surface_destroy(whole);
    fbs_canvas_destroy(canvas);
}

void fuzz_render(const char *bytes, size_t size)
{
    struct trial trial = {.scene = parse_confined(bytes, size)};

    if (!trial.scene)
        return;
    if (size >= sizeof trial.chosen)
        memcpy(&trial.chosen, bytes + size - sizeof trial.chosen, sizeof trial.chosen);
    trial.width = 1 + trial.chosen.width % 80;
    trial.height = 1 + trial.chosen.height % 48;
    trial.rotation = trial.chosen.format / 32 % 4 * 90;
    check(&trial);
    fbs_scene_destroy(trial.scene);
}
