#include "svg/image.h"

#include "base/color.h"
#include "base/color_names.h"
#include "codec/load.h"
#include "svg/nodes.h"

struct picture {
    struct fbs_svg_node *node; /* at the origin; NULL if it cannot be read */
    struct fbs_point size;
};

bool fbs_svg_suits_bytes(const char *bytes, size_t size)
{
    /* gzip, and the byte order marks of UTF-16. */
    static const char starts[][3] = {"\x1f\x8b", "\xff\xfe", "\xfe\xff"};
    size_t at = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;

    for (int i = 0; i < 3; i++)
        if (size >= 2 && memcmp(bytes, starts[i], 2) == 0)
            return true;
    while (at < size && fbs_svg_is_blank(bytes[at]))
        at++;
    return at < size && bytes[at] == '<';
}

static size_t decode_percents(const char *text, char *bytes)
{
    size_t size = 0;

    for (; *text; text++) {
        int high = *text == '%' ? fbs_hex_digit(text[1]) : -1,
            low = high >= 0 ? fbs_hex_digit(text[2]) : -1;

        bytes[size++] = low >= 0 ? (char)(high << 4 | low) : *text;
        text += low >= 0 ? 2 : 0;
    }
    return size;
}

/* In place. What is not a digit, such as a line break or the padding, is passed over. */
static size_t decode_base64(char *bytes, size_t length)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    int8_t values[256];
    uint32_t bits = 0;
    size_t size = 0;
    int count = 0;

    memset(values, -1, sizeof values);
    for (int8_t i = 0; i < 64; i++)
        values[(uint8_t)digits[i]] = i;
    for (size_t i = 0; i < length; i++) {
        if (values[(uint8_t)bytes[i]] < 0)
            continue;
        bits = bits << 6 | (uint8_t)values[(uint8_t)bytes[i]];
        count += 6;
        if (count >= 8)
            bytes[size++] = (char)(bits >> (count -= 8));
    }
    return size;
}

static struct picture decode_pixels(struct fbs_svg_importer *importer, char *bytes, size_t size)
{
    struct fbs_decoding decoding = {.whole_pixels =
                                        FBS_SVG_MAX_IMAGE_PIXELS - importer->image_pixels,
                                    .cancel = importer->cancel};

    if (!fbs_svg_check(importer, fbs_decode_bytes(bytes, size, &decoding)))
        return (struct picture){0};

    struct fbs_image *image = decoding.image;

    if (!image) {
        importer->status =
            fbs_fail(FBS_ERROR_LIMIT, "its images are over the limit of 64 megapixels");
        return (struct picture){0};
    }

    struct fbs_point sides = {image->width, image->height};
    size_t pixels = (size_t)image->width * (size_t)image->height;

    importer->image_pixels += (int64_t)pixels;
    fbs_svg_keep(importer, &image->object, pixels * sizeof(fbs_color));
    return (struct picture){
        fbs_svg_leaf(importer, (struct fbs_svg_node){.kind = NODE_IMAGE,
                                                     .bounds = {0, 0, sides.x, sides.y},
                                                     .image = image}),
        sides};
}

static struct picture read_picture(struct fbs_svg_importer *importer, const char *url)
{
    const char *at = fbs_svg_skip_blanks(url), *data = strchr(at, ',');
    struct picture picture = {0};

    if (!fbs_svg_take(&at, "data:") || !data) {
        fbs_svg_skip(importer, "an <image> of another file");
        return picture;
    }

    const char *encoding = data - at >= 7 ? data - 7 : data;
    char *bytes = fbs_svg_scratch(importer, strlen(data));

    if (!bytes)
        return picture;

    size_t size = decode_percents(data + 1, bytes);

    if (fbs_svg_take(&encoding, ";base64"))
        size = decode_base64(bytes, size);
    if (size == 0)
        return picture;
    if (fbs_svg_suits_bytes(bytes, size))
        picture.node = importer->import_file(importer, bytes, size, &picture.size);
    else
        picture = decode_pixels(importer, bytes, size);
    if (importer->status == FBS_ERROR_SYNTAX || importer->status == FBS_ERROR_UNSUPPORTED ||
        importer->status == FBS_ERROR_IO) {
        fbs_svg_skip(importer, "an <image> (%.65s)", fbs_error_message());
        importer->status = FBS_OK;
        picture.node = NULL;
    }
    return picture;
}

/* A pattern's pixels stay sharp. */
static struct fbs_svg_node *make_sharp(struct fbs_svg_importer *importer,
                                       const struct fbs_svg_node *image)
{
    struct fbs_svg_node *node = fbs_svg_filled_rect(importer, fbs_svg_rect_of(image->bounds),
                                                    (struct fbs_svg_color){FBS_WHITE, false});

    if (node && fbs_svg_check(importer,
                              fbs_shader_create_pattern(image->image, false, &node->paint.shader)))
        fbs_svg_keep(importer, &node->paint.shader->object, 0);
    return node;
}

struct fbs_svg_node *fbs_svg_import_image(struct fbs_svg_importer *importer,
                                          struct fbs_svg_element *element,
                                          const struct fbs_svg_style *style)
{
    const char *url = fbs_svg_attribute(element, SVG_HREF);
    struct picture *picture = element->made;

    if (!picture && url && (element->made = picture = fbs_svg_scratch(importer, sizeof *picture)))
        *picture = read_picture(importer, url);
    if (!picture || !picture->node || !fbs_svg_is_visible(style))
        return NULL;

    struct fbs_point own = picture->size;
    struct fbs_rect box = fbs_svg_measure_rect(fbs_svg_scale_of(importer, style), element,
                                               (struct fbs_rect){0, 0, NAN, NAN, 0});

    if (isnan(box.width))
        box.width = isnan(box.height) ? own.x : box.height * own.x / own.y;
    if (isnan(box.height))
        box.height = box.width * own.y / own.x;
    if (!(box.width > 0 && box.height > 0))
        return NULL;

    const char *aspect = fbs_svg_attribute(element, SVG_PRESERVE_ASPECT_RATIO);
    struct fbs_matrix fit = fbs_svg_fit((struct fbs_rect){0, 0, own.x, own.y, 0}, aspect,
                                        (struct fbs_point){box.width, box.height});
    bool sharp = picture->node->kind == NODE_IMAGE && style->of[SVG_IMAGE_RENDERING].keyword >= 3;
    struct fbs_svg_node *node =
        sharp ? make_sharp(importer, picture->node) : fbs_svg_share(importer, picture->node);

    fit.e += box.x;
    fit.f += box.y;
    node = fbs_svg_transformed(importer, node, fit);
    if (aspect && strstr(aspect, "slice") && fbs_svg_hides_overflow(style))
        node = fbs_svg_cropped(importer, node, box, false);
    if (node && (node = fbs_svg_group(importer, node)))
        node->bounds = fbs_svg_bounds_of(box);
    return node;
}
