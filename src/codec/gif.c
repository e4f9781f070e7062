#include "codec/gif.h"

#include "base/library.h"

#ifdef HAVE_GIF

#include <gif_lib.h>
#include <string.h>

#include "base/budget.h"
#include "base/color.h"
#include "base/in_file.h"
#include "base/system.h"

#define DGifCloseFile FBS_IMPORT(GIF, DGifCloseFile)
#define DGifGetExtension FBS_IMPORT(GIF, DGifGetExtension)
#define DGifGetExtensionNext FBS_IMPORT(GIF, DGifGetExtensionNext)
#define DGifGetImageHeader FBS_IMPORT(GIF, DGifGetImageHeader)
#define DGifGetLine FBS_IMPORT(GIF, DGifGetLine)
#define DGifOpen FBS_IMPORT(GIF, DGifOpen)
#define GifErrorString FBS_IMPORT(GIF, GifErrorString)

/* The byte that starts each part of the file. */
enum { PADDING = 0, EXTENSION = '!', IMAGE = ',', TRAILER = ';' };

struct reader {
    struct fbs_input input;
    struct fbs_decoding *decoding;
    GifFileType *gif;
    struct fbs_frame frame; /* the latest */
    int64_t microseconds, plays;
    GifPixelType *indices; /* one row or, if the frame is interlaced, all */
    size_t index_bytes;
};

static int read_bytes(GifFileType *gif, GifByteType *bytes, int count)
{
    return (int)fread(bytes, 1, (size_t)count, gif->UserData);
}

static enum fbs_status explain(const struct reader *reader, int error)
{
    const char *cause = GifErrorString(error);

    if (feof(reader->input.stream) || ferror(reader->input.stream))
        return fbs_in_file_failure(reader->input.stream, "GIF");
    if (error == D_GIF_ERR_NOT_ENOUGH_MEM)
        return fbs_out_of_memory();
    return fbs_input_damaged(&reader->input, cause ? cause : "a header is wrong");
}

static enum fbs_status check(const struct reader *reader, int result)
{
    return result == GIF_OK ? FBS_OK : explain(reader, reader->gif->Error);
}

static enum fbs_status open_reader(struct reader *reader, FILE *stream)
{
    int error = 0;

    FBS_TRY(fbs_library_load(FBS_LIBRARY_GIF));
    FBS_TRY(fbs_input_init(&reader->input, stream, "GIF"));
    reader->gif = DGifOpen(stream, read_bytes, &error);
    if (reader->gif)
        return FBS_OK;
    return explain(reader, error == D_GIF_ERR_NO_SCRN_DSCR ? D_GIF_ERR_NOT_ENOUGH_MEM : error);
}

static enum fbs_status close_reader(struct reader *reader, enum fbs_status status)
{
    if (reader->gif)
        DGifCloseFile(reader->gif, NULL);
    fbs_budget_free(reader->indices, reader->index_bytes);
    return status;
}

/* A block's first byte is the number of the others. */
static void take_control_block(struct reader *reader, const GifByteType *block)
{
    int disposal = block[1] >> 2 & 7;

    /* Early encoders wrote 4 for what the specification calls 3. */
    reader->frame.disposal = disposal == 2                    ? FBS_DISPOSE_CLEAR
                             : disposal == 3 || disposal == 4 ? FBS_DISPOSE_RESTORE
                                                              : FBS_DISPOSE_KEEP;
    reader->frame.blends = block[1] & 1;
    reader->frame.transparent_index = reader->frame.blends ? block[4] : -1;
    reader->microseconds = (int64_t)fbs_little_endian(block + 2, 2) * 10000;
}

static enum fbs_status read_extension(struct reader *reader)
{
    GifByteType *block;
    int code;

    FBS_TRY(check(reader, DGifGetExtension(reader->gif, &code, &block)));

    bool has_loops = code == APPLICATION_EXT_FUNC_CODE && block &&
                     (!memcmp(block, "\13NETSCAPE2.0", 12) || !memcmp(block, "\13ANIMEXTS1.0", 12));

    if (code == GRAPHICS_EXT_FUNC_CODE && block && block[0] >= 4)
        take_control_block(reader, block);
    while (block) {
        FBS_TRY(fbs_decoding_note_work(reader->decoding, block[0]));
        FBS_TRY(check(reader, DGifGetExtensionNext(reader->gif, &block)));
        if (has_loops && block && block[0] >= 3 && block[1] == 1) {
            uint32_t repeats = fbs_little_endian(block + 2, 2);

            reader->plays = repeats > 0 ? repeats + 1 : 0;
        }
    }
    return FBS_OK;
}

static enum fbs_status read_frame_header(struct reader *reader)
{
    const GifImageDesc *image = &reader->gif->Image;

    reader->frame.offset = ftello(reader->input.stream);
    if (reader->frame.offset < 0)
        return fbs_system_failure();
    FBS_TRY(check(reader, DGifGetImageHeader(reader->gif)));
    reader->frame.box = (struct fbs_box){image->Left, image->Top, image->Left + image->Width,
                                         image->Top + image->Height};
    return FBS_OK;
}

/* Reads up to the next frame's pixels. Many files lack the trailer, so their end counts as one. */
static enum fbs_status find_frame(struct reader *reader, bool *found)
{
    reader->frame = (struct fbs_frame){.transparent_index = -1};
    reader->microseconds = 0;
    for (;;) {
        int kind = getc(reader->input.stream);

        *found = kind == IMAGE;
        if (kind == IMAGE)
            return read_frame_header(reader);
        if (kind == TRAILER || kind == EOF)
            return ferror(reader->input.stream) ? fbs_system_failure() : FBS_OK;
        if (kind != EXTENSION && kind != PADDING)
            return fbs_input_damaged(&reader->input, "it has a part of no known kind");
        FBS_TRY(fbs_decoding_note_work(reader->decoding, 1));
        if (kind == EXTENSION)
            FBS_TRY(read_extension(reader));
    }
}

/* As in browsers, the picture grows to hold the first frame. */
static enum fbs_status find_first_frame(struct reader *reader)
{
    const struct fbs_box *box = &reader->frame.box;
    bool found;

    FBS_TRY(find_frame(reader, &found));
    if (!found && feof(reader->input.stream))
        return fbs_in_file_failure(reader->input.stream, "GIF");
    if (!found || fbs_box_is_empty(*box))
        return fbs_input_damaged(&reader->input, "it has no pixels");
    reader->decoding->may_be_animated = true;
    return fbs_decoding_set_size(reader->decoding, fbs_max(reader->gif->SWidth, box->x1),
                                 fbs_max(reader->gif->SHeight, box->y1),
                                 (struct fbs_orientation){0});
}

/* A colour that the table lacks is black. */
static enum fbs_status make_palette(const struct reader *reader, fbs_color palette[256])
{
    const GifFileType *gif = reader->gif;
    const ColorMapObject *table = gif->Image.ColorMap ? gif->Image.ColorMap : gif->SColorMap;

    if (!table)
        return fbs_input_damaged(&reader->input, "it has no colour table");
    for (int i = 0; i < 256; i++) {
        GifColorType color = i < table->ColorCount ? table->Colors[i] : (GifColorType){0};

        palette[i] = FBS_OPAQUE | (fbs_color)(color.Red << 16 | color.Green << 8 | color.Blue);
    }
    if (reader->frame.transparent_index >= 0)
        palette[reader->frame.transparent_index] = 0;
    return FBS_OK;
}

static enum fbs_status gather_passes(struct reader *reader, int width, int height)
{
    static const int starts[] = {0, 4, 2, 1}, steps[] = {8, 8, 4, 2};

    for (int pass = 0; pass < 4; pass++) {
        for (size_t y = starts[pass]; y < (size_t)height; y += steps[pass]) {
            FBS_TRY(check(reader, DGifGetLine(reader->gif, reader->indices + y * width, width)));
            FBS_TRY(fbs_decoding_note_work(reader->decoding, width));
        }
    }
    return FBS_OK;
}

/* Puts the latest frame at `left`, `top` in a picture that is otherwise transparent. */
static enum fbs_status read_pixels(struct reader *reader, int left, int top)
{
    struct fbs_decoding *decoding = reader->decoding;
    int width = reader->gif->Image.Width, height = reader->gif->Image.Height;
    size_t stride = reader->gif->Image.Interlace ? width : 0, size = stride * (height - 1) + width;
    fbs_color palette[256];

    FBS_TRY(make_palette(reader, palette));
    FBS_TRY(fbs_decoding_start_rows(decoding, decoding->width, decoding->height));
    reader->indices = fbs_budget_allocate(size);
    if (!reader->indices)
        return FBS_ERROR_MEMORY;
    reader->index_bytes = size;
    if (stride > 0)
        FBS_TRY(gather_passes(reader, width, height));
    for (int y = -top; y < decoding->height - top; y++) {
        fbs_color *row = fbs_decoding_clear_row(decoding) + left;
        bool is_in_frame = y >= 0 && y < height;

        if (is_in_frame && stride == 0)
            FBS_TRY(check(reader, DGifGetLine(reader->gif, reader->indices, width)));
        for (int x = 0; is_in_frame && x < width; x++)
            row[x] = palette[reader->indices[y * stride + x]];
        FBS_TRY(fbs_decoding_add_row(decoding));
    }
    return FBS_OK;
}

static enum fbs_status read_still(struct reader *reader, FILE *stream)
{
    FBS_TRY(open_reader(reader, stream));
    FBS_TRY(find_first_frame(reader));
    if (reader->decoding->spec.width == 0)
        return FBS_OK;
    return read_pixels(reader, reader->frame.box.x0, reader->frame.box.y0);
}

enum fbs_status fbs_gif_read(FILE *stream, struct fbs_decoding *decoding)
{
    struct reader reader = {.decoding = decoding};

    return close_reader(&reader, read_still(&reader, stream));
}

/* giflib reads no further than it must, so the stream can be moved under it. */
static enum fbs_status seek_and_read(struct reader *reader, FILE *stream)
{
    FBS_TRY(open_reader(reader, stream));
    FBS_TRY(fbs_input_seek(&reader->input, reader->frame.offset));
    FBS_TRY(read_frame_header(reader));
    FBS_TRY(fbs_decoding_set_size(reader->decoding, reader->gif->Image.Width,
                                  reader->gif->Image.Height, (struct fbs_orientation){0}));
    return read_pixels(reader, 0, 0);
}

static enum fbs_status read_frame(FILE *stream, const struct fbs_frame *frame,
                                  struct fbs_decoding *decoding)
{
    struct reader reader = {.decoding = decoding, .frame = *frame};

    return close_reader(&reader, seek_and_read(&reader, stream));
}

static enum fbs_status skip_pixels(const struct reader *reader)
{
    uint8_t size, block[255];

    do {
        FBS_TRY(fbs_input_read(&reader->input, &size, 1));
        FBS_TRY(fbs_input_read(&reader->input, block, size));
        FBS_TRY(fbs_decoding_note_work(reader->decoding, size));
    } while (size > 0);
    return FBS_OK;
}

static enum fbs_status list_frames(struct reader *reader, FILE *stream, struct fbs_frame_list *list)
{
    FBS_TRY(open_reader(reader, stream));
    FBS_TRY(find_first_frame(reader));
    for (bool found = true; found;) {
        FBS_TRY(fbs_frame_list_add(list, reader->frame, reader->microseconds));
        FBS_TRY(skip_pixels(reader));
        FBS_TRY(find_frame(reader, &found));
    }
    list->plays = reader->plays;
    list->read = read_frame;
    return FBS_OK;
}

enum fbs_status fbs_gif_list_frames(FILE *stream, struct fbs_decoding *decoding,
                                    struct fbs_frame_list *list)
{
    struct reader reader = {.decoding = decoding, .plays = 1};

    return close_reader(&reader, list_frames(&reader, stream, list));
}

#else

enum fbs_status fbs_gif_read(FILE *stream, struct fbs_decoding *decoding)
{
    (void)stream;
    (void)decoding;
    return fbs_library_load(FBS_LIBRARY_GIF);
}

enum fbs_status fbs_gif_list_frames(FILE *stream, struct fbs_decoding *decoding,
                                    struct fbs_frame_list *list)
{
    (void)list;
    return fbs_gif_read(stream, decoding);
}

#endif
