#include "codec/save.h"

#include <string.h>
#include <strings.h>

#include "base/color.h"
#include "base/memory.h"
#include "base/out_file.h"
#include "base/system.h"
#include "codec/bmp_writer.h"
#include "codec/png.h"
#include "pixel/surface.h"

enum fbs_status fbs_file_type_for(const char *path, enum fbs_file_type *type)
{
    static const char *const endings[] = {
        [FBS_FILE_PNG] = ".png", [FBS_FILE_PPM] = ".ppm", [FBS_FILE_RAW] = ".raw",
        [FBS_FILE_BMP] = ".bmp", [FBS_FILE_PGM] = ".pgm", [FBS_FILE_PBM] = ".pbm"};
    const char *ending = strrchr(path, '.');

    for (size_t i = 0; ending && i < FBS_COUNT(endings); i++) {
        if (strcasecmp(ending, endings[i]) == 0) {
            *type = (enum fbs_file_type)i;
            return FBS_OK;
        }
    }
    *type = FBS_FILE_PNG;
    if (fbs_out_file_is_direct(path))
        return FBS_OK;
    return fbs_fail(FBS_ERROR_ARGUMENT, "'%s' does not end in .bmp, .pbm, .pgm, .png, .ppm or .raw",
                    path);
}

static enum fbs_status write_bytes(const void *bytes, size_t count, FILE *stream)
{
    return fwrite(bytes, 1, count, stream) == count ? FBS_OK : fbs_system_failure();
}

static enum fbs_status write_raw(const struct fbs_surface *surface, FILE *stream)
{
    size_t count = fbs_layout_row_bytes(&surface->layout, surface->width);

    for (int y = 0; y < surface->height; y++)
        FBS_TRY(write_bytes(surface->pixels + y * surface->stride, count, stream));
    return FBS_OK;
}

/* Fills `row`, which has four bytes for each pixel, with R, G, B and perhaps A. */
static void read_bytes(const struct fbs_surface *surface, int y, bool with_alpha, fbs_color *row)
{
    uint8_t *byte = (uint8_t *)row;

    fbs_surface_read_row(surface, y, row);
    for (int x = 0; x < surface->width; x++) {
        fbs_color color = row[x];

        *byte++ = (uint8_t)(color >> 16);
        *byte++ = (uint8_t)(color >> 8);
        *byte++ = (uint8_t)color;
        if (with_alpha)
            *byte++ = (uint8_t)(color >> 24);
    }
}

static enum fbs_status write_ppm(const struct fbs_surface *surface, fbs_color *row, FILE *stream)
{
    if (fprintf(stream, "P6\n%d %d\n255\n", surface->width, surface->height) < 0)
        return fbs_system_failure();
    for (int y = 0; y < surface->height; y++) {
        read_bytes(surface, y, false, row);
        FBS_TRY(write_bytes(row, 3 * (size_t)surface->width, stream));
    }
    return FBS_OK;
}

/* A PGM of 8 bits, or a PBM, where 1 is black. */
static enum fbs_status write_luma(const struct fbs_surface *surface, int bits, fbs_color *row,
                                  FILE *stream)
{
    if (fprintf(stream, bits == 1 ? "P4\n%d %d\n" : "P5\n%d %d\n255\n", surface->width,
                surface->height) < 0)
        return fbs_system_failure();
    for (int y = 0; y < surface->height; y++) {
        fbs_surface_read_row(surface, y, row);
        for (int x = 0; x < surface->width; x++)
            row[x] = bits == 1 ? fbs_luma(row[x]) < 128 : fbs_luma(row[x]);
        fbs_pack_bits((uint8_t *)row, row, surface->width, bits, true);
        FBS_TRY(write_bytes(row, ((size_t)surface->width * bits + 7) / 8, stream));
    }
    return FBS_OK;
}

static bool is_translucent(const struct fbs_surface *surface)
{
    for (int y = 0; surface->layout.has_alpha && y < surface->height; y++) {
        for (int x = 0; x < surface->width; x++) {
            uint32_t pixel;

            memcpy(&pixel, surface->pixels + y * surface->stride + x * sizeof pixel, sizeof pixel);
            if (pixel >> 24 != 255)
                return true;
        }
    }
    return false;
}

struct row_reader {
    const struct fbs_surface *surface;
    fbs_color *row;
};

static const uint8_t *read_png_row(void *context, int y)
{
    const struct row_reader *reader = context;

    read_bytes(reader->surface, y, reader->surface->layout.has_alpha, reader->row);
    return (const uint8_t *)reader->row;
}

static enum fbs_status write_png(const struct fbs_surface *surface, fbs_color *row, FILE *stream)
{
    struct row_reader reader = {surface, row};
    struct fbs_png_source source = {surface->width, surface->height, surface->layout.has_alpha,
                                    read_png_row, &reader};

    return fbs_png_write(&source, stream);
}

static enum fbs_status write_picture(const struct fbs_surface *surface, enum fbs_file_type type,
                                     fbs_color *row, FILE *stream)
{
    switch (type) {
    case FBS_FILE_PNG:
        return write_png(surface, row, stream);
    case FBS_FILE_BMP:
        return fbs_bmp_write(surface, row, stream);
    case FBS_FILE_PGM:
        return write_luma(surface, 8, row, stream);
    case FBS_FILE_PBM:
        return write_luma(surface, 1, row, stream);
    default:
        return write_ppm(surface, row, stream);
    }
}

enum fbs_status fbs_surface_write(const struct fbs_surface *surface, enum fbs_file_type type,
                                  FILE *stream)
{
    if (type == FBS_FILE_RAW)
        return write_raw(surface, stream);

    struct fbs_surface stored = *surface;
    fbs_color *row = fbs_allocate(surface->width, sizeof *row);

    if (!row)
        return FBS_ERROR_MEMORY;
    stored.rotation = 0;
    /* Premultiplied pixels, read without their alpha, are the picture over black. */
    stored.layout.has_alpha = type == FBS_FILE_PNG && is_translucent(surface);

    enum fbs_status status = write_picture(&stored, type, row, stream);

    free(row);
    return status;
}

enum fbs_status fbs_surface_save(const struct fbs_surface *surface, const char *path)
{
    enum fbs_file_type type;
    struct fbs_out_file output;

    FBS_TRY(fbs_file_type_for(path, &type));
    FBS_TRY(fbs_out_file_open(&output, path));
    return fbs_out_file_close(&output, fbs_surface_write(surface, type, output.stream));
}
