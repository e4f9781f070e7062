#include "display/fbdev_color.h"

#include "base/device_file.h"
#include "base/error.h"
#include "base/math.h"

static const char *unsupported_kind(const struct fb_fix_screeninfo *fix,
                                    const struct fb_var_screeninfo *var)
{
    /* With one bit there is one plane, which some drivers do call planar. */
    if (fix->type == FB_TYPE_PLANES && var->bits_per_pixel != 1)
        return "planar";
    if (fix->type == FB_TYPE_INTERLEAVED_PLANES)
        return "interleaved planar";
    if (fix->type == FB_TYPE_VGA_PLANES)
        return "VGA planar";
    if (fix->type == FB_TYPE_TEXT)
        return "text-mode";
    if (fix->type == FB_TYPE_FOURCC || fix->visual == FB_VISUAL_FOURCC)
        return "FOURCC";
    return NULL;
}

/* Takes a field's bits out of `unused`; false if it cannot be drawn. */
static bool take_field(const struct fb_bitfield *reported, uint32_t *unused,
                       struct fbs_field *field)
{
    if (reported->length < 1 || reported->length > 16 || reported->offset > 32 - reported->length ||
        reported->msb_right)
        return false;

    uint32_t mask = ((1u << reported->length) - 1) << reported->offset;
    bool free_bits = (*unused & mask) == mask;

    *unused &= ~mask;
    *field = (struct fbs_field){(uint8_t)reported->offset, (uint8_t)reported->length};
    return free_bits;
}

static enum fbs_status read_fields(const struct fb_var_screeninfo *var, int bits,
                                   struct fbs_layout *layout)
{
    uint32_t unused = UINT32_MAX >> (32 - bits);

    *layout = (struct fbs_layout){.bits = bits};
    if (take_field(&var->red, &unused, &layout->red) &&
        take_field(&var->green, &unused, &layout->green) &&
        take_field(&var->blue, &unused, &layout->blue))
        return FBS_OK;
    return fbs_fail(FBS_ERROR_DEVICE,
                    "the driver reports unusable colour fields (red %u at %u, green %u at %u, blue "
                    "%u at %u, in %d bits); name the real layout with --format",
                    var->red.length, var->red.offset, var->green.length, var->green.offset,
                    var->blue.length, var->blue.offset, bits);
}

static bool is_gray(const struct fb_fix_screeninfo *fix, const struct fb_var_screeninfo *var,
                    int bits)
{
    if (bits > 8)
        return false;
    if (bits == 1 || var->grayscale == 1 || fix->visual == FB_VISUAL_MONO01 ||
        fix->visual == FB_VISUAL_MONO10)
        return true;
    /* A palette of 4 or 16 entries serves best as greys. */
    return bits < 8 &&
           (fix->visual == FB_VISUAL_PSEUDOCOLOR ||
            (fix->visual == FB_VISUAL_TRUECOLOR && var->red.offset == var->blue.offset));
}

enum fbs_status fbs_fbdev_layout(const struct fb_fix_screeninfo *fix,
                                 const struct fb_var_screeninfo *var,
                                 const struct fbs_layout *override, struct fbs_layout *layout)
{
    const char *kind = unsupported_kind(fix, var);
    int bits = var->bits_per_pixel == 15 ? 16 : (int)var->bits_per_pixel;
    bool reversed = var->nonstd & FB_NONSTD_REV_PIX_IN_B;

    if (kind)
        return fbs_fail(FBS_ERROR_DEVICE, "%s framebuffers are not supported", kind);
    if (bits != 24 && (bits < 1 || bits > 32 || (bits & (bits - 1)) != 0))
        return fbs_fail(FBS_ERROR_DEVICE,
                        "%d bits a pixel are not supported; try `fbset -depth 16`", bits);
    if (override && override->bits != bits)
        return fbs_fail(FBS_ERROR_DEVICE, "it has %d bits a pixel, but --format names one of %d",
                        bits, override->bits);

    if (override) {
        *layout = *override;
        return FBS_OK;
    }
    if (is_gray(fix, var, bits)) {
        struct fbs_field whole = {0, (uint8_t)bits};

        *layout = (struct fbs_layout){
            bits, whole, whole, whole, .gray = true, .inverted = fix->visual == FB_VISUAL_MONO01};
    } else if (bits == 8 && fix->visual == FB_VISUAL_PSEUDOCOLOR) {
        *layout = *fbs_format_layout(FBS_FORMAT_RGB332);
    } else if (fix->visual == FB_VISUAL_STATIC_PSEUDOCOLOR && var->red.offset == var->blue.offset) {
        return fbs_fail(FBS_ERROR_DEVICE, "fixed palettes are not supported; choose a deeper mode");
    } else {
        FBS_TRY(read_fields(var, bits, layout));
    }
    /* The kernel's own drawing fills a word from the end that comes first in memory. */
    layout->high_first = bits < 8 && reversed != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    return FBS_OK;
}

static uint16_t ramp(uint32_t step, struct fbs_field field)
{
    uint32_t last = (1u << field.length) - 1;

    return (uint16_t)(step < last ? step * 0xffff / last : 0xffff);
}

void fbs_color_map_init(struct fbs_color_map *palette, uint32_t visual,
                        const struct fbs_layout *layout)
{
    palette->length = 0;
    if (visual == FB_VISUAL_PSEUDOCOLOR && layout->bits <= 8) {
        palette->length = 1u << layout->bits;
        for (uint32_t i = 0; i < palette->length; i++) {
            uint8_t pixels = (uint8_t)(i * 255 / (palette->length - 1)); /* all of them are i */
            fbs_color color = fbs_layout_read(layout, &pixels, 0);

            palette->red[i] = (uint16_t)((color >> 16 & 255) * 257);
            palette->green[i] = (uint16_t)((color >> 8 & 255) * 257);
            palette->blue[i] = (uint16_t)((color & 255) * 257);
        }
    } else if (visual == FB_VISUAL_DIRECTCOLOR) {
        int bits = fbs_max(layout->red.length, fbs_max(layout->green.length, layout->blue.length));

        palette->length = fbs_min(1 << bits, FBS_COLOR_MAP_SIZE);
        for (uint32_t i = 0; i < palette->length; i++) {
            palette->red[i] = ramp(i, layout->red);
            palette->green[i] = ramp(i, layout->green);
            palette->blue[i] = ramp(i, layout->blue);
        }
    }
}

bool fbs_color_map_transfer(struct fbs_color_map *palette, int fd, unsigned long request)
{
    struct fb_cmap map = {0, palette->length, palette->red, palette->green, palette->blue, NULL};

    return fbs_ioctl(fd, request, &map) == 0;
}
