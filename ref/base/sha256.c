/* SHA-256 (FIPS 180-4), so that a reader can check a report's inputs with sha256sum. */
#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>

#include "masref/files.h"

enum {
    BLOCK = 64,
    LENGTH_BYTES = 8
};

static uint32_t rotate(uint32_t word, unsigned bits)
{
    return (word >> bits) | (word << (32U - bits));
}

/* Section 6.2.2, with its names. */
static void add_block(uint32_t hash[8], const unsigned char *block)
{
    static const uint32_t k[BLOCK] = {
        0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4,
        0xab1c5ed5, 0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe,
        0x9bdc06a7, 0xc19bf174, 0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f,
        0x4a7484aa, 0x5cb0a9dc, 0x76f988da, 0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7,
        0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967, 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc,
        0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85, 0xa2bfe8a1, 0xa81a664b,
        0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070, 0x19a4c116,
        0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
        0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7,
        0xc67178f2};
    uint32_t w[BLOCK];
    for (size_t t = 0; t < 16; t++, block += 4) {
        w[t] = (uint32_t)block[0] << 24U | (uint32_t)block[1] << 16U | (uint32_t)block[2] << 8U |
               block[3];
    }
    for (size_t t = 16; t < BLOCK; t++) {
        w[t] = (rotate(w[t - 2], 17) ^ rotate(w[t - 2], 19) ^ (w[t - 2] >> 10U)) + w[t - 7] +
               (rotate(w[t - 15], 7) ^ rotate(w[t - 15], 18) ^ (w[t - 15] >> 3U)) + w[t - 16];
    }
    uint32_t a = hash[0], b = hash[1], c = hash[2], d = hash[3];
    uint32_t e = hash[4], f = hash[5], g = hash[6], h = hash[7];
    for (size_t t = 0; t < BLOCK; t++) {
        uint32_t t1 =
            h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g)) + k[t] + w[t];
        uint32_t t2 =
            (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
        h = g, g = f, f = e, e = d + t1;
        d = c, c = b, b = a, a = t1 + t2;
    }
    const uint32_t sums[8] = {a, b, c, d, e, f, g, h};
    for (size_t i = 0; i < 8; i++) {
        hash[i] += sums[i];
    }
}

static bool digest_stream(FILE *stream, char digest[MAS_SHA256_SIZE])
{
    uint32_t hash[8] = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                        0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19};
    unsigned char block[2 * BLOCK];
    uint64_t bytes = 0;
    size_t got = 0;
    while ((got = fread(block, 1, BLOCK, stream)) == BLOCK) {
        add_block(hash, block);
        bytes += BLOCK;
    }
    /* Section 5.1.1: a one, zeros, and the length in bits. */
    memset(&block[got], 0, sizeof block - got);
    block[got] = 0x80;
    size_t end = got < BLOCK - LENGTH_BYTES ? BLOCK : 2 * BLOCK;
    for (size_t i = 0; i < LENGTH_BYTES; i++) {
        block[end - 1 - i] = (unsigned char)((8 * (bytes + got)) >> (8 * i));
    }
    for (size_t at = 0; at < end; at += BLOCK) {
        add_block(hash, &block[at]);
    }
    for (size_t i = 0; i < 8; i++) {
        snprintf(&digest[8 * i], MAS_SHA256_SIZE - 8 * i, "%08" PRIx32, hash[i]);
    }
    return !ferror(stream);
}

mas_status mas_file_sha256(const char *path, char digest[MAS_SHA256_SIZE])
{
    /* A pipe has been read to its end already, and opening it again could wait for ever. */
    struct stat about;
    bool regular = strcmp(path, "-") != 0 && stat(path, &about) == 0 && S_ISREG(about.st_mode);
    FILE *stream = regular ? fopen(path, "rb") : NULL;
    if (stream == NULL) {
        return regular && errno == ENOMEM ? MAS_NO_MEMORY : MAS_BAD_INPUT;
    }
    bool whole = digest_stream(stream, digest);
    fclose(stream);
    return whole ? MAS_OK : MAS_BAD_INPUT;
}
