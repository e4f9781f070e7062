/* Reads a font's file, and hands it to the code for its type. */
#include <string.h>

#include "base/gzip.h"
#include "base/in_file.h"
#include "base/library.h"
#include "base/memory.h"
#include "base/signature.h"
#include "base/system.h"
#include "text/font.h"

#define LARGEST_FILE ((size_t)128 * 1024 * 1024)

/* A copy: a mapped file that was cut short would raise SIGBUS. */
struct file {
    uint8_t *bytes;
    size_t size;
};

static enum fbs_status allocate(struct file *file, uint64_t size)
{
    if (size > LARGEST_FILE)
        return fbs_fail(FBS_ERROR_LIMIT, "it is over a font's limit of 128 MiB");
    file->size = (size_t)size;
    file->bytes = fbs_allocate_to_fill(file->size);
    return file->bytes ? FBS_OK : FBS_ERROR_MEMORY;
}

static bool is_named(struct fbs_identity found, const char *start)
{
    return found.name && strncmp(found.name, start, strlen(start)) == 0;
}

/* FreeType would open other types too, which HarfBuzz cannot read. */
static enum fbs_status check_type(struct fbs_identity found, bool any)
{
    if (found.content == FBS_CONTENT_FONT ||
        (any && (is_named(found, "a WOFF") || is_named(found, "a BDF") ||
                 is_named(found, "a PCF") || is_named(found, "a PSF"))))
        return FBS_OK;
    return fbs_refuse_content(found, "a TrueType or OpenType font");
}

static enum fbs_status read_stream(FILE *stream, bool any, struct file *file)
{
    struct fbs_identity found;

    FBS_TRY(fbs_identify(stream, &found));

    bool gzipped = any && is_named(found, "a gzip");

    if (!gzipped)
        FBS_TRY(check_type(found, any));

    off_t size = fseeko(stream, 0, SEEK_END) == 0 ? ftello(stream) : -1;

    if (size < 0 || fseeko(stream, 0, SEEK_SET) != 0)
        return fbs_system_failure();
    FBS_TRY(allocate(file, (uint64_t)size));
    if (fread(file->bytes, 1, file->size, stream) != file->size)
        return fbs_in_file_failure(stream, "font");
    if (!gzipped)
        return FBS_OK;

    struct fbs_buffer unpacked = {0};
    enum fbs_status status = fbs_gunzip(file->bytes, file->size, LARGEST_FILE, &unpacked);

    free(file->bytes);
    *file = (struct file){(uint8_t *)unpacked.bytes, unpacked.size};
    FBS_TRY(status);
    if (file->size == 0)
        return fbs_fail(FBS_ERROR_SYNTAX, "it is empty");
    return check_type(fbs_identify_bytes(file->bytes, file->size), any);
}

static enum fbs_status read_font(const char *path, int member, bool any, struct fbs_font **font)
{
    struct file file = {0};
    FILE *stream;

    enum fbs_status status = fbs_in_file_open(path, &stream);

    if (status == FBS_OK) {
        status = read_stream(stream, any, &file);
        fclose(stream);
    }
    if (status != FBS_OK) {
        free(file.bytes);
        /* Without FreeType, mending the file would most likely not help. */
        if (!fbs_library_is_built_in(FBS_LIBRARY_FREETYPE) && status != FBS_ERROR_MEMORY)
            FBS_TRY(fbs_library_load(FBS_LIBRARY_FREETYPE));
        return status;
    }
    if (is_named(fbs_identify_bytes(file.bytes, file.size), "a PSF")) {
        status = fbs_psf_font_create(file.bytes, file.size, font);
        free(file.bytes);
    } else {
        /* The font takes over the bytes. */
        status = fbs_freetype_font_create(file.bytes, file.size, member, !any, font);
    }
    if (status == FBS_OK)
        (*font)->file_size = file.size;
    return status;
}

static enum fbs_status load(const char *path, int member, bool any, struct fbs_font **font)
{
    *font = NULL;

    enum fbs_status status =
        path ? read_font(path, member, any, font) : fbs_stroke_font_create(font);

    if (status == FBS_OK)
        status = fbs_font_adjust(*font, &(struct fbs_font_setting){0});
    if (status == FBS_OK)
        return FBS_OK;
    fbs_font_destroy(*font);
    *font = NULL;
    return path ? fbs_fail(status, "cannot read %s: %s", path, fbs_error_message()) : status;
}

enum fbs_status fbs_font_load(const char *path, struct fbs_font **font)
{
    return load(path, 0, false, font);
}

enum fbs_status fbs_font_load_any(const char *path, int member, struct fbs_font **font)
{
    return load(path, member, true, font);
}
