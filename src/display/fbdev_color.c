#include "display/fbdev_color.h"

#include "base/error.h"
#include "base/math.h"
#include "display/device.h"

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

enum fbs_status fbs_fbdev_layout(const struct fb_fix_screeninfo *fix,
                                 const struct fb_var_screeninfo *var,
                                 const struct fbs_layout *override, struct fbs_layout *layout)
{
    const char *kind = unsupported_kind(fix, var);
    int bits = var->bits_per_pixel == 15 ? 16 : (int)var->bits_per_pixel;
    bool mono = fix->visual == FB_VISUAL_MONO01 || fix->visual == FB_VISUAL_MONO10;

    if (kind)
        return fbs_fail(FBS_ERROR_DEVICE, "%s framebuffers are not supported", kind);
    if (bits != 1 && bits != 8 && bits != 16 && bits != 24 && bits != 32)
        return fbs_fail(FBS_ERROR_DEVICE,
                        "%d bits a pixel are not supported; try `fbset -depth 16`", bits);
    if (override && override->bits != bits)
        return fbs_fail(FBS_ERROR_DEVICE, "it has %d bits a pixel, but --format names one of %d",
                        bits, override->bits);

    if (override) {
        *layout = *override;
    } else if (bits == 1 || (bits == 8 && (mono || var->grayscale == 1))) {
        bool reversed = var->nonstd & FB_NONSTD_REV_PIX_IN_B;

        *layout = *fbs_format_layout(bits == 1 ? FBS_FORMAT_MONO10 : FBS_FORMAT_GRAY8);
        layout->inverted = fix->visual == FB_VISUAL_MONO01;
        /* The kernel's own drawing fills a word from the end that comes first in memory. */
        layout->high_first = bits == 1 && reversed != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    } else if (bits == 8 && fix->visual == FB_VISUAL_PSEUDOCOLOR) {
        *layout = *fbs_format_layout(FBS_FORMAT_RGB332);
    } else if (fix->visual == FB_VISUAL_STATIC_PSEUDOCOLOR && var->red.offset == var->blue.offset) {
        return fbs_fail(FBS_ERROR_DEVICE, "fixed palettes are not supported; choose a deeper mode");
    } else {
        return read_fields(var, bits, layout);
    }
    return FBS_OK;
}

static uint16_t ramp(uint32_t step, struct fbs_field field)
{
    uint32_t last = (1u << field.length) - 1;

    return (uint16_t)(step < last ? step * 0xffff / last : 0xffff);
}

void fbs_palette_init(struct fbs_palette *palette, uint32_t visual, const struct fbs_layout *layout)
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

        palette->length = fbs_min(1 << bits, FBS_PALETTE_SIZE);
        for (uint32_t i = 0; i < palette->length; i++) {
            palette->red[i] = ramp(i, layout->red);
            palette->green[i] = ramp(i, layout->green);
            palette->blue[i] = ramp(i, layout->blue);
        }
    }
}

bool fbs_palette_transfer(struct fbs_palette *palette, int fd, unsigned long request)
{
    struct fb_cmap map = {0, palette->length, palette->red, palette->green, palette->blue, NULL};

    return fbs_ioctl(fd, request, &map) == 0;
}
