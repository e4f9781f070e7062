/* The cluster of colours with the largest squared error is split at its mean, again and again. */
#include "terminal/quantize.h"

#include "base/memory.h"

#define LEVELS 101

struct color {
    uint8_t levels[3];
    uint32_t uses;
};

/* A run of the list of distinct colours. */
struct cluster {
    size_t first, end;
    double mean[3];
    int axis;     /* the channel that varies most */
    double error; /* the sum of squares along it */
};

struct histogram {
    uint32_t *table; /* for each possible colour: its uses, and later its index in the palette */
    struct color *colors;
    size_t count;
};

static struct color to_levels(uint32_t dot)
{
    struct color color = {0};

    for (int c = 0; c < 3; c++)
        color.levels[c] = (uint8_t)(((dot >> (16 - 8 * c) & 255) * 100 + 127) / 255);
    return color;
}

static uint32_t *look_up(const struct histogram *histogram, struct color color)
{
    return &histogram
                ->table[(color.levels[0] * LEVELS + color.levels[1]) * LEVELS + color.levels[2]];
}

static void count_colors(const struct fbs_view *view, struct fbs_box box,
                         struct histogram *histogram)
{
    for (int y = box.y0; y < box.y1; y++) {
        for (int x = box.x0; x < box.x1; x++) {
            struct color color = to_levels(view->dots[(size_t)y * view->width + x]);

            if ((*look_up(histogram, color))++ == 0)
                histogram->colors[histogram->count++] = color;
        }
    }
    for (size_t i = 0; i < histogram->count; i++)
        histogram->colors[i].uses = *look_up(histogram, histogram->colors[i]);
}

static struct cluster measure(const struct color *colors, size_t first, size_t end)
{
    struct cluster cluster = {.first = first, .end = end};

    for (int c = 0; c < 3; c++) {
        double uses = 0, sum = 0, squares = 0;

        for (size_t i = first; i < end; i++) {
            double level = colors[i].levels[c];

            uses += colors[i].uses;
            sum += colors[i].uses * level;
            squares += colors[i].uses * level * level;
        }
        cluster.mean[c] = sum / uses;

        double error = squares - sum * cluster.mean[c];

        if (error > cluster.error) {
            cluster.error = error;
            cluster.axis = c;
        }
    }
    return cluster;
}

/* The cluster has an error, so it has colours on both sides of its mean. Gives the upper ones. */
static struct cluster split(struct color *colors, struct cluster *cluster)
{
    size_t middle = cluster->first, end = cluster->end;

    for (size_t i = middle; i < end; i++) {
        struct color color = colors[i];

        if (color.levels[cluster->axis] <= cluster->mean[cluster->axis]) {
            colors[i] = colors[middle];
            colors[middle++] = color;
        }
    }
    *cluster = measure(colors, cluster->first, middle);
    return measure(colors, middle, end);
}

static void choose_palette(struct histogram *histogram, int limit, struct fbs_indexed_image *image)
{
    struct cluster clusters[FBS_MAX_SIXEL_COLORS] = {
        measure(histogram->colors, 0, histogram->count)};

    for (image->color_count = 1; image->color_count < limit; image->color_count++) {
        struct cluster *worst = clusters;

        for (int i = 1; i < image->color_count; i++)
            if (clusters[i].error > worst->error)
                worst = &clusters[i];
        if (worst->error == 0)
            break;
        clusters[image->color_count] = split(histogram->colors, worst);
    }
    for (int i = 0; i < image->color_count; i++) {
        for (int c = 0; c < 3; c++)
            image->palette[i][c] = (uint8_t)(clusters[i].mean[c] + 0.5);
        for (size_t k = clusters[i].first; k < clusters[i].end; k++)
            *look_up(histogram, histogram->colors[k]) = (uint32_t)i;
    }
}

enum fbs_status fbs_quantize(const struct fbs_view *view, struct fbs_box box, int colors,
                             struct fbs_indexed_image *image)
{
    size_t area = (size_t)fbs_box_area(box);
    struct histogram histogram = {
        .table = fbs_allocate((size_t)LEVELS * LEVELS * LEVELS, sizeof(uint32_t)),
        .colors = fbs_allocate(area, sizeof(struct color))};

    *image = (struct fbs_indexed_image){box.x1 - box.x0, box.y1 - box.y0,
                                        .indices = fbs_allocate(area, 1)};

    enum fbs_status status =
        histogram.table && histogram.colors && image->indices ? FBS_OK : FBS_ERROR_MEMORY;

    if (status == FBS_OK) {
        uint8_t *index = image->indices;

        count_colors(view, box, &histogram);
        choose_palette(&histogram, colors, image);
        for (int y = box.y0; y < box.y1; y++)
            for (int x = box.x0; x < box.x1; x++)
                *index++ = (uint8_t)*look_up(&histogram,
                                             to_levels(view->dots[(size_t)y * view->width + x]));
    }
    free(histogram.table);
    free(histogram.colors);
    return status;
}
