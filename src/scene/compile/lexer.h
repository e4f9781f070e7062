/* Reads blanks, comments, words and strings at the parser's `at`, and moves it past them. */
#ifndef FBS_SCENE_COMPILE_LEXER_H
#define FBS_SCENE_COMPILE_LEXER_H

#include "scene/compile/parser.h"

/* The rare half of fbs_skip_blanks(). */
void fbs_skip_continuation_or_comment(struct fbs_parser *parser);

/* Passes blanks, continued line ends and a comment. */
static inline void fbs_skip_blanks(struct fbs_parser *parser)
{
    const char *at = parser->at;

    while (fbs_is_blank(*at))
        at++;
    parser->at = at;
    if (*at == '\\' || (*at == '#' && (unsigned char)at[1] <= ' '))
        fbs_skip_continuation_or_comment(parser);
}

/* The same, and commas. */
static inline void fbs_skip_separators(struct fbs_parser *parser)
{
    for (;; parser->at++) {
        fbs_skip_blanks(parser);
        if (*parser->at != ',')
            return;
    }
}

/* Whether a statement's values and attributes end here. */
static inline bool fbs_at_end(const struct fbs_parser *parser)
{
    return fbs_is_line_end(*parser->at) || *parser->at == '{' || *parser->at == '}';
}

/* If `name=` is next, the name, and where its value is. Otherwise an empty word. */
struct fbs_word fbs_peek_attribute(const struct fbs_parser *parser, const char **value);

/* Passes the next word if it is `keyword`. */
bool fbs_accept_word(struct fbs_parser *parser, const char *keyword);

/* Reads the name that the statement declares. */
enum fbs_status fbs_read_new_name(struct fbs_parser *parser, struct fbs_word *name);

/* Reads one of `words`, which ends with NULL. `what` names them in the message. */
enum fbs_status fbs_read_choice(struct fbs_parser *parser, const char *what,
                                const char *const *words, int *choice);

/* Reads a quoted string into `parser->string`. */
enum fbs_status fbs_read_string(struct fbs_parser *parser, const char *what);

/* Where the byte at `offset` of what was read from the string at `quote` is written. */
const char *fbs_locate_in_string(const char *quote, size_t offset);

/* Fails with "expected `what`", and says what is there instead. */
__attribute__((cold)) void fbs_set_expected(struct fbs_parser *parser, const char *what);
#define fbs_expected(parser, what) (fbs_set_expected(parser, what), FBS_ERROR_SYNTAX)

/* Goes to the statement's end from its start. Returns how many more `{` than `}` it holds. */
int fbs_skip_statement(struct fbs_parser *parser);

/* Goes from just after a `{` to just after its `}`. False if the text ends first. */
bool fbs_skip_block(struct fbs_parser *parser);

#endif
