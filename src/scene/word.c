#include "scene/word.h"

const unsigned char fbs_char_classes[256] = {
    [' '] = FBS_CHAR_BLANK,
    ['\t'] = FBS_CHAR_BLANK,
    ['\f'] = FBS_CHAR_BLANK,
    ['\v'] = FBS_CHAR_BLANK,
    ['0' ... '9'] = FBS_CHAR_DIGIT | FBS_CHAR_HEX,
    ['A' ... 'F'] = FBS_CHAR_LETTER | FBS_CHAR_HEX,
    ['G' ... 'Z'] = FBS_CHAR_LETTER,
    ['a' ... 'f'] = FBS_CHAR_LETTER | FBS_CHAR_HEX,
    ['g' ... 'z'] = FBS_CHAR_LETTER,
    ['_'] = FBS_CHAR_LETTER,
};
