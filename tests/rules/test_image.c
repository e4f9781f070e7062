/* Scaled images: an average by area when they shrink, and linear interpolation when they grow. */
#include <math.h>
#include <stdlib.h>

#include "support/check.h"
#include "support/generate.h"
#include "support/random.h"

/* Colour and alpha are each rounded, and then their product. */
#define TOLERANCE 1.5

/* Beyond this an image is first halved, which comes only near the average. */
#define GREATEST_EXACT_SHRINK 8
#define HALVED_TOLERANCE 4

/* One axis of an image, and the whole pixels of the field that it is stretched over. */
struct axis {
    int size, start, length;
    bool mirrored;
};

struct placement {
    struct axis x, y;
    bool transposed; /* the image's rows run down the field */
    fbs_color *pixels;
};

/* What the image's pixel `index` contributes to the field's pixel `at`, on one axis. */
static double weight(const struct axis *axis, int index, int at)
{
    double step = (double)axis->size / axis->length;
    int offset = axis->mirrored ? axis->start + axis->length - 1 - at : at - axis->start;

    if (offset < 0 || offset >= axis->length)
        return 0;
    if (step >= 1)
        return fmax(0, fmin(index + 1, (offset + 1) * step) - fmax(index, offset * step)) / step;

    /* Outside the centres of the outermost pixels, their colours go on. */
    double center = fmin(fmax((offset + 0.5) * step, 0.5), axis->size - 0.5);

    return fmax(0, 1 - fabs(index + 0.5 - center));
}

/* Premultiplied values are what may be added up. */
static void filter(const struct placement *placement, int x, int y, double sums[4])
{
    const struct axis *across = placement->transposed ? &placement->y : &placement->x;
    const struct axis *down = placement->transposed ? &placement->x : &placement->y;

    for (int row = 0; row < down->size; row++) {
        double row_weight = weight(down, row, placement->transposed ? x : y);

        for (int column = 0; row_weight > 0 && column < across->size; column++) {
            fbs_color color = placement->pixels[row * across->size + column];
            double alpha = row_weight * weight(across, column, placement->transposed ? y : x) *
                           channel_of(color, 3);

            for (int channel = 0; alpha > 0 && channel < 4; channel++)
                sums[channel] += channel == 3 ? alpha : alpha * channel_of(color, channel) / 255;
        }
    }
}

static struct picture draw(const struct placement *placement)
{
    const struct axis *x = &placement->x, *y = &placement->y;
    double width = x->mirrored ? -x->length : x->length;
    double height = y->mirrored ? -y->length : y->length;
    double left = x->start + x->mirrored * x->length, top = y->start + y->mirrored * y->length;
    struct fbs_matrix matrix = placement->transposed
                                   ? (struct fbs_matrix){0, height, width, 0, left, top}
                                   : (struct fbs_matrix){width, 0, 0, height, left, top};
    struct fbs_canvas *canvas = canvas_create(FIELD_WIDTH, FIELD_HEIGHT, 0);
    struct fbs_image *image;

    assert_ok(fbs_image_create(placement->pixels, placement->transposed ? y->size : x->size,
                               placement->transposed ? x->size : y->size, &image));
    fbs_canvas_transform(canvas, &matrix);
    assert_ok(fbs_canvas_draw_image(canvas, image, &(struct fbs_rect){0, 0, 1, 1, 0},
                                    &(struct fbs_style){0}));
    fbs_image_release(image);
    return canvas_finish(canvas);
}

static void expect_filtered(const struct placement *placement, double tolerance)
{
    struct picture picture = draw(placement);

    for (int i = 0; i < FIELD_WIDTH * FIELD_HEIGHT; i++) {
        int x = i % FIELD_WIDTH, y = i / FIELD_WIDTH;
        double exact[4] = {0};

        if (x >= placement->x.start && x < placement->x.start + placement->x.length)
            filter(placement, x, y, exact);
        for (int channel = 0; channel < 4; channel++) {
            int drawn = channel_of(picture_at(&picture, x, y), channel);

            if (fabs(drawn - exact[channel]) > tolerance)
                fail_msg("%dx%d pixels over %dx%d: channel %d of (%d, %d) is %d, not %.1f; "
                         "FBSCENE_TEST_SEED=%lu",
                         placement->x.size, placement->y.size, placement->x.length,
                         placement->y.length, channel, x, y, drawn, exact[channel], random_seed());
        }
    }
    picture_destroy(&picture);
}

static struct axis random_axis(int length, double shrink)
{
    return (struct axis){.size = (int)fmax(1, length * shrink),
                         .start = random_int(-2, 20),
                         .length = length,
                         .mirrored = random_one_in(4)};
}

/* The caller fills in the pixels, and frees them. */
static struct placement place(struct axis x, struct axis y, bool transposed)
{
    struct placement placement = {x, y, transposed, calloc((size_t)x.size * y.size, 4)};

    assert_non_null(placement.pixels);
    return placement;
}

/* Noise hides no misplaced sample, and its invisible pixels have colours that must not show. */
static void expect_noise(double least_shrink, double greatest_shrink)
{
    struct axis x = random_axis(random_int(1, 30), random_magnitude(least_shrink, greatest_shrink));
    struct axis y = random_axis(random_int(1, 20), random_magnitude(least_shrink, greatest_shrink));
    struct placement placement = place(x, y, random_one_in(3));

    for (int i = 0; i < x.size * y.size; i++)
        placement.pixels[i] = random_color();
    expect_filtered(&placement, TOLERANCE);
    free(placement.pixels);
}

TEST(images_keep_their_pixels_at_their_own_size)
{
    FOR_EACH_SEED (30)
        expect_noise(1, 1);
}

TEST(images_grow_linearly)
{
    FOR_EACH_SEED (100)
        expect_noise(0.05, 1);
}

TEST(images_shrink_by_area)
{
    FOR_EACH_SEED (60)
        expect_noise(1, GREATEST_EXACT_SHRINK);
}

TEST(each_axis_is_filtered_by_itself)
{
    FOR_EACH_SEED (60)
        expect_noise(0.1, GREATEST_EXACT_SHRINK);
}

/* Two ramps, chequered with invisible blue: skipping any pixels would change the alpha. */
TEST(thumbnails_neither_alias_nor_shift)
{
    FOR_EACH_SEED (20) {
        double shrink = random_magnitude(GREATEST_EXACT_SHRINK, 50);
        struct axis x = random_axis(random_int(8, 12), shrink);
        struct axis y = random_axis(random_int(8, 12), shrink);

        struct placement placement = place(x, y, false);

        for (int i = 0; i < x.size * y.size; i++) {
            int column = i % x.size, row = i / x.size;

            placement.pixels[i] =
                (column + row) % 2 ? 0x000000ff
                                   : BLACK | column * 255 / x.size << 16 | row * 255 / y.size << 8;
        }
        expect_filtered(&placement, HALVED_TOLERANCE);
        free(placement.pixels);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(images_keep_their_pixels_at_their_own_size),
        cmocka_unit_test(images_grow_linearly),
        cmocka_unit_test(images_shrink_by_area),
        cmocka_unit_test(each_axis_is_filtered_by_itself),
        cmocka_unit_test(thumbnails_neither_alias_nor_shift),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
