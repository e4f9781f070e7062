#include "scene/eval/qr.h"

#include "base/library.h"

#ifdef HAVE_QRENCODE

#include <errno.h>
#include <qrencode.h>
#include <string.h>

#include "base/color.h"
#include "canvas/state.h"
#include "geometry/path.h"
#include "scene/eval/checks.h"

#define QRcode_encodeString FBS_IMPORT(QRENCODE, QRcode_encodeString)
#define QRcode_free FBS_IMPORT(QRENCODE, QRcode_free)

#define QUIET_MODULES 4 /* on each side */
#define NARROW_QUIET_MODULES 3
#define MAX_BYTES 2953 /* what the largest code holds, whatever the bytes are */

/* Charged whether or not the code is cached. Encoding scores eight masks over every module. */
#define STEPS_PER_MODULE 32

/* Keeps a size that is a whole number of pixels from falling just short of it. */
#define SLACK 1e-6

/* The smallest code, with medium error correction if that is no larger. */
static QRcode *encode(const char *text)
{
    QRcode *low = QRcode_encodeString(text, 0, QR_ECLEVEL_L, QR_MODE_8, true);

    if (!low)
        return NULL;

    QRcode *medium = QRcode_encodeString(text, 0, QR_ECLEVEL_M, QR_MODE_8, true);
    bool use_low = medium ? medium->width > low->width : errno == ERANGE;

    QRcode_free(use_low ? medium : low);
    return use_low ? low : medium;
}

/* A rectangle for each run of dark modules. Three corners are dark, so its bounds are the code's.
 */
static enum fbs_status outline(const QRcode *code, struct fbs_path **path)
{
    struct fbs_path_builder builder = {0};

    for (int y = 0; y < code->width; y++) {
        const unsigned char *row = code->data + (size_t)y * code->width;

        for (int x = 0; x < code->width; x++) {
            int start = x;

            while (x < code->width && row[x] & 1)
                x++;
            if (x == start)
                continue;
            fbs_path_move(&builder, (struct fbs_point){start, y});
            fbs_path_line(&builder, (struct fbs_point){x, y});
            fbs_path_line(&builder, (struct fbs_point){x, y + 1});
            fbs_path_line(&builder, (struct fbs_point){start, y + 1});
            fbs_path_close(&builder);
        }
    }
    return fbs_path_finish(&builder, path);
}

static enum fbs_status make_path(const char *text, struct fbs_path **path)
{
    QRcode *code = encode(text);

    if (!code)
        return errno == ERANGE ? fbs_fail(FBS_ERROR_ARGUMENT, "the text does not fit a QR code")
                               : fbs_out_of_memory();

    enum fbs_status status = outline(code, path);

    QRcode_free(code);
    return status;
}

/* `*path` stays NULL for an empty text. */
static enum fbs_status find_path(struct fbs_runtime *runtime, size_t template,
                                 struct fbs_path **path)
{
    struct fbs_template_values values = fbs_runtime_values(runtime);
    struct fbs_buffer *key = &runtime->scratch;
    struct fbs_cached *entry;

    key->size = 0;
    FBS_TRY(fbs_expand_text(&values, template, key));
    if (key->size == 0)
        return FBS_OK;
    if (key->size > MAX_BYTES)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a QR code's text is over the limit of %d bytes",
                        MAX_BYTES);
    FBS_TRY(fbs_cache_get(&runtime->qr_codes, key->bytes, key->size, &entry));
    if (!entry->object) {
        FBS_TRY(make_path(key->bytes, path));
        fbs_cache_fill(&runtime->qr_codes, entry, &(*path)->object, fbs_path_bytes(*path));
    }
    *path = (struct fbs_path *)entry->object;
    return FBS_OK;
}

/* Draws the box, and in its middle the code, whose corner goes on a corner of a pixel. */
static enum fbs_status draw(const double *numbers, struct fbs_path *path, struct fbs_style style,
                            struct fbs_canvas *canvas)
{
    struct fbs_matrix m = canvas->state.matrix;
    double size = numbers[FBS_QR_SIZE], modules = path->bounds.x1;
    double across = sqrt(m.a * m.a + m.b * m.b), down = sqrt(m.c * m.c + m.d * m.d);
    double needed = modules + 2 * QUIET_MODULES;
    double side = size * fbs_fmin(across, down) + SLACK, pixels = floor(side / needed);

    /* Scanners cope better with a narrower quiet zone than with modules of one pixel. */
    if (pixels == 1 && side >= 2 * (modules + 2 * NARROW_QUIET_MODULES))
        pixels = 2;
    if (!(pixels >= 1))
        return fbs_fail(FBS_ERROR_RANGE, "this QR code needs at least %.0f pixels a side", needed);

    struct fbs_shape box = {FBS_RECT,
                            .rect = {numbers[FBS_QR_X], numbers[FBS_QR_Y], size, size, 0}};
    struct fbs_point module = {pixels / across, pixels / down};
    double x = box.rect.x + (size - modules * module.x) / 2;
    double y = box.rect.y + (size - modules * module.y) / 2;

    style.fill = fbs_solid(FBS_WHITE);
    FBS_TRY(fbs_canvas_draw(canvas, &box, &style));
    FBS_TRY(fbs_canvas_save(canvas));
    canvas->state.matrix = (struct fbs_matrix){1, 0, 0, 1, 0, 0};
    fbs_canvas_transform(canvas,
                         &(struct fbs_matrix){m.a * module.x, m.b * module.x, m.c * module.y,
                                              m.d * module.y, floor(m.a * x + m.c * y + m.e + 0.5),
                                              floor(m.b * x + m.d * y + m.f + 0.5)});
    style.fill = fbs_solid(FBS_OPAQUE);

    enum fbs_status status =
        fbs_canvas_draw(canvas, &(struct fbs_shape){FBS_PATH, .path = path}, &style);

    FBS_TRY(fbs_canvas_restore(canvas));
    return status;
}

enum fbs_status fbs_draw_qr(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                            const struct fbs_style *style, struct fbs_canvas *canvas)
{
    struct fbs_path *path = NULL;

    FBS_TRY(fbs_check_finite(statement));
    FBS_TRY(find_path(runtime, (size_t)statement->numbers[FBS_QR_TEMPLATE], &path));
    if (!path)
        return FBS_OK;
    FBS_TRY(
        fbs_charge_steps(canvas, (int64_t)(STEPS_PER_MODULE * path->bounds.x1 * path->bounds.y1)));
    if (statement->numbers[FBS_QR_SIZE] <= 0 || canvas->state.hidden)
        return FBS_OK;
    return draw(statement->numbers, path, (struct fbs_style){.mode = style->mode, .crisp = true},
                canvas);
}

#else

enum fbs_status fbs_draw_qr(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                            const struct fbs_style *style, struct fbs_canvas *canvas)
{
    (void)runtime;
    (void)statement;
    (void)style;
    (void)canvas;
    return fbs_library_load(FBS_LIBRARY_QRENCODE);
}

#endif
