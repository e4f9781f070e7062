/* The list of targets, and what they share. */
#include "fuzz/fuzz.h"

const struct target targets[] = {
    {"shapes", fuzz_shapes},     {"render", fuzz_render},
    {"scene", fuzz_scene},       {"expression", fuzz_expression},
    {"path", fuzz_path},         {"ppm", fuzz_ppm},
    {"image", fuzz_image},       {"control", fuzz_control},
    {"splash", fuzz_splash},     {"terminal", fuzz_terminal},
    {"plymouth", fuzz_plymouth}, {"theme", fuzz_theme},
    {"svg", fuzz_svg},           {"json", fuzz_json},
    {"psf", fuzz_psf},           {"text", fuzz_text},
    {"metadata", fuzz_metadata}, {"state", fuzz_state},
    {"layout", fuzz_layout},     {NULL, NULL},
};

void report_fault(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: not true: %s\nthe latest error: %s\n", file, line, condition,
            fbs_error_message());
    abort();
}

char *terminate(const char *bytes, size_t size)
{
    char *text = calloc(size + 1, 1);

    REQUIRE(text);
    return memcpy(text, bytes, size);
}

static bool stop_at_once(void *context)
{
    (void)context;
    return true;
}

struct fbs_canvas *create_impatient_canvas(int width, int height)
{
    struct fbs_canvas *canvas;

    REQUIRE(fbs_canvas_create(width, height, &canvas) == FBS_OK);
    fbs_canvas_set_threads(canvas, 1);
    fbs_canvas_cancel_check(canvas)->should_stop = stop_at_once;
    return canvas;
}
