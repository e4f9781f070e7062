/* The targets for the scene language, JSON, path data and PPM. */
#include "codec/ppm.h"
#include "fuzz/fuzz.h"
#include "scene/decode.h"
#include "scene/targets.h"

static void give_input(struct fbs_scene *scene, struct fbs_canvas *canvas)
{
    struct fbs_trigger trigger = {FBS_TRIGGER_KEY, "Left", canvas};
    char *target;

    fbs_scene_update(scene, &(struct fbs_update){.trigger = &trigger}, NULL, NULL);
    fbs_scene_find_target(scene, canvas, (struct fbs_point){9, 9}, &target);
    trigger = (struct fbs_trigger){FBS_TRIGGER_TAP, target ? target : "a", canvas};
    fbs_scene_update(scene, &(struct fbs_update){.trigger = &trigger}, NULL, NULL);
    free(target);
    fbs_scene_draw(scene, canvas);
}

static void evaluate(const char *bytes, size_t size)
{
    struct fbs_scene *scene = parse_confined(bytes, size);

    if (!scene)
        return;

    struct fbs_canvas *canvas = create_impatient_canvas(64, 48);

    fbs_scene_set_time(scene, 1.5);
    if (fbs_scene_draw(scene, canvas) == FBS_OK && fbs_scene_uses_input(scene))
        give_input(scene, canvas);
    fbs_canvas_destroy(canvas);
    fbs_scene_destroy(scene);
}

void fuzz_scene(const char *bytes, size_t size)
{
    evaluate(bytes, size);
}

void fuzz_expression(const char *bytes, size_t size)
{
    static const char *const uses[] = {"text 0 9 \"{v}\"", "circle v v v", "point 1 1 stroke=v"};
    char *expression = terminate(bytes, size), *text;

    /* Only one of them suits the expression's type. */
    for (size_t i = 0; i < FBS_COUNT(uses); i++) {
        REQUIRE(asprintf(&text, "var n 3\nvar s \"a\"\nvar c red\nlet v (%s)\n%s", expression,
                         uses[i]) > 0);
        evaluate(text, strlen(text));
        free(text);
    }
    free(expression);
}

/* What `get` prints can be set again. */
void fuzz_json(const char *bytes, size_t size)
{
    static const char start[] = "record r s=\"\" c=red xs=[]\nvar rs [] of=r keep=9\nvar n 0\n";
    struct fbs_scene *scene = parse_confined(start, strlen(start));
    struct fbs_text text = {terminate(bytes, size), size};
    char *printed;

    REQUIRE(scene && fbs_decode_padded_text(&text, &(enum fbs_repertoire){0}) == FBS_OK);

    struct fbs_update update = {.json = text.bytes, .json_name = "fuzz"};

    if (fbs_scene_update(scene, &update, NULL, NULL) == FBS_OK ||
        fbs_scene_set(scene, "rs", text.bytes) == FBS_OK) {
        REQUIRE(fbs_scene_get(scene, "rs", &printed) == FBS_OK);
        /* At 15 digits, the largest numbers round up to ones that are not finite. */
        REQUIRE(strstr(printed, "e+308") || fbs_scene_set(scene, "rs", printed) == FBS_OK);
        free(printed);
    }
    fbs_scene_destroy(scene);
    free(text.bytes);
}

void fuzz_path(const char *bytes, size_t size)
{
    char *data = terminate(bytes, size);
    struct fbs_shape shape = {.kind = FBS_PATH};
    struct fbs_style style = {
        .fill = fbs_solid(0xff0000ff), .stroke = fbs_solid(0xffff0000), .pen.width = 3};

    if (fbs_path_parse(data, &shape.path) == FBS_OK) {
        struct fbs_canvas *canvas = create_impatient_canvas(64, 48);

        if (fbs_canvas_draw(canvas, &shape, &style) == FBS_OK)
            fbs_canvas_check(canvas);
        fbs_canvas_destroy(canvas);
        fbs_path_release(shape.path);
    }
    free(data);
}

void fuzz_ppm(const char *bytes, size_t size)
{
    char *copy = terminate(bytes, size);
    FILE *stream = size > 0 ? fmemopen(copy, size, "rb") : NULL;
    struct fbs_decoding decoding = {.whole_pixels = INT64_MAX};

    if (stream && fbs_decoding_finish(&decoding, fbs_ppm_read(stream, &decoding)) == FBS_OK) {
        struct fbs_image *image = decoding.image;

        REQUIRE(image->opaque && image->width > 0 && image->height > 0);
        REQUIRE((size_t)image->width * image->height <= size);
        fbs_image_release(image);
    }
    if (stream)
        fclose(stream);
    free(copy);
}
