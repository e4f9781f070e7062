/* The targets for console fonts, and for the strings that are laid out. */
#include "fuzz/fuzz.h"
#include "text/layout.h"

static void lay_out(struct fbs_font *font, const char *text)
{
    struct fbs_font_list list = {.fonts = {font}, .count = 1, .setting.pixels = 8};
    struct fbs_text_style style = {.layout = {.size = 8, .wrap = 40, .max_width = 30},
                                   .spacing = 1,
                                   .most_lines = 20,
                                   .from_script = true};
    struct fbs_laid_out_text *layout;

    if (fbs_lay_out(&list, text, &style, &layout) != FBS_OK)
        return;
    REQUIRE(layout->width <= style.layout.max_width + 0.001);
    fbs_object_release(&layout->object);
}

void fuzz_psf(const char *bytes, size_t size)
{
    struct fbs_font *font = NULL;

    if (fbs_psf_font_create((const uint8_t *)bytes, size, &font) == FBS_OK)
        lay_out(font, "Hé \u6771");
    fbs_font_destroy(font);
}

void fuzz_text(const char *bytes, size_t size)
{
    char *text = terminate(bytes, size);
    struct fbs_font *font;

    REQUIRE(fbs_pixel_font_create(&font) == FBS_OK);
    lay_out(font, text);
    fbs_font_destroy(font);
    free(text);
}
