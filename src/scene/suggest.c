#include "scene/suggest.h"

#include <string.h>

#include "base/math.h"
#include "base/memory.h"

#define LONGEST_WORD 32

/* Insertions, deletions, changes and swaps of neighbours, ignoring case. */
static size_t edit_distance(struct fbs_word a, struct fbs_word b)
{
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1];

    for (size_t i = 0; i <= a.length; i++) {
        for (size_t j = 0; j <= b.length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (int)(i + j);
                continue;
            }

            char x = fbs_lower(a.text[i - 1]), y = fbs_lower(b.text[j - 1]);
            int best = fbs_min(cost[i - 1][j], cost[i][j - 1]) + 1;

            best = fbs_min(best, cost[i - 1][j - 1] + (x != y));
            if (i > 1 && j > 1 && x == fbs_lower(b.text[j - 2]) && y == fbs_lower(a.text[i - 2]))
                best = fbs_min(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return (size_t)cost[a.length][b.length];
}

/* As `stroke-width` holds `width`, and `rectangle` holds `rect`. */
static bool is_affix(struct fbs_word part, const char *at)
{
    return part.length >= 3 && memcmp(at, part.text, part.length) == 0;
}

void fbs_suggest_word(struct fbs_suggestion *suggestion, struct fbs_word candidate)
{
    struct fbs_word wrong = suggestion->wrong;

    if (wrong.length > LONGEST_WORD || candidate.length > LONGEST_WORD)
        return;

    size_t distance = edit_distance(wrong, candidate);

    if (distance > (wrong.length + 1) / 3) {
        if (candidate.length >= wrong.length)
            return;
        if (is_affix(candidate, wrong.text + wrong.length - candidate.length))
            distance = LONGEST_WORD;
        else if (is_affix(candidate, wrong.text))
            distance = LONGEST_WORD + 1;
        else
            return;
    }
    if (suggestion->best.length == 0 || distance < suggestion->distance) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

void fbs_suggest(struct fbs_suggestion *suggestion, const char *candidate)
{
    static const char synonyms[][2][10] = {
        {"alpha", "opacity"}, {"bold", "weight"}, {"color", "fill"},      {"colour", "fill"},
        {"for", "repeat"},    {"rx", "radius"},   {"thickness", "width"}, {"while", "repeat"}};
    struct fbs_word word = {candidate, strlen(candidate)};

    for (size_t i = 0; i < FBS_COUNT(synonyms); i++)
        if (fbs_word_is(suggestion->wrong, synonyms[i][0]) && fbs_word_is(word, synonyms[i][1]))
            *suggestion = (struct fbs_suggestion){suggestion->wrong, word, 0};
    fbs_suggest_word(suggestion, word);
}
