#include "svg/color.h"

#include "base/color_names.h"
#include "svg/values.h"

fbs_color fbs_svg_color_of(double red, double green, double blue, double alpha)
{
    const double channels[] = {alpha, red, green, blue};
    fbs_color color = 0;

    for (int i = 0; i < 4; i++)
        color = color << 8 | (uint32_t)fbs_round(fbs_clamp(channels[i], 0, 1) * 255);
    return color;
}

/* `place` is where the channel starts on the wheel of hues, in twelfths. */
static double channel_of_hsl(const double hsl[3], int place)
{
    double k = fmod(place + (hsl[0] + 360) / 30, 12), lightness = fbs_clamp(hsl[2], 0, 1);
    double reach = fbs_clamp(hsl[1], 0, 1) * fbs_fmin(lightness, 1 - lightness);

    return lightness - reach * fbs_clamp(fbs_fmin(k - 3, 9 - k), -1, 1);
}

static bool take_channels(const char **at, bool hsl, fbs_color *color)
{
    double n[3], alpha = 1;

    for (int i = 0; i < 3; i++) {
        bool is_hue = hsl && i == 0;

        if (!(is_hue ? fbs_svg_take_angle(at, &n[i]) : fbs_svg_take_number(at, &n[i])))
            return false;
        if (!is_hue)
            n[i] /= fbs_svg_take(at, "%") || hsl ? 100 : 255;
        fbs_svg_take_separator(at);
    }
    fbs_svg_take(at, "/");
    fbs_svg_take_fraction(at, &alpha);
    *at = fbs_svg_skip_blanks(*at);
    *color = hsl ? fbs_svg_color_of(channel_of_hsl(n, 0), channel_of_hsl(n, 8),
                                    channel_of_hsl(n, 4), alpha)
                 : fbs_svg_color_of(n[0], n[1], n[2], alpha);
    return fbs_svg_take(at, ")");
}

static bool take_word(const char **at, fbs_color *color)
{
    bool hex = fbs_svg_take(at, "#");
    const char *start = *at;

    while ((**at >= '0' && **at <= '9') ||
           (fbs_svg_lower(**at) >= 'a' && fbs_svg_lower(**at) <= 'z'))
        ++*at;
    return (hex ? fbs_parse_hex_color : fbs_find_named_color)(start, (size_t)(*at - start), color);
}

bool fbs_svg_take_color(const char **at, fbs_color *color)
{
    const char *text = fbs_svg_skip_blanks(*at);
    bool rgb = fbs_svg_take(&text, "rgb(") || fbs_svg_take(&text, "rgba(");
    bool hsl = !rgb && (fbs_svg_take(&text, "hsl(") || fbs_svg_take(&text, "hsla("));
    fbs_color found;

    if (!(rgb || hsl ? take_channels(&text, hsl, &found) : take_word(&text, &found)))
        return false;
    *color = found;
    *at = text;
    return true;
}
