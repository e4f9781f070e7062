/* Words, which are borrowed ranges of a scene's text. Nothing here depends on the locale. */
#ifndef FBS_SCENE_WORD_H
#define FBS_SCENE_WORD_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

struct fbs_word {
    const char *text;
    size_t length;
};

/* The arguments for "%.*s", cut short enough to leave room for the rest of a message. */
#define FBS_WORD(word) ((word).length < 64 ? (int)(word).length : 64), (word).text

enum { FBS_CHAR_BLANK = 1, FBS_CHAR_DIGIT = 2, FBS_CHAR_LETTER = 4, FBS_CHAR_HEX = 8 };

/* Indexed by byte. The compiler classifies most bytes of a scene, so it must take one load. */
extern const unsigned char fbs_char_classes[256];

/* `_` counts as one. */
static inline bool fbs_is_letter(char c)
{
    return fbs_char_classes[(unsigned char)c] & FBS_CHAR_LETTER;
}

static inline bool fbs_is_blank(char c)
{
    return fbs_char_classes[(unsigned char)c] & FBS_CHAR_BLANK;
}

static inline bool fbs_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool fbs_is_line_end(char c)
{
    return c == '\n' || c == '\0';
}

/* Whether a byte of UTF-8 goes on with a character, rather than starting one. */
static inline bool fbs_is_continuation(char c)
{
    return (c & 0xc0) == 0x80;
}

static inline char fbs_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c | 0x20 : c);
}

/* The letters and digits at `text`, which may be none. */
static inline struct fbs_word fbs_word_at(const char *text)
{
    size_t length = 0;

    while (fbs_char_classes[(unsigned char)text[length]] & (FBS_CHAR_LETTER | FBS_CHAR_DIGIT))
        length++;
    return (struct fbs_word){text, length};
}

static inline struct fbs_word fbs_word_of(const char *string)
{
    return (struct fbs_word){string, strlen(string)};
}

static inline bool fbs_words_equal(struct fbs_word a, struct fbs_word b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

/* As strcmp(), ignoring the word's case. `keyword` is in lower case. */
static inline int fbs_word_compare(struct fbs_word word, const char *keyword)
{
    for (size_t i = 0; i < word.length; i++)
        if (word.text[i] != keyword[i] && fbs_lower(word.text[i]) != keyword[i])
            return fbs_lower(word.text[i]) - keyword[i];
    return -keyword[word.length];
}

static inline bool fbs_word_is(struct fbs_word word, const char *keyword)
{
    return fbs_word_compare(word, keyword) == 0;
}

#endif
