/* Dates and times as people and programs write them. One without a zone is taken to be in UTC. */
#include "api/read/columns/reading.h"

#include <time.h>

enum { HOUR = 3600, MINUTE = 60, MONTHS = 12, NO_FIELD = -1 };
enum { CENTURY_TURN = 69 }; /* a year of two digits below this is in the 2000s, as in POSIX */

typedef struct {
    int value, digits; /* a month's name has no digits */
} Field;

static bool take(Bytes *text, const char *marks) {
    bool found = text->size > 0 && bytes_hold(bytes_of(marks), text->data[0]);
    *text = bytes_after(*text, found);
    return found;
}

static Field take_number(Bytes *text, int most_digits) {
    Field field = {0};
    for (; text->size > 0 && is_digit(text->data[0]) && field.digits < most_digits;
         field.digits++) {
        field.value = 10 * field.value + text->data[0] - '0';
        *text = bytes_after(*text, 1);
    }
    return field.digits ? field : (Field){NO_FIELD, 0};
}

static Bytes take_word(Bytes *text) {
    size_t size = 0;
    while (size < text->size && is_letter(text->data[size]))
        size++;
    Bytes word = bytes_first(*text, size);
    *text = bytes_after(*text, size);
    return word;
}

static bool starts_with_clock(Bytes text) {
    return take_number(&text, 2).digits > 0 && take(&text, ":");
}

static int month_named(Bytes word) {
    static const char NAMES[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    for (size_t month = 0; month < MONTHS && word.size >= 3; month++)
        if (strncasecmp(NAMES + 3 * month, word.data, 3) == 0)
            return (int)month + 1;
    return NO_FIELD;
}

/* Up to three numbers or names of months. Weekdays and endings such as "st" are passed over. */
static size_t take_fields(Bytes *text, Field fields[3]) {
    size_t count = 0;
    while (count < 3 && text->size > 0 && !starts_with_clock(*text)) {
        if (take(text, "-/., "))
            continue;
        Bytes word = take_word(text);
        Field field = word.size ? (Field){month_named(word), 0} : take_number(text, 4);
        if (field.value != NO_FIELD)
            fields[count++] = field;
        else if (!text_among(word, "st|nd|rd|th|of|t") &&
                 !text_among(bytes_first(word, 3), "mon|tue|wed|thu|fri|sat|sun"))
            return 0;
    }
    return count;
}

static bool is_year(Field field) {
    return field.digits == 4;
}

static bool to_seconds(Field year, int month, int day, double *seconds) {
    int full = is_year(year) ? year.value : year.value + (year.value < CENTURY_TURN ? 2000 : 1900);
    struct tm date = {.tm_year = full - 1900, .tm_mon = month - 1, .tm_mday = day};
    *seconds = (double)timegm(&date);
    return year.digits >= 2 && date.tm_mon == month - 1 && date.tm_mday == day;
}

static bool take_date(Bytes *text, bool day_first, double *seconds) {
    Field f[3];
    size_t count = take_fields(text, f);
    if (count == 2)
        return is_year(f[0])
                   ? to_seconds(f[0], f[1].value, 1, seconds)
                   : f[0].digits * !is_year(f[1]) == 0 && to_seconds(f[1], f[0].value, 1, seconds);
    if (count < 2)
        return false;
    if (is_year(f[0]))
        return to_seconds(f[0], f[1].value, f[2].value, seconds);
    bool swapped = f[1].digits == 0 || (day_first && f[0].digits > 0);
    return to_seconds(f[2], f[swapped].value, f[!swapped].value, seconds);
}

static double take_fraction(Bytes *text) {
    double fraction = 0, unit = 1;
    for (Field digit; (digit = take_number(text, 1)).digits > 0;) {
        unit /= 10;
        fraction += unit * digit.value;
    }
    return fraction;
}

static bool take_zone(Bytes *text, double *seconds) {
    while (take(text, " ")) {
    }
    Bytes word = take_word(text);
    int sign = take(text, "+") ? 1 : take(text, "-") ? -1 : 0;
    if (sign == 0)
        return text_among(word, "|z|utc|gmt");
    Field hours = take_number(text, 2);
    take(text, ":");
    Field minutes = take_number(text, 2);
    *seconds -= sign * (hours.value * HOUR + (minutes.digits ? minutes.value * MINUTE : 0));
    return hours.digits > 0 && text_among(word, "|utc|gmt");
}

static bool take_clock(Bytes *text, double *seconds) {
    int hour = take_number(text, 2).value;
    int minute = take(text, ":") ? take_number(text, 2).value : NO_FIELD;
    int second = take(text, ":") ? take_number(text, 2).value : 0;
    double fraction = take(text, ".,") ? take_fraction(text) : 0;
    Bytes rest = text_trim(*text), half = take_word(&rest);
    if (text_among(half, "am|pm")) {
        hour = hour % 12 + (text_among(half, "pm") ? 12 : 0);
        *text = rest;
    }
    *seconds += hour * HOUR + minute * MINUTE + second + fraction;
    return hour >= 0 && hour <= 24 && minute >= 0 && minute < MINUTE && second >= 0 &&
           second <= MINUTE && take_zone(text, seconds);
}

bool time_read(Bytes text, bool day_first, double *seconds) {
    *seconds = 0;
    if (!starts_with_clock(text) && !take_date(&text, day_first, seconds))
        return false;
    while (take(&text, "Tt, ")) {
    }
    return text.size == 0 || (take_clock(&text, seconds) && text.size == 0);
}

typedef struct {
    const Reading *reading;
    size_t column;
    bool settled, day_first, doubtful;
    CellPlace doubt;
    Buffer scratch;
} Poll;

/* The first cell that can be read in one order alone settles it. */
static bool poll_row(void *context, const Row *row) {
    Poll *poll = context;
    const Source *source = &poll->reading->source;
    Spelling spelling;
    Bytes text =
        text_trim(cell_text(row_cell(source, row, poll->column, &spelling), &poll->scratch));
    double one, other;
    bool day_first = time_read(text, true, &one), month_first = time_read(text, false, &other);
    if (day_first != month_first) {
        poll->settled = true;
        poll->day_first = day_first;
    } else if (day_first && one != other && !poll->doubtful) {
        poll->doubtful = true;
        poll->doubt = place_in_row(source, row, poll->column);
        poll->day_first = !bytes_hold(text, '/');
    }
    return !poll->settled && !(day_first && text.size > 4 && text.data[4] == '-');
}

bool settle_date_order(Reading *reading, size_t column) {
    Poll poll = {.reading = reading, .column = column};
    bool ok = source_visit(&reading->source, 0, source_part_count(&reading->source), poll_row,
                           &poll, reading->error);
    buffer_free(&poll.scratch);
    reading->columns[column].day_first = poll.day_first;
    if (ok && poll.doubtful && !poll.settled)
        warnings_add(&reading->task->warnings, "date_order_guessed",
                     "The date \"%s\" (%s, column \"%s\") was read with the %s first. If that is "
                     "wrong, write the dates as in 2024-01-31.",
                     poll.doubt.text.text, poll.doubt.where, column_excerpt(reading, column).text,
                     poll.day_first ? "day" : "month");
    return ok;
}
