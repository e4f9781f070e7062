/* The built-in font: the centre lines of ASCII's characters, to be drawn with a round pen. */
#include <string.h>

#include "base/memory.h"
#include "text/bitmap.h"
#include "text/font.h"

#define EM 21
#define PEN_WIDTH 1.8
#define BASELINE 14
#define SIDE_BEARING 2.05

/*
 * Each glyph is its character, then SVG path data. x starts at 0, and the largest x sets the width.
 * Capitals and digits start at y = 0, small letters at 4; the baseline is 14 and tails reach 18.
 */
static const char designs[] =
    " M2.6 0\0"
    "!M.7 0V9.4M.5 13.6h.4v.4h-.4zM1.4 0\0"
    "\"M0 0V4M4 0V4\0"
    "#M4.5 0 2 14M9.5 0 7 14M.7 4.5H11.5M0 9.5H10.8\0"
    "$M8 2.3Q6.5 1 4.3 1Q.3 1 .3 4Q.3 6.1 4.3 7Q8.5 7.9 8.5 10.1Q8.5 13 4.2 13Q1.6 13 0 11.6"
    "M4.3-1.3V15.8\0"
    "%M2.6 0Q5.2 0 5.2 3.3T2.6 6.6 0 3.3 2.6 0M12.4 7.4Q15 7.4 15 10.7T12.4 14 9.8 10.7 12.4 7.4"
    "M11.8 0 3.2 14\0"
    "&M11.5 14 3.2 5.4Q1.8 4 1.8 2.8Q1.8 0 4.7 0T7.6 2.7Q7.6 4.5 4.3 6.3Q0 8.3 0 10.6Q0 14 4.2 14"
    "Q9.6 14 10.8 7.5\0"
    "'M0 0V4\0"
    "(M3.2-1Q0 3 0 8T3.2 17\0"
    ")M0-1Q3.2 3 3.2 8T0 17\0"
    "*M3.5 0V8M0 2 7 6M7 2 0 6\0"
    "+M0 8H10M5 3V13\0"
    ",M1.2 13.2Q1.2 15 0 16.6\0"
    "-M0 8.6H4.5\0"
    ".M.4 13.6h.4v.4h-.4zM1.2 14\0"
    "/M5.5-.5 0 15.5\0"
    "0M4.25 0Q8.5 0 8.5 7T4.25 14 0 7 4.25 0\0"
    "1M.8 2.2 4.6 0V14M.8 14H8.2M8.5 14\0"
    "2M.3 1.7Q1.8 0 4.2 0Q8 0 8 3.7Q8 5.8 5.5 8.3L0 14H8.5\0"
    "3M.4 1.2Q2 0 4.2 0Q8 0 8 3.3T3.2 6.6Q8.5 6.6 8.5 10.3T3.9 14Q1.5 14 0 12.8\0"
    "4M6.5 14V0L-.3 10H8.5\0"
    "5M7.7 0H1L.5 6.2Q2 5.3 3.9 5.3Q8.5 5.3 8.5 9.6T3.8 14Q1.5 14 0 12.9\0"
    "6M7.5 .6Q6.3 0 5.1 0Q0 0 0 7.6Q0 14 4.3 14Q8.5 14 8.5 9.7T4.4 5.4Q1.3 5.4 0 8.3\0"
    "7M0 0H8.5L2.8 14\0"
    "8M4.25 6.6Q.5 6.6 .5 3.3T4.25 0 8 3.3 4.25 6.6Q0 6.6 0 10.3T4.25 14 8.5 10.3 4.25 6.6\0"
    "9M1 13.4Q2.2 14 3.4 14Q8.5 14 8.5 6.4Q8.5 0 4.2 0Q0 0 0 4.3T4.1 8.6Q7.2 8.6 8.5 5.7\0"
    ":M.6 4.8h.4v.4h-.4zM.6 13.6h.4v.4h-.4zM1.6 14\0"
    ";M1 4.8h.4v.4h-.4zM1.2 13.2Q1.2 15 0 16.6\0"
    "<M10 3.5 0 8 10 12.5\0"
    "=M0 5.7H10M0 10.3H10\0"
    ">M0 3.5 10 8 0 12.5\0"
    "?M0 1.3Q1.5 0 3.5 0Q7 0 7 3Q7 4.6 5.1 6T3.2 9.6M3 13.6h.4v.4h-.4z\0"
    "@M11 8.5Q11 5 8 5T5 8.5 8 12 11 8.5M11 5V10.3Q11 12 12.7 12Q16 12 16 8C16 3.5 12.5 .8 8.3 .8"
    "C3.5 .8 0 4.2 0 8.8S3.5 16.8 8.3 16.8Q10.6 16.8 12.3 15.8\0"
    "AM0 14 5.5 0 11 14M1.8 9.6H9.2\0"
    "BM.4 6.6H4.8Q8.6 6.6 8.6 3.3T4.8 0H.4V14H5Q9.3 14 9.3 10.3T4.8 6.6\0"
    "CM10.5 1.6Q8.8 0 6.3 0C2.2 0 0 2.8 0 7S2.2 14 6.3 14Q8.8 14 10.5 12.4\0"
    "DM.4 0H4.2Q11 0 11 7T4.2 14H.4z\0"
    "EM8.4 0H.4V14H8.6M.4 6.7H7.8\0"
    "FM8 0H.4V14M.4 6.7H7.2\0"
    "GM10.6 1.5Q8.9 0 6.4 0C2.2 0 0 2.8 0 7S2.2 14 6.4 14Q9.2 14 11 12.7V7.3H6.8\0"
    "HM.4 0V14M10.2 0V14M.4 6.7H10.2M10.6 0\0"
    "IM0 0H4M2 0V14M0 14H4\0"
    "JM6 0V10.2Q6 14 2.7 14Q1 14 0 13M6.4 0\0"
    "KM.4 0V14M9 0 .4 8.4M3.3 5.8 9.5 14\0"
    "LM.4 0V14H8\0"
    "MM.4 14V0L6.5 11 12.6 0V14M13 0\0"
    "NM.4 14V0L10.2 14V0M10.6 0\0"
    "OM6 0C9.8 0 12 2.8 12 7S9.8 14 6 14 0 11.2 0 7 2.2 0 6 0\0"
    "PM.4 14V0H4.6Q8.8 0 8.8 4T4.6 8H.4\0"
    "QM6 0C9.8 0 12 2.8 12 7S9.8 14 6 14 0 11.2 0 7 2.2 0 6 0M7 11 11.2 16\0"
    "RM.4 14V0H4.6Q8.7 0 8.7 3.8T4.6 7.6H.4M5.2 7.6 9.4 14\0"
    "SM8.4 1.2Q6.8 0 4.6 0Q.3 0 .3 3.5Q.3 5.8 4.5 6.8T9 10.4Q9 14 4.3 14Q1.7 14 0 12.6\0"
    "TM0 0H10M5 0V14\0"
    "UM.3 0V8.8Q.3 14 5.2 14T10.1 8.8V0M10.4 0\0"
    "VM0 0 5.4 14 10.8 0\0"
    "WM0 0 3.8 14 8 1 12.2 14 16 0\0"
    "XM.3 0 10 14M9.7 0 0 14\0"
    "YM0 0 5 7.6 10 0M5 7.6V14\0"
    "ZM.3 0H9.7L0 14H10\0"
    "[M3.5-1H.4V17H3.5\0"
    "\\M0-.5 5.5 15.5\0"
    "]M0-1H3.1V17H0M3.5 0\0"
    "^M0 5 4.5 0 9 5\0"
    "_M-1 17.5H8\0"
    "`M0-1 2.5 1.5\0"
    "aM.9 4.8Q2.3 4 4 4Q7.7 4 7.7 7.6V14M7.7 8.4H4.2Q0 8.4 0 11.3Q0 14 3.1 14Q6.3 14 7.7 11M8 4\0"
    "bM.3-.6V14M.3 9Q.3 4 4.4 4T8.5 9 4.4 14 .3 9\0"
    "cM7.2 4.9Q6.1 4 4.5 4Q0 4 0 9T4.5 14Q6.1 14 7.2 13.1\0"
    "dM8.2-.6V14M8.2 9Q8.2 4 4.1 4T0 9 4.1 14 8.2 9M8.5 4\0"
    "eM0 8.8H8.4Q8.4 4 4.3 4Q0 4 0 9T4.7 14Q6.5 14 7.9 13.2\0"
    "fM5.2-.6H4.6Q1.8-.6 1.8 2.4V14M-.4 4.2H4.8\0"
    "gM8.2 4V13.7Q8.2 18 4 18Q2.3 18 1 17.3M8.2 8.8Q8.2 4 4.1 4T0 8.8 4.1 13.6 8.2 8.8M8.5 4\0"
    "hM.3-.6V14M.3 8.5Q.7 4 4.6 4Q8 4 8 7.8V14M8.3 4\0"
    "iM.5 4.2V14M.3-.2h.4v.4h-.4zM1 4\0"
    "jM1.2 4.2V15.5Q1.2 18-1.3 18M1-.2h.4v.4h-.4zM1.7 4\0"
    "kM.3-.6V14M7 4 .3 10M2.7 8 7.4 14\0"
    "lM.3-.6V11.7Q.3 14 2.4 14\0"
    "mM.3 4V14M.3 8.2Q.6 4 4 4Q7 4 7 7.6V14M7 8.2Q7.3 4 10.7 4Q13.7 4 13.7 7.6V14M14 4\0"
    "nM.3 4V14M.3 8.5Q.7 4 4.6 4Q8 4 8 7.8V14M8.3 4\0"
    "oM4.3 4Q8.6 4 8.6 9T4.3 14 0 9 4.3 4\0"
    "pM.3 4V18M.3 9Q.3 4 4.4 4T8.5 9 4.4 14 .3 9\0"
    "qM8.2 4V18M8.2 9Q8.2 4 4.1 4T0 9 4.1 14 8.2 9M8.5 4\0"
    "rM.3 4V14M.3 8.8Q.7 4 5 4\0"
    "sM6.6 4.7Q5.3 4 3.6 4Q.2 4 .2 6.5Q.2 8.2 3.5 8.9T7 11.4Q7 14 3.4 14Q1.4 14 0 13.1\0"
    "tM1.6 1V11.2Q1.6 14 4.4 14H5M-.4 4.2H5\0"
    "uM8 4V14M8 9.5Q7.6 14 3.7 14Q.3 14 .3 10.2V4M8.3 4\0"
    "vM0 4 4.1 14 8.2 4\0"
    "wM0 4 3 14 6.3 4.4 9.6 14 12.6 4\0"
    "xM.2 4 8 14M7.8 4 0 14\0"
    "yM0 4 4.2 14M8.2 4 3.5 15.8Q2.6 18 .6 18\0"
    "zM.2 4H7.2L0 14H7.3\0"
    "{M5.5-1Q2.8-1 2.8 1.6V5.4Q2.8 8 0 8Q2.8 8 2.8 10.6V14.4Q2.8 17 5.5 17\0"
    "|M1-1V18M2 0\0"
    "}M0-1Q2.7-1 2.7 1.6V5.4Q2.7 8 5.5 8Q2.7 8 2.7 10.6V14.4Q2.7 17 0 17\0"
    "~M0 9Q2.3 5.8 5 8T10 7\0"
    /* Beyond ASCII, under control characters: the degree sign, a dot and the ellipsis. */
    "\1M2.4 0Q4.8 0 4.8 2.4T2.4 4.8 0 2.4 2.4 0\0"
    "\2M.4 7.6h.4v.4h-.4zM1.2 14\0"
    "\3M.4 13.6h.4v.4h-.4zM5.4 13.6h.4v.4h-.4zM10.4 13.6h.4v.4h-.4zM11.2 14\0"
    /* The last stands for whatever has none. */
    "\177M.3 0H8V14H.3zM8.3 0\0";

/* The glyph that comes nearest, so that messages in Western languages stay readable. */
static uint32_t glyph_for(uint32_t code)
{
    static const char from_c0[] = "AAAAAA\177CEEEEIIIIDNOOOOOxOUUUUY\177\177"
                                  "aaaaaa\177ceeeeiiiidnooooo/ouuuuy\177y";
    static const char from_2010[] = "------|_'','\"\"\"\"\177\177\2\177..\3";

    if (code >= ' ' && code < 0x7f)
        return code;
    if (code >= 0xc0 && code <= 0xff)
        return (uint8_t)from_c0[code - 0xc0];
    if (code >= 0x2010 && code <= FBS_ELLIPSIS)
        return (uint8_t)from_2010[code - 0x2010];
    if (code == 0xa0 || (code >= 0x2000 && code <= 0x200a) || code == 0x202f)
        return ' ';
    return code == 0xb0 ? 1 : code == 0xb7 ? 2 : code == 0x2212 ? '-' : 0x7f;
}

static bool find(struct fbs_font *font, uint32_t code, uint32_t *id)
{
    (void)font;
    *id = glyph_for(code);
    return *id != 0x7f;
}

/* A hinted glyph is plotted into a bitmap, with the ends of its lines and curves on pixels. */
struct plot {
    struct fbs_bitmap bitmap;
    uint8_t *rows;
    struct fbs_point scale;
    int pen;
};

static struct fbs_point scaled(const struct plot *plot, struct fbs_point point)
{
    return (struct fbs_point){point.x * plot->scale.x, point.y * plot->scale.y};
}

static struct fbs_point nearest_pixel(struct fbs_point point)
{
    /* The designs have ties, which must not fall by a rounding error. */
    return (struct fbs_point){floor(point.x + 0.501), floor(point.y + 0.501)};
}

/* A control point moves as far as the end of the curve that it belongs to. */
static struct fbs_point fit(const struct plot *plot, struct fbs_point point, struct fbs_point end)
{
    struct fbs_point pixel = nearest_pixel(scaled(plot, end));

    return fbs_add(pixel, scaled(plot, (struct fbs_point){point.x - end.x, point.y - end.y}));
}

static void stamp(const struct plot *plot, struct fbs_point pixel)
{
    int pen = plot->pen;

    for (int dy = 0; dy < pen; dy++) {
        for (int dx = 0; dx < pen; dx++) {
            int x = (int)pixel.x + plot->bitmap.width / 4 + dx, across = 2 * dx + 1 - pen;
            int y = (int)pixel.y + plot->bitmap.height / 4 + dy, down = 2 * dy + 1 - pen;

            if (across * across + down * down <= pen * pen && x >= 0 && y >= 0 &&
                x < plot->bitmap.width && y < plot->bitmap.height)
                plot->rows[y * plot->bitmap.pitch + x] = 0xff;
        }
    }
}

/* A pixel is left out if those before and after it touch, which keeps the line one pixel thin. */
static void plot_cubic(const struct plot *plot, struct fbs_point from, struct fbs_point first,
                       struct fbs_point second, struct fbs_point to)
{
    struct fbs_point p[] = {fit(plot, from, from), fit(plot, first, from), fit(plot, second, to),
                            fit(plot, to, to)};
    struct fbs_point stamped = p[0], pending = p[0];
    int steps = 2 * plot->bitmap.height;

    stamp(plot, stamped);
    for (int i = 1; i <= steps; i++) {
        double t = (double)i / steps, u = 1 - t;
        double a = u * u * u, b = 3 * u * u * t, c = 3 * u * t * t, d = t * t * t;
        struct fbs_point next =
            nearest_pixel((struct fbs_point){a * p[0].x + b * p[1].x + c * p[2].x + d * p[3].x,
                                             a * p[0].y + b * p[1].y + c * p[2].y + d * p[3].y});

        if (fabs(next.x - stamped.x) > 1 || fabs(next.y - stamped.y) > 1) {
            stamped = pending;
            stamp(plot, stamped);
        }
        pending = next;
    }
    stamp(plot, p[3]);
}

static void plot_path(const struct plot *plot, const struct fbs_path *path)
{
    const struct fbs_point *at = path->points, *start = at;

    for (size_t i = 0; i < path->verb_count; at += fbs_verb_points(path->verbs[i++])) {
        if (path->verbs[i] == FBS_PATH_MOVE)
            start = at;
        else if (path->verbs[i] == FBS_PATH_CUBIC)
            plot_cubic(plot, at[-1], at[0], at[1], at[2]);
        else if (path->verbs[i] == FBS_PATH_LINE)
            plot_cubic(plot, at[-1], at[-1], at[0], at[0]);
        else
            plot_cubic(plot, at[-1], at[-1], *start, *start);
    }
}

static enum fbs_status hint(const struct fbs_font *font, const struct fbs_path *design,
                            struct fbs_glyph_shape *glyph)
{
    double scale = font->em / EM, capital = floor(BASELINE * scale + 0.5);
    double width = design->bounds.x1, columns = floor(width * scale + 0.5);
    int pen = fbs_max((int)(PEN_WIDTH * scale + 0.5), 1), side = 2 * (int)font->em + 8;
    int gap = fbs_max((int)((2 * SIDE_BEARING - PEN_WIDTH) * scale + 0.5), 1);
    struct plot plot = {.rows = fbs_allocate((size_t)side, (size_t)side),
                        .scale = {width > 0 ? columns / width : scale, capital / BASELINE},
                        .pen = pen};

    if (!plot.rows)
        return FBS_ERROR_MEMORY;
    /* The design's origin is a quarter of the way into the bitmap. */
    plot.bitmap = (struct fbs_bitmap){.rows = plot.rows,
                                      .pitch = side,
                                      .width = side,
                                      .height = side,
                                      .depth = 8,
                                      .left = gap / 2 - side / 4,
                                      .top = -(int)capital - pen - side / 4};
    plot_path(&plot, design);
    glyph->advance = columns + pen + gap;

    enum fbs_status status = fbs_bitmap_trace(&plot.bitmap, 1, &glyph->path);

    free(plot.rows);
    return status;
}

static enum fbs_status trace(struct fbs_font *font, struct fbs_glyph_shape *glyph)
{
    const char *data = designs;
    struct fbs_path *design;

    while ((uint8_t)*data != glyph->id && *data != 0x7f)
        data += strlen(data) + 1;
    FBS_TRY(fbs_path_parse(data + 1, &design));
    if (!font->on_pixels) {
        glyph->path = design;
        glyph->advance = design->bounds.x1 + 2 * SIDE_BEARING;
        return FBS_OK;
    }

    enum fbs_status status = hint(font, design, glyph);

    fbs_path_release(design);
    return status;
}

static enum fbs_status adjust(struct fbs_font *font)
{
    bool hinted = font->on_pixels = font->setting.hinted;

    font->em = hinted ? font->setting.pixels : EM;
    /* Those of DejaVu Sans, nearly, so that text stays in place when this font stands in. */
    font->ascent = hinted ? ceil(19.5 * font->em / EM) : 19.5;
    font->descent = hinted ? ceil(5 * font->em / EM) : 5;
    font->line_height = font->ascent + font->descent;
    font->pen_width = hinted ? 0 : PEN_WIDTH;
    font->origin = hinted ? (struct fbs_point){0, 0}
                          : (struct fbs_point){SIDE_BEARING, -BASELINE - PEN_WIDTH / 2};
    return FBS_OK;
}

enum fbs_status fbs_stroke_font_create(struct fbs_font **font)
{
    *font = fbs_allocate(1, sizeof **font);
    if (!*font)
        return FBS_ERROR_MEMORY;
    (*font)->shape = fbs_font_shape_simply;
    (*font)->find = find;
    (*font)->trace = trace;
    (*font)->adjust = adjust;
    (*font)->has_ellipsis = (*font)->drops_accents = true;
    return FBS_OK;
}
