/* The built-in bitmap font: Latin-1 and a few signs, 5 pixels wide in cells of 6 by 8. */
#include "base/memory.h"
#include "text/cell_font.h"

#define WIDTH 6
#define HEIGHT 8

/* Each byte is a row, from the top, and 0x10 is its leftmost pixel. The last is for tails. */
struct design {
    uint32_t code;
    uint64_t rows;
};

static const struct design designs[] = {
    {' ', 0x0000000000000000},  {'!', 0x0404040404000400},  {'"', 0x0a0a000000000000},
    {'#', 0x000a1f0a1f0a0a00},  {'$', 0x040f140e051e0400},  {'%', 0x191a0204080b1300},
    {'&', 0x0814140815120d00},  {'\'', 0x0404000000000000}, {'(', 0x0204080808040200},
    {')', 0x0804020202040800},  {'*', 0x0004150e15040000},  {'+', 0x0004041f04040000},
    {',', 0x0000000000040408},  {'-', 0x0000000e00000000},  {'.', 0x0000000000000400},
    {'/', 0x0102020408081000},  {'0', 0x0e11111511110e00},  {'1', 0x040c140404041f00},
    {'2', 0x0e11010608101f00},  {'3', 0x1e01010e01011e00},  {'4', 0x020a0a121f020200},
    {'5', 0x1f10101e01011e00},  {'6', 0x0e10101e11110e00},  {'7', 0x1f01020204040400},
    {'8', 0x0e11110e11110e00},  {'9', 0x0e11110f01010e00},  {':', 0x0000040000000400},
    {';', 0x0000040000040408},  {'<', 0x0001060806010000},  {'=', 0x00001f001f000000},
    {'>', 0x00100c020c100000},  {'?', 0x0e11010604000400},  {'@', 0x0e11131513100f00},
    {'A', 0x040a11111f111100},  {'B', 0x1e11111e11111e00},  {'C', 0x0f10101010100f00},
    {'D', 0x1e11111111111e00},  {'E', 0x1f10101e10101f00},  {'F', 0x1f10101e10101000},
    {'G', 0x0f10101311110f00},  {'H', 0x1111111f11111100},  {'I', 0x0e04040404040e00},
    {'J', 0x0301010111110e00},  {'K', 0x1112141c12111100},  {'L', 0x1010101010101f00},
    {'M', 0x111b151511111100},  {'N', 0x1119191513131100},  {'O', 0x0e11111111110e00},
    {'P', 0x1e1111111e101000},  {'Q', 0x0e11111111150e03},  {'R', 0x1e11111e12111100},
    {'S', 0x0f10100e01011e00},  {'T', 0x1f04040404040400},  {'U', 0x1111111111110e00},
    {'V', 0x1111110a0a040400},  {'W', 0x11111115151b1100},  {'X', 0x11110a040a111100},
    {'Y', 0x11110a0404040400},  {'Z', 0x1f01020408101f00},  {'[', 0x0e08080808080e00},
    {'\\', 0x1008080402020100}, {']', 0x0e02020202020e00},  {'^', 0x040a110000000000},
    {'_', 0x000000000000001f},  {'`', 0x0804000000000000},  {'a', 0x00000f1111130d00},
    {'b', 0x10101e1111111e00},  {'c', 0x00000f1010100f00},  {'d', 0x01010f1111110f00},
    {'e', 0x00000e111f100f00},  {'f', 0x03040f0404040400},  {'g', 0x00000f11110f010e},
    {'h', 0x10101e1111111100},  {'i', 0x04000c0404040e00},  {'j', 0x020006020202020c},
    {'k', 0x101011121c121100},  {'l', 0x0c04040404040300},  {'m', 0x00001a1515151500},
    {'n', 0x00001e1111111100},  {'o', 0x00000e1111110e00},  {'p', 0x00001e11111e1010},
    {'q', 0x00000f11110f0101},  {'r', 0x0000171810101000},  {'s', 0x00000f100e011e00},
    {'t', 0x08081e0808080700},  {'u', 0x0000111111110f00},  {'v', 0x000011110a0a0400},
    {'w', 0x0000111515150a00},  {'x', 0x0000110a040a1100},  {'y', 0x00001111110f010e},
    {'z', 0x00001f0204081f00},  {'{', 0x0304041804040300},  {'|', 0x0404040404040404},
    {'}', 0x1804040304041800},  {'~', 0x0000081502000000},  {u'¡', 0x0004000404040404},
    {u'¢', 0x00040f14140f0400}, {u'£', 0x0609081e08081f00}, {u'¤', 0x00110e0a0e110000},
    {u'¥', 0x110a1f041f040400}, {u'¦', 0x0404040000040404}, {u'§', 0x0f100e110e011e00},
    {u'¨', 0x0a00000000000000}, {u'©', 0x0e11171917110e00}, {u'ª', 0x060a06000e000000},
    {u'«', 0x0000050a140a0500}, {u'¬', 0x0000001f01010000}, {u'®', 0x0e111d1b15110e00},
    {u'¯', 0x1f00000000000000}, {u'°', 0x040a040000000000}, {u'±', 0x04041f0404001f00},
    {u'²', 0x0c0204080e000000}, {u'³', 0x0c0206020c000000}, {u'´', 0x0204000000000000},
    {u'µ', 0x00001212121d1010}, {u'¶', 0x0f1d1d0d05050500}, {u'·', 0x0000000400000000},
    {u'¸', 0x000000000000040c}, {u'¹', 0x040c04040e000000}, {u'º', 0x040a04000e000000},
    {u'»', 0x0000140a050a1400}, {u'¼', 0x10111204090b0701}, {u'½', 0x101112040b010203},
    {u'¾', 0x1808190204090b01}, {u'¿', 0x000400040c10110e}, {u'Æ', 0x0f14141e14141700},
    {u'Ç', 0x0f101010100f0408}, {u'Ð', 0x0e09091d09090e00}, {u'×', 0x00110a040a110000},
    {u'Ø', 0x0f13131519191e00}, {u'Þ', 0x101e11111e101000}, {u'ß', 0x0c12121412111600},
    {u'æ', 0x00001a050f140b00}, {u'ç', 0x00000f10100f0408}, {u'ð', 0x0a040a0f11110e00},
    {u'÷', 0x0004001f00040000}, {u'ø', 0x00000f1315191e00}, {u'þ', 0x10101e11111e1010},
    {u'…', 0x0000000000001500}, {u'€', 0x07081e081e080700}, {u'–', 0x0000001f00000000},
    {u'•', 0x00000e0e0e000000}, {u'←', 0x0004081f08040000}, {u'↑', 0x040e150404040400},
    {u'→', 0x0004021f02040000}, {u'↓', 0x04040404150e0400}, {0xfffd, 0x1f11111111111f00},
};

/* The letters that must shrink, or lose a dot, to leave two rows for an accent. */
static const struct design short_designs[] = {
    {'A', 0x00000e111f111100}, {'E', 0x00001f101e101f00}, {'I', 0x00000e0404040e00},
    {'N', 0x0000111915131100}, {'O', 0x00000e1111110e00}, {'U', 0x0000111111110e00},
    {'Y', 0x0000110a04040400}, {'i', 0x00000c0404040e00},
};

static const struct {
    uint64_t rows; /* the top two */
    const uint_least16_t *codes;
    const char *letters;
} accents[] = {
    {0x0804, u"ÀÈÌÒÙàèìòù", "AEIOUaeiou"},   {0x0204, u"ÁÉÍÓÚÝáéíóúý", "AEIOUYaeiouy"},
    {0x040a, u"ÂÊÎÔÛâêîôû", "AEIOUaeiou"},   {0x0d12, u"ÃÑÕãñõ", "ANOano"},
    {0x0a00, u"ÄËÏÖÜäëïöüÿ", "AEIOUaeiouy"}, {0x0e0a, u"Åå", "Aa"},
};

/* Characters that are drawn as another is. */
static const uint_least16_t aliases[][2] = {{u'‐', '-'},  {u'−', u'–'}, {u'—', u'–'},
                                            {u'‘', '\''}, {u'’', '\''}, {u'“', '"'},
                                            {u'”', '"'},  {0x202f, ' '}};

/* That is enough for the designs, the accented letters and the aliases. */
#define MOST_GLYPHS 256

static uint64_t rows_of(const struct design *table, size_t count, uint32_t code)
{
    for (size_t i = 0; i < count; i++)
        if (table[i].code == code)
            return table[i].rows;
    return 0;
}

static enum fbs_status add(struct fbs_cell_font *font, uint32_t code, uint64_t rows)
{
    uint32_t id = (uint32_t)font->character_count;

    for (int y = 0; y < HEIGHT; y++)
        fbs_cell_font_cell(font, id)[y] = (uint8_t)(rows >> 8 * (HEIGHT - 1 - y) << 3 & 0xf8);
    return fbs_cell_font_map(font, code, id);
}

static enum fbs_status add_all(struct fbs_cell_font *font)
{
    for (size_t i = 0; i < FBS_COUNT(designs); i++)
        FBS_TRY(add(font, designs[i].code, designs[i].rows));
    for (size_t i = 0; i < FBS_COUNT(aliases); i++)
        FBS_TRY(add(font, aliases[i][0], rows_of(designs, FBS_COUNT(designs), aliases[i][1])));
    for (size_t i = 0; i < FBS_COUNT(accents); i++) {
        for (size_t k = 0; accents[i].letters[k]; k++) {
            uint32_t letter = (uint8_t)accents[i].letters[k];
            uint64_t rows = rows_of(short_designs, FBS_COUNT(short_designs), letter);

            if (!rows)
                rows = rows_of(designs, FBS_COUNT(designs), letter);
            FBS_TRY(add(font, accents[i].codes[k], rows | accents[i].rows << 48));
        }
    }
    fbs_cell_font_complete(font);
    return FBS_OK;
}

enum fbs_status fbs_pixel_font_create(struct fbs_font **font)
{
    *font = NULL;

    enum fbs_status status = fbs_cell_font_create(WIDTH, HEIGHT, MOST_GLYPHS, font);

    if (status == FBS_OK)
        status = add_all((struct fbs_cell_font *)*font);
    if (status != FBS_OK) {
        fbs_font_destroy(*font);
        *font = NULL;
    }
    return status;
}
