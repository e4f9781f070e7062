/* A 64-bit hash, for telling whether something has changed. It does not resist an adversary. */
#ifndef FBS_BASE_HASH_H
#define FBS_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline uint64_t fbs_hash_word(uint64_t hash, uint64_t word)
{
    /* Two rounds: doubles often differ in their top bits alone, which one multiply barely mixes. */
    word *= 0x9e3779b97f4a7c15;
    hash = (hash + 1 + (word ^ word >> 32)) * 0xd6e8feb86659fd93;
    return hash ^ hash >> 29;
}

static inline uint64_t fbs_hash_bytes(uint64_t hash, const void *data, size_t size)
{
    const char *bytes = data;
    uint64_t word, words[4];

    /* Four chains of multiplications overlap in the processor, where one would wait on itself. */
    if (size >= 4 * sizeof words) {
        uint64_t chains[4] = {hash, 1, 2, 3};

        for (; size >= sizeof words; size -= sizeof words, bytes += sizeof words) {
            memcpy(words, bytes, sizeof words);
#pragma GCC unroll 4
            for (int i = 0; i < 4; i++)
                chains[i] = fbs_hash_word(chains[i], words[i]);
        }
        for (int i = 0; i < 4; i++)
            hash = fbs_hash_word(hash, chains[i]);
    }
    for (; size >= sizeof word; size -= sizeof word, bytes += sizeof word) {
        memcpy(&word, bytes, sizeof word);
        hash = fbs_hash_word(hash, word);
    }
    for (word = size; size > 0; size--)
        word = word << 8 | (uint8_t)*bytes++;
    return fbs_hash_word(hash, word);
}

/* For a value that has no padding. */
#define FBS_HASH(hash, value) fbs_hash_bytes(hash, &(value), sizeof(value))

#endif
