#include "api/read/text/number.h"

#include <endian.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "api/read/text/unicode.h"

typedef unsigned __int128 Wide;

enum {
    WORD_DIGITS = 19,      /* as many as always fit in 64 bits */
    WORD_FIVES = 27,       /* the largest power of 5 that does */
    EXACT_TENS = 22,       /* the largest power of 10 that a double holds exactly */
    SPARE_BITS = 0x1FF,    /* of a 63- or 64-bit number, below the one that decides its rounding */
    DECIDING_DIGITS = 780, /* past these, a digit matters only in being zero or not */
};

/* Well short of 53 bits, so that numbers of 16 and 17 digits all take the same branch. */
static const uint64_t FEW_DIGITS = 100000000000000;

/* A power of five, the first 64 bits of its reciprocal, and its leading zero bits. */
#define FIVE(power)                                                                                \
    {                                                                                              \
        power, (uint64_t)((((Wide)1 << (127 - __builtin_clzll(power))) - 1) / (power)),            \
            __builtin_clzll(power)                                                                 \
    }

static const struct {
    uint64_t power, reciprocal;
    int zeros;
} FIVES[WORD_FIVES + 1] = {
    FIVE(1),
    FIVE(5),
    FIVE(25),
    FIVE(125),
    FIVE(625),
    FIVE(3125),
    FIVE(15625),
    FIVE(78125),
    FIVE(390625),
    FIVE(1953125),
    FIVE(9765625),
    FIVE(48828125),
    FIVE(244140625),
    FIVE(1220703125),
    FIVE(6103515625),
    FIVE(30517578125),
    FIVE(152587890625),
    FIVE(762939453125),
    FIVE(3814697265625),
    FIVE(19073486328125),
    FIVE(95367431640625),
    FIVE(476837158203125),
    FIVE(2384185791015625),
    FIVE(11920928955078125),
    FIVE(59604644775390625),
    FIVE(298023223876953125),
    FIVE(1490116119384765625),
    FIVE(7450580596923828125),
};

/* A branch on the sign would be guessed wrong half the time. */
static const double SIGNS[] = {1, -1};

static double power_of_two(int exponent) {
    uint64_t bits = (uint64_t)(exponent + DBL_MAX_EXP - 1) << (DBL_MANT_DIG - 1);
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* A quotient of 62 or 63 bits, whose last bit records a remainder, rounds like the true one. */
__attribute__((noinline)) static double divide_exactly(uint64_t digits, int decimals) {
    uint64_t fives = FIVES[decimals].power;
    int shift = 62 + __builtin_clzll(digits) - FIVES[decimals].zeros;
    Wide numerator = (Wide)digits << shift;
    uint64_t quotient = (uint64_t)(numerator / fives);
    quotient |= (uint64_t)numerator != quotient * fives;
    return (double)(int64_t)quotient * power_of_two(-decimals - shift);
}

/* digits / 10^decimals, rounded once. 10^n is 5^n * 2^n, and only the fives need arithmetic. */
__attribute__((always_inline)) static inline double scale_down(uint64_t digits, int decimals) {
    /* Both operands are exact doubles, so their quotient is rounded right (Clinger, 1990). */
    if (digits < FEW_DIGITS && decimals <= EXACT_TENS)
        return (double)(int64_t)digits / (double)(int64_t)FIVES[decimals].power *
               power_of_two(-decimals);
    /* The product falls short of the quotient by less than 2, so it rounds alike unless its spare
     * bits are about to carry (after Eisel and Lemire, 2021). */
    int zeros = __builtin_clzll(digits);
    uint64_t product = (uint64_t)((Wide)(digits << zeros) * FIVES[decimals].reciprocal >> 64);
    if (((product + 2) & SPARE_BITS) <= 2)
        return divide_exactly(digits, decimals);
    return (double)(int64_t)(product >> 1 | 1) *
           power_of_two(FIVES[decimals].zeros - zeros - decimals - 62);
}

/* digits * 10^exponent, rounded once. */
static inline double scale_exactly(uint64_t digits, int exponent) {
    if (exponent < 0)
        return scale_down(digits, -exponent);
    return (double)((Wide)digits * FIVES[exponent].power) * power_of_two(exponent);
}

/* The rare case. The mark is left out of what strtod sees, since its mark is the locale's. */
static double scale_with_strtod(Bytes digits, int64_t exponent) {
    char text[DECIDING_DIGITS + 32] = "0";
    size_t used = 1;
    bool more = false;
    for (size_t i = 0; i < digits.size; i++) {
        char digit = digits.data[i];
        if (!is_digit(digit) || (used == 1 && digit == '0'))
            continue;
        if (used < DECIDING_DIGITS) {
            text[used++] = digit;
        } else {
            more |= digit != '0';
            exponent++;
        }
    }
    snprintf(text + used, sizeof text - used, "%de%lld", more, (long long)exponent - 1);
    return strtod(text, NULL);
}

static inline const char *read_digits(const char *at, const char *end, uint64_t *digits) {
    for (; at < end && is_digit(*at); at++)
        *digits = *digits * 10 + (uint64_t)(*at - '0');
    return at;
}

/* Eight characters, less '0' each and the first in the lowest byte. */
static inline uint64_t load_word(const char *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return le64toh(word) ^ 0x3030303030303030U;
}

static inline uint64_t other_than_digits(uint64_t word) {
    return (word | (word + 0x7676767676767676U)) & 0x8080808080808080U;
}

/* The first 1 to 8 digits of a word, by three multiplications (Lemire, 2021). */
static inline uint64_t value_of_word(uint64_t word, unsigned count) {
    word <<= 64 - 8 * count;
    word = (word * (1 + (10 << 8)) >> 8) & 0x00FF00FF00FF00FFU;
    word = (word * (1 + (100 << 16)) >> 16) & 0x0000FFFF0000FFFFU;
    return word * (1 + (UINT64_C(10000) << 32)) >> 32;
}

static inline uint64_t append_digits(uint64_t digits, const char *at, unsigned count) {
    return digits * (FIVES[count].power << count) + value_of_word(load_word(at), count);
}

static inline const char *read_fraction(const char *at, const char *end, uint64_t *digits) {
    for (; end - at >= 8 && !other_than_digits(load_word(at)); at += 8)
        *digits = append_digits(*digits, at, 8);
    return read_digits(at, end, digits);
}

/* From the letter e to past its digits, or NULL if it has none. */
static const char *add_exponent(const char *at, const char *end, int64_t *exponent) {
    if (++at == end)
        return NULL;
    bool negative = *at == '-';
    at += negative || *at == '+';
    const char *first = at;
    int64_t size = 0;
    for (; at < end && is_digit(*at); at++)
        if (size < INT64_MAX / 100)
            size = size * 10 + (*at - '0');
    *exponent += negative ? -size : size;
    return at > first ? at : NULL;
}

/* At least as many as there are from the first that is not zero. */
static size_t significant_digits(Bytes written) {
    while (written.size && (written.data[0] == '0' || !is_digit(written.data[0])))
        written = bytes_after(written, 1);
    return written.size -
           (written.size > WORD_DIGITS && (bytes_hold(written, '.') || bytes_hold(written, ',')));
}

__attribute__((noinline)) static const char *scan_any(const char *at, const char *end, char decimal,
                                                      double *value) {
    if (at == end)
        return NULL;
    double sign = SIGNS[*at == '-'];
    const char *first = at + ((*at == '-') | (*at == '+'));
    uint64_t digits = 0; /* wraps around where there are too many */
    at = read_digits(first, end, &digits);
    int64_t count = at - first, exponent = 0;
    if (at < end && *at == decimal) {
        const char *fraction = at + 1;
        at = read_fraction(fraction, end, &digits);
        exponent = fraction - at;
        count -= exponent;
    }
    Bytes written = bytes_between(first, at);
    if (count == 0 || (at < end && (*at | 0x20) == 'e' && !(at = add_exponent(at, end, &exponent))))
        return NULL;
    bool fits = count <= WORD_DIGITS || significant_digits(written) <= WORD_DIGITS;
    if (fits && exponent == 0)
        *value = sign * (double)digits;
    else if (fits && digits > 0 && exponent >= -WORD_FIVES && exponent <= WORD_FIVES)
        *value = sign * scale_exactly(digits, (int)exponent);
    else
        *value = sign * (fits && digits == 0 ? 0 : scale_with_strtod(written, exponent));
    return at;
}

/* A bit for each of eight characters, set unless it is a digit. */
static inline unsigned find_others(const char *at) {
    return other_than_digits(load_word(at)) * 0x0002040810204081U >> 56;
}

/* The usual number has a mark and no exponent. One look finds both the mark and the end, so the
 * processor can start on the next number while it works out this one, and has no length to guess.
 */
const char *number_scan(const char *at, const char *end, char decimal, double *value) {
    enum { LOOK = 24 };
    if (end - at < LOOK + 8)
        return scan_any(at, end, decimal, value);
    unsigned negative = *at == '-';
    unsigned others =
        (find_others(at) | find_others(at + 8) << 8 | find_others(at + 16) << 16 | 3U << LOOK) &
        ~negative;
    unsigned mark = (unsigned)__builtin_ctz(others),
             stop = (unsigned)__builtin_ctz(others & (others - 1));
    unsigned whole = mark - negative, decimals = stop - mark - 1;
    if (at[mark] != decimal || whole == 0 || whole > 8 || decimals == 0 ||
        whole + decimals > WORD_DIGITS || (at[stop] | 0x20) == 'e')
        return scan_any(at, end, decimal, value);
    uint64_t digits = value_of_word(load_word(at + negative), whole);
    const char *fraction = at + mark + 1;
    unsigned left = decimals;
    for (; left > 8; left -= 8, fraction += 8)
        digits = append_digits(digits, fraction, 8);
    *value = SIGNS[negative] * scale_down(append_digits(digits, fraction, left), (int)decimals);
    return at + stop;
}

/* digits / 10^decimals, without zeros at the end of its fraction. */
static Spelling spell_fixed(bool negative, uint64_t digits, int decimals) {
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    Spelling spelling = {"-"};
    char text[sizeof spelling.text], *at = text + sizeof text;
    do {
        *--at = (char)('0' + digits % 10);
        if (--decimals == 0)
            *--at = '.';
    } while ((digits /= 10) || decimals >= 0);
    memcpy(spelling.text + negative, at, (size_t)(text + sizeof text - at));
    return spelling;
}

static bool reads_back(double read, double value, bool single) {
    return (single ? (float)read : read) == value;
}

/* Many times faster than printf, for the sizes that need no exponent. */
static bool spell_moderate(double value, bool single, Spelling *spelling) {
    double size = fabs(value);
    if (!(size >= 1e-4 && size < 1e6))
        return false;
    int magnitude = (int)floor(log10(size)) + 1;
    for (int count = single ? FLT_DIG : DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        int decimals = count - magnitude;
        if (decimals < 0)
            continue;
        uint64_t digits =
            (uint64_t)((long double)size * power_of_two(decimals) * FIVES[decimals].power + 0.5L);
        if (reads_back(scale_exactly(digits, -decimals), size, single)) {
            *spelling = spell_fixed(value < 0, digits, decimals);
            return true;
        }
    }
    return false;
}

Spelling number_spell(double value, bool single) {
    if (fabs(value) <= 0x1p53 && value == (double)(int64_t)value)
        return spell_fixed(value < 0, (uint64_t)fabs(value), 0);
    Spelling spelling;
    if (spell_moderate(value, single, &spelling))
        return spelling;
    for (int count = single ? FLT_DIG : DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        snprintf(spelling.text, sizeof spelling.text, "%.*g", count, value);
        double read;
        if (!number_read(bytes_of(spelling.text), '.', &read) || reads_back(read, value, single))
            break;
    }
    return spelling;
}

double number_from_half(uint16_t bits) {
    int exponent = bits >> 10 & 0x1F;
    double fraction = (double)(bits & 0x3FF);
    double size = exponent == 0x1F ? (fraction ? NAN : INFINITY)
                  : exponent       ? ldexp(fraction + 0x400, exponent - 25)
                                   : ldexp(fraction, -24);
    return bits >> 15 ? -size : size;
}
