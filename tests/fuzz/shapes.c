/* The rendering target again, behind a grammar: any bytes spell a scene of awkward geometry. */
#include "fuzz/fuzz.h"

#define CHOICES 8 /* the bytes that fuzz_render() takes from the end */

struct speller {
    const uint8_t *at, *end;
    FILE *out;
};

/*
 * In these, %n is a number, %l one that is a literal, %p a positive one, %c a colour, %f a paint
 * and %a some attributes.
 */
static const char *const statements[] = {
    "line %n %n %n %n%a",
    "point %n %n%a",
    "polyline %n %n %n %n %n %n %n %n%a",
    "polygon %n %n %n %n %n %n%a",
    "polygon %n %n %n %n %n %n %n %n %n %n %n %n%a",
    "rect %n %n %p %p%a",
    "rect %n %n %p %p radius=%p%a",
    "circle %n %n %p%a",
    "ellipse %n %n %p %p%a",
    "ellipse %n %n %p %p angle=%n%a",
    "arc %n %n %p (%n*9) (%n*9)%a",
    "path \"M%l %l C%l %l %l %l %l %l\"%a",
    "path \"M%l %l Q%l %l %l %l T%l %l z m%l %l h%l v%l\"%a",
    "path \"M%l %l A%l %l %l 1 0 %l %l a%l %l %l 0 1 %l %l\"%a",
    "triangle %n %n %c %n %n %c %n %n %c",
    "flood %n %n fill=%f",
    "flood %n %n fill=%f connect=8 boundary=%c",
    "text %n %n \"g8 W\" font=builtin size=%p%a",
    "image %n %n %p %p \"tile.ppm\"",
    "style%a",
    "group translate=%n,%n rotate=(%n*9) {",
    "group scale=%n,%n {",
    "group matrix=%n,%n,%n,%n,%n,%n {",
    "clip rect %n %n %p %p {",
    "clip circle %n %n %p {",
    "clip polygon %n %n %n %n %n %n aa=off {",
    "viewport %n %n %p %p window=0,0,(%n),(%n) {",
};

static const char *const attributes[] = {
    " fill=%f",       " stroke=%f",       " stroke=%c width=%p", " aa=off",     " rule=evenodd",
    " cap=round",     " cap=square",      " join=round",         " join=bevel", " dash=(%p),(%p)",
    " dashoffset=%n", " miterlimit=(%p)", " mode=xor",           " mode=copy",  " opacity=(%p/64)",
};

static unsigned take(struct speller *speller)
{
    return speller->at < speller->end ? *speller->at++ : 0;
}

/* Mostly on or near the canvas; otherwise tiny, or at one of the rasterizers' thresholds. */
static double take_number(struct speller *speller)
{
    static const double sizes[] = {1e-300, 1e-9, 1.0 / 512, 0.5, 2,       256, 4000, 32768,
                                   65536,  1e6,  4194304,   1e7, 8388608, 1e8, 5e8,  999999900};
    unsigned kind = take(speller), value = take(speller);
    double size = sizes[kind / 8 % FBS_COUNT(sizes)] * (kind & 128 ? -1 : 1);

    switch (kind % 8) {
    case 0:
    case 1:
        return value % 64;
    case 2:
        return value / 2.0 - 32;
    case 3:
    case 4:
        return value / 4.0 + kind / 1024.0;
    case 5:
        return size;
    case 6:
        return size + value / 4.0;
    default:
        return size * value / 255;
    }
}

static void spell(struct speller *speller, const char *form);

static void spell_attributes(struct speller *speller)
{
    unsigned chosen = take(speller);

    chosen |= take(speller) << 8;
    /* Each would replace the other. */
    if (chosen & 1 << 2)
        chosen &= ~(1U << 1);
    for (size_t i = 0; i < FBS_COUNT(attributes); i++) {
        bool repeats = i > 0 && chosen >> (i - 1) & 1 &&
                       strncmp(attributes[i], attributes[i - 1], strlen(" cap=")) == 0;

        if (chosen >> i & 1 && !repeats)
            spell(speller, attributes[i]);
    }
}

static void spell_value(struct speller *speller, char kind)
{
    static const char *const paints[] = {"%c", "%c", "%c", "%c", "ramp", "glow", "bits", "tile"};
    static const char *const colors[] = {"white",     "red",       "#00ff0080", "#12345601",
                                         "#abcdeffe", "#00000000", "black",     "(t ? red : tan)"};

    if (kind == 'a') {
        spell_attributes(speller);
    } else if (kind == 'f') {
        spell(speller, paints[take(speller) % FBS_COUNT(paints)]);
    } else if (kind == 'c') {
        fputs(colors[take(speller) % FBS_COUNT(colors)], speller->out);
    } else {
        double number = take_number(speller);

        fprintf(speller->out, kind == 'n' && number == 7 ? "(%.17g+t)" : "%.17g",
                kind == 'p' && number < 0 ? -number : number);
    }
}

static void spell(struct speller *speller, const char *form)
{
    for (; *form; form++) {
        if (*form == '%')
            spell_value(speller, *++form);
        else
            fputc(*form, speller->out);
    }
}

static void spell_scene(struct speller *speller)
{
    int depth = 0;

    spell(speller, "background %c\n"
                   "gradient ramp linear %n %n %n %n 0 red .5 #00ff0080 1 blue\n"
                   "gradient glow radial %n %n %p 0 white 1 #ff800000\n"
                   "pattern bits bits #00000040 gold \"110\" \"011\"\n"
                   "pattern tile image \"tile.ppm\"\n");
    while (speller->at < speller->end) {
        size_t index = take(speller) % (FBS_COUNT(statements) + 1);

        if (index < FBS_COUNT(statements)) {
            spell(speller, statements[index]);
            depth += strchr(statements[index], '{') != NULL;
        } else if (depth > 0) {
            spell(speller, "}");
            depth--;
        }
        spell(speller, "\n");
    }
    while (depth-- > 0)
        spell(speller, "}\n");
}

void fuzz_shapes(const char *bytes, size_t size)
{
    if (size < CHOICES)
        return;

    char *text;
    size_t length;
    struct speller speller = {(const uint8_t *)bytes + CHOICES, (const uint8_t *)bytes + size,
                              open_memstream(&text, &length)};

    REQUIRE(speller.out);
    spell_scene(&speller);
    fputs("# ", speller.out);
    for (int i = 0; i < CHOICES; i++)
        fputc('!' + (uint8_t)bytes[i] % 94, speller.out);
    REQUIRE(fclose(speller.out) == 0);
    if (getenv("FBSCENE_FUZZ_PRINT"))
        fputs(text, stderr);
    fuzz_render(text, length);
    free(text);
}
