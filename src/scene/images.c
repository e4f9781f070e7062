/* Image files: the statement that draws one, and the cache that has each decoded once. */
#include <string.h>

#include <fbscene/media.h>

#include "pixel/image.h"
#include "scene/draw.h"
#include "scene/parser.h"

/* Room for two of the largest images. */
#define MOST_IMAGE_BYTES ((size_t)513 * 1024 * 1024)

/* What a name counts as at least, which bounds the number of files to watch. */
#define SMALLEST_IMAGE_BYTES 16384

/* A name that is looked up may be a file that is opened. */
#define LOOKUP_STEPS 200

/* Where each of the statement's numbers is. FIT is where the attribute puts it. */
enum { X, Y, FIT, WIDTH, HEIGHT, SIZED, NAME, IMAGE };

/* Leaves the path in the scene's scratch buffer. */
static enum fbs_status expand_path(struct fbs_scene *scene, uint32_t place, size_t name)
{
    const char *from = fbs_source_name(&scene->sources, place), *slash = strrchr(from, '/');
    size_t folder = slash ? (size_t)(slash + 1 - from) : 0;
    struct fbs_buffer *path = &scene->scratch;

    path->size = 0;
    FBS_TRY(fbs_buffer_add(path, from, folder));
    FBS_TRY(fbs_expand_file_name(scene, name, path));
    if (path->bytes[folder] == '/') {
        path->size -= folder;
        memmove(path->bytes, path->bytes + folder, path->size + 1);
    }
    return FBS_OK;
}

static enum fbs_status too_many_images(void)
{
    return fbs_fail(FBS_ERROR_LIMIT, "the scene's images are over the limit of 512 MiB");
}

static enum fbs_status decode(struct fbs_cache *cache, struct fbs_cached *entry)
{
    struct fbs_image *image;

    FBS_TRY(fbs_image_load(entry->key, &image));

    size_t bytes = (size_t)image->width * image->height * sizeof(fbs_color);

    if (cache->bytes + bytes > MOST_IMAGE_BYTES) {
        fbs_image_release(image);
        return too_many_images();
    }
    fbs_cache_fill(cache, entry, &image->object, bytes);
    return FBS_OK;
}

/* The entry for the path in the scratch buffer. */
static enum fbs_status look_up(struct fbs_scene *scene, struct fbs_cached **entry)
{
    struct fbs_cache *cache = &scene->image_cache;
    size_t count = cache->count;

    FBS_TRY(fbs_cache_get(cache, scene->scratch.bytes, scene->scratch.size + 1, entry));
    if (cache->count > count)
        fbs_cache_fill(cache, *entry, NULL, SMALLEST_IMAGE_BYTES);
    if (!(*entry)->object && cache->bytes > MOST_IMAGE_BYTES)
        return too_many_images();
    return FBS_OK;
}

enum fbs_status fbs_load_constant_image(struct fbs_parser *parser, const struct fbs_value *name,
                                        struct fbs_image **image)
{
    struct fbs_scene *scene = parser->scene;
    struct fbs_cached *entry;

    parser->error_at = name->at;
    FBS_TRY(expand_path(scene, fbs_place_of(parser, name->at), (size_t)name->constant));
    FBS_TRY(look_up(scene, &entry));
    if (!entry->object) {
        fbs_announce_file(parser, entry->key);
        FBS_TRY(decode(&scene->image_cache, entry));
    }
    parser->error_at = NULL;
    *image = (struct fbs_image *)entry->object;
    return FBS_OK;
}

/* Gives the image's index, or -1 if its name is only known when it is drawn. */
static enum fbs_status keep_image(struct fbs_parser *parser, const struct fbs_value *name,
                                  double *index)
{
    struct fbs_scene *scene = parser->scene;
    struct fbs_image *image;

    *index = -1;
    if (!name->literal)
        return FBS_OK;
    FBS_TRY(fbs_load_constant_image(parser, name, &image));
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements are pointers.
    FBS_TRY(FBS_RESERVE(scene->images, scene->capacity.images, scene->used.images + 1));
    fbs_object_retain(&image->object);
    *index = (double)scene->used.images;
    scene->images[scene->used.images++] = image;
    return FBS_OK;
}

enum fbs_status fbs_read_image(struct fbs_parser *parser)
{
    static const char usage[] = "X Y \"FILE\", or X Y W H \"FILE\"";
    static const struct fbs_signature signatures[] = {{"nnq", NULL, usage}, {"nnssq", NULL, usage}};
    struct fbs_defaults defaults = parser->scene->defaults;

    FBS_TRY(fbs_read_values(parser));

    bool sized = parser->value_count > 3;

    FBS_TRY(fbs_check_values(parser, 0, "image", &signatures[sized]));
    while (parser->value_count <= IMAGE)
        FBS_TRY(fbs_push_number(parser, 0));

    struct fbs_value *values = parser->values;

    values[NAME] = values[sized ? 4 : 2];
    if (sized)
        memmove(&values[WIDTH], &values[2], 2 * sizeof *values);
    values[FIT] = values[SIZED];
    values[FIT].constant = FBS_FIT_CONTAIN;
    values[SIZED].constant = sized;
    FBS_TRY(fbs_compile_template(parser, &values[NAME]));
    FBS_TRY(keep_image(parser, &values[NAME], &values[IMAGE].constant));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE | FBS_TAKES_FIT, &defaults));
    return fbs_emit_drawing(parser, FBS_OP_IMAGE, FBS_RECT, &defaults);
}

/* Leaves `image` NULL for a file that has failed, until a variable is next set. */
static enum fbs_status find_image(struct fbs_scene *scene, const struct fbs_instruction *statement,
                                  struct fbs_image **image)
{
    struct fbs_cached *entry;

    FBS_TRY(expand_path(scene, statement->place, (size_t)statement->numbers[NAME]));
    FBS_TRY(look_up(scene, &entry));
    if (!entry->object && entry->failed_at != scene->settings + 1) {
        enum fbs_status status = decode(&scene->image_cache, entry);

        if (status == FBS_ERROR_MEMORY)
            return status;
        /* A value from outside chose the file, so it may cost the picture no more than itself. */
        if (status != FBS_OK) {
            entry->failed_at = scene->settings + 1;
            return FBS_ERROR_ARGUMENT;
        }
    }
    *image = (struct fbs_image *)entry->object;
    return FBS_OK;
}

static struct fbs_rect fit_image(const struct fbs_image *image, struct fbs_rect box,
                                 enum fbs_fit fit)
{
    struct fbs_point size = fbs_fit_size((struct fbs_point){image->width, image->height},
                                         (struct fbs_point){box.width, box.height}, fit);
    double x = (box.width - size.x) / 2, y = (box.height - size.y) / 2;

    /* Half a pixel would blur an image that is not scaled. */
    if (size.x == image->width && size.y == image->height) {
        x = floor(x);
        y = floor(y);
    }
    return (struct fbs_rect){box.x + x, box.y + y, size.x, size.y, 0};
}

static enum fbs_status draw_in_box(struct fbs_image *image, struct fbs_rect box, enum fbs_fit fit,
                                   const struct fbs_style *style, struct fbs_canvas *canvas)
{
    struct fbs_rect place = fit_image(image, box, fit);

    if (place.width <= box.width && place.height <= box.height)
        return fbs_canvas_draw_image(canvas, image, &place, style);
    FBS_TRY(fbs_canvas_save(canvas));

    enum fbs_status status = fbs_canvas_clip(canvas, &(struct fbs_shape){FBS_RECT, .rect = box},
                                             FBS_RULE_NONZERO, style->crisp);

    if (status == FBS_OK)
        status = fbs_canvas_draw_image(canvas, image, &place, style);
    FBS_TRY(fbs_canvas_restore(canvas));
    return status;
}

enum fbs_status fbs_draw_image(struct fbs_scene *scene, const struct fbs_instruction *statement,
                               const struct fbs_style *style, struct fbs_canvas *canvas)
{
    const double *numbers = statement->numbers;
    struct fbs_rect box = {numbers[X], numbers[Y], numbers[WIDTH], numbers[HEIGHT], 0};
    struct fbs_image *image = NULL;

    FBS_TRY(fbs_check_finite(statement));
    if (numbers[IMAGE] >= 0) {
        image = scene->images[(size_t)numbers[IMAGE]];
    } else {
        enum fbs_status status = find_image(scene, statement, &image);

        FBS_TRY(fbs_spend_steps(canvas, LOOKUP_STEPS + (int64_t)scene->scratch.size));
        FBS_TRY(status);
    }
    if (image && numbers[SIZED] == 0) {
        box.width = image->width;
        box.height = image->height;
    }
    if (!image || box.width <= 0 || box.height <= 0)
        return FBS_OK;
    return draw_in_box(image, box, (enum fbs_fit)numbers[FIT], style, canvas);
}
