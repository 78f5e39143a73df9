#include "api/read/frame/values.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

const Bytes BOOLEAN_TEXTS[2] = {{"false", 5}, {"true", 4}};

enum { EXACT_POWERS = 23, DAY_SECONDS = 86400 };

static const double POWERS[EXACT_POWERS] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                            1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                            1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static inline double load_float(const char *at, size_t size) {
    if (size == sizeof(uint16_t))
        return number_from_half((uint16_t)load_unsigned(at, size));
    float single;
    double value;
    memcpy(size == sizeof single ? (void *)&single : &value, at, size);
    return size == sizeof single ? single : value;
}

/* Whether a decimal's integer fits in `words` words of 64 bits. */
static bool fits_words(const char *at, size_t size, size_t words) {
    for (size_t byte = 8 * words; byte < size; byte += 8)
        if (load_signed(at + byte, 8) != load_signed(at + 8 * (words - 1), 8) >> 63)
            return false;
    return true;
}

static double load_huge_decimal(const char *at, ValueType type) {
    long double value = (long double)load_signed(at + type.size - 8, 8);
    for (size_t word = type.size / 8 - 1; word-- > 0;)
        value = value * 0x1p64L + (long double)load_unsigned(at + 8 * word, 8);
    return (double)(value / powl(10, type.scale));
}

/* The nearest double, as the decimal's text would give. */
static double load_decimal(const char *at, ValueType type) {
    static const uint64_t HALF = 10000000000000000000U;
    if (!fits_words(at, type.size, 2))
        return load_huge_decimal(at, type);
    __extension__ __int128 whole = 0;
    if (type.size < sizeof whole)
        whole = load_signed(at, type.size);
    else
        memcpy(&whole, at, sizeof whole);
    __extension__ unsigned __int128 size =
        whole < 0 ? -(unsigned __int128)whole : (unsigned __int128)whole;
    if (size >> 53 == 0 && type.scale >= 0 && type.scale < EXACT_POWERS)
        return (double)(int64_t)whole / POWERS[type.scale];
    char text[64];
    snprintf(text, sizeof text, "%s%" PRIu64 "%019" PRIu64 "e%d", whole < 0 ? "-" : "",
             (uint64_t)(size / HALF), (uint64_t)(size % HALF), -type.scale);
    double value;
    return number_read(bytes_of(text), '.', &value) ? value : NAN;
}

static inline double load_number(const char *at, ValueType type) {
    switch (type.kind) {
    case TYPE_SIGNED:
        return (double)load_signed(at, type.size);
    case TYPE_UNSIGNED:
        return (double)load_unsigned(at, type.size);
    case TYPE_FLOAT:
        return load_float(at, type.size);
    default:
        return load_decimal(at, type);
    }
}

/* Inlined once for each usual type, which turns the copies into single loads. */
__attribute__((always_inline)) static inline void convert(const Items *items, ValueType type,
                                                          size_t first, size_t count,
                                                          double *numbers, size_t stride) {
    const char *values = items->values;
    const uint32_t *codes = items->codes;
    for (size_t i = 0; i < count; i++) {
        uint32_t code = item_code(codes, first + i);
        numbers[i * stride] = code == NO_VALUE ? NAN : load_number(values + code * type.size, type);
    }
}

void items_to_numbers(const Items *items, size_t first, size_t count, double *numbers,
                      size_t stride) {
    ValueType type = items->type;
    if (type.kind == TYPE_FLOAT && type.size == 8)
        convert(items, (ValueType){TYPE_FLOAT, 8, 0}, first, count, numbers, stride);
    else if (type.kind == TYPE_FLOAT && type.size == 4)
        convert(items, (ValueType){TYPE_FLOAT, 4, 0}, first, count, numbers, stride);
    else if (type.kind == TYPE_SIGNED && type.size == 8)
        convert(items, (ValueType){TYPE_SIGNED, 8, 0}, first, count, numbers, stride);
    else if (type.kind == TYPE_SIGNED && type.size == 4)
        convert(items, (ValueType){TYPE_SIGNED, 4, 0}, first, count, numbers, stride);
    else if (type_is_number(type))
        convert(items, type, first, count, numbers, stride);
    else
        for (size_t i = 0; i < count; i++)
            numbers[i * stride] = NAN;
}

/* Writes at least `digits` digits and then `after`, and is the place of what follows. */
static char *spell_digits(char *at, uint64_t number, int digits, char after) {
    int count = 1;
    for (uint64_t rest = number; (rest /= 10) > 0;)
        count++;
    count = count > digits ? count : digits;
    for (int i = count; i-- > 0; number /= 10)
        at[i] = (char)('0' + number % 10);
    at[count] = after;
    return at + count + (after != 0);
}

/* Identifiers keep all their digits, also past those of a double. */
static void spell_number(const char *at, ValueType type, Spelling *spelling) {
    if (type.kind == TYPE_FLOAT || type.scale != 0 || !fits_words(at, type.size, 1)) {
        *spelling = number_spell(load_number(at, type), type.kind == TYPE_FLOAT && type.size < 8);
        return;
    }
    size_t size = type.size < 8 ? type.size : 8;
    bool negative = type.kind != TYPE_UNSIGNED && load_signed(at, size) < 0;
    spelling->text[0] = '-';
    spell_digits(spelling->text + negative,
                 negative ? -(uint64_t)load_signed(at, size) : load_unsigned(at, size), 1, 0);
}

typedef struct {
    int64_t year, month, day;
} Date;

/* The C library's gmtime takes a lock, which would keep the reading threads in line. Years start
 * in March here, so that a leap day ends one, and the calendar repeats after 400 of them. */
static Date date_of(int64_t days_since_1970) {
    enum { ERA_DAYS = 146097, CENTURY_DAYS = 36524, LEAP_CYCLE_DAYS = 1461, DAY_OF_1970 = 719468 };
    int64_t days = days_since_1970 + DAY_OF_1970;
    int64_t centuries = (4 * days + 3) / ERA_DAYS;
    days -= centuries * CENTURY_DAYS + centuries / 4;
    int64_t years = (4 * days + 3) / LEAP_CYCLE_DAYS;
    days -= years * LEAP_CYCLE_DAYS / 4;
    int64_t months = (5 * days + 2) / 153;
    return (Date){100 * centuries + years + (months >= 10), (months + 2) % 12 + 1,
                  days - (153 * months + 2) / 5 + 1};
}

static int64_t divide_down(int64_t number, int64_t by) {
    return number / by - (number % by < 0);
}

/* False for a time outside the years 1 to 9999, such as PostgreSQL's "infinity". */
static bool spell_time(const char *value, ValueType type, Spelling *spelling) {
    enum { FIRST_DAY = -719162, LAST_DAY = 2932896 };
    int64_t ticks = load_signed(value, type.size), unit = (int64_t)POWERS[type.scale];
    int64_t seconds = type.kind == TYPE_DAYS ? ticks * DAY_SECONDS : divide_down(ticks, unit);
    int64_t days = divide_down(seconds, DAY_SECONDS), fraction = (ticks % unit + unit) % unit;
    if (days < FIRST_DAY || days > LAST_DAY)
        return false;
    char *at = spelling->text;
    if (type.kind != TYPE_CLOCK) {
        Date date = date_of(days);
        at = spell_digits(at, date.year, 4, '-');
        at = spell_digits(at, date.month, 2, '-');
        at = spell_digits(at, date.day, 2, type.kind == TYPE_DAYS ? 0 : ' ');
    }
    if (type.kind != TYPE_DAYS) {
        seconds -= days * DAY_SECONDS;
        at = spell_digits(at, seconds / 3600, 2, ':');
        at = spell_digits(at, seconds / 60 % 60, 2, ':');
        at = spell_digits(at, seconds % 60, 2, fraction ? '.' : 0);
    }
    if (fraction)
        spell_digits(at, fraction, type.scale, 0);
    return true;
}

static void spell_uuid(const char *value, Spelling *spelling) {
    static const char DIGITS[] = "0123456789abcdef";
    char *at = spelling->text;
    for (size_t i = 0; i < 16; i++) {
        if (i >= 4 && i <= 10 && i % 2 == 0)
            *at++ = '-';
        *at++ = DIGITS[(unsigned char)value[i] >> 4];
        *at++ = DIGITS[value[i] & 0xF];
    }
    *at = 0;
}

Cell item_cell(const Items *items, size_t item, Spelling *spelling) {
    ValueType type = items->type;
    uint32_t code = type.kind <= TYPE_UNREAD ? NO_VALUE : item_code(items->codes, item);
    if (code == NO_VALUE)
        return EMPTY_CELL;
    if (type.kind == TYPE_TEXT)
        return (Cell){((const Bytes *)items->values)[code], CELL_PLAIN};
    const char *at = (const char *)items->values + code * type.size;
    if (type.kind == TYPE_FLOAT && isnan(load_float(at, type.size)))
        return EMPTY_CELL;
    if (type_is_number(type))
        spell_number(at, type, spelling);
    else if (type.kind == TYPE_UUID)
        spell_uuid(at, spelling);
    else if (!spell_time(at, type, spelling))
        return EMPTY_CELL;
    return (Cell){bytes_of(spelling->text), type_is_number(type) ? CELL_NUMBER : CELL_PLAIN};
}
