#include "api/read/csv/header.h"

#include <math.h>

#include "api/read/text/number.h"
#include "api/read/text/unicode.h"
#include "core/base/memory.h"

enum { FIRST_YEAR = 1800, LAST_YEAR = 2200 };

typedef struct {
    const CsvSample *sample;
    size_t width;
    bool *numeric; /* a column holds mostly numbers, from its first number down */
    size_t numeric_count;
} Survey;

static void find_numeric_columns(Survey *survey) {
    for (size_t column = 0; column < survey->width; column++) {
        size_t numbers = 0, words = 0;
        for (size_t row = 0; row < survey->sample->row_count; row++) {
            Looks looks = sample_cell(survey->sample, row, column).looks;
            numbers += looks == LOOKS_NUMBER;
            words += numbers > 0 && looks >= LOOKS_DATE;
        }
        survey->numeric[column] = numbers > 0 && numbers >= words;
        survey->numeric_count += survey->numeric[column];
    }
}

/* The cells of a row, over numeric columns, that look at least like `least` and are no numbers. */
static size_t count_over_numbers(const Survey *survey, size_t row, size_t shift, Looks least) {
    size_t count = 0;
    for (size_t column = shift; column < survey->width; column++) {
        Looks looks = sample_cell(survey->sample, row, column - shift).looks;
        count += survey->numeric[column] && looks >= least && looks != LOOKS_NUMBER;
    }
    return count;
}

/* R leaves out the name above its row names, which are distinct words or whole numbers. */
static bool lacks_first_name(const CsvSample *sample, size_t row) {
    const SampleRow *names = &sample->rows[row];
    if (names->start.sheet || names->count + 1 != sample->width || row + 1 == sample->row_count)
        return false;
    for (size_t below = row + 1; below < sample->row_count; below++) {
        SampleCell cell = sample_cell(sample, below, 0);
        if (!sample_row_fits(sample, below) || !(cell.whole || cell.looks >= LOOKS_DATE))
            return false;
        for (size_t above = row + 1; above < below; above++)
            if (bytes_equal(sample_cell(sample, above, 0).cell.raw, cell.cell.raw))
                return false;
    }
    /* Unquoted whole numbers might as well be data under a header that lost its last name. */
    SampleCell first = sample_cell(sample, row + 1, 0);
    return !first.whole || first.cell.form == CELL_QUOTED || sample_counts_up(sample, row + 1);
}

static bool could_be_names(const Survey *survey, size_t row) {
    const CsvSample *sample = survey->sample;
    if (sample->rows[row].numbers > 0 || sample->rows[row].words == 0)
        return false;
    size_t shift = !sample_row_fits(sample, row);
    if (shift && !lacks_first_name(sample, row))
        return false;
    if (survey->numeric_count == 0)
        return 2 * sample->rows[row].filled > survey->width;
    return count_over_numbers(survey, row, shift, LOOKS_DATE) > 0 &&
           2 * count_over_numbers(survey, row, shift, LOOKS_MISSING) >= survey->numeric_count;
}

/* Names differ from their neighbours, where a row of group names repeats or leaves gaps. */
static size_t count_names(const CsvSample *sample, size_t row) {
    size_t count = 0;
    Bytes before = bytes_of("");
    for (size_t column = 0; column < sample->rows[row].kept; column++) {
        Bytes name = text_trim(sample_cell(sample, row, column).cell.raw);
        count += name.size > 0 && !bytes_equal(name, before);
        before = name;
    }
    return count;
}

static bool leads_with_number(const CsvSample *sample, size_t row) {
    size_t column = 0;
    while (column < sample->rows[row].kept && sample_cell(sample, row, column).looks == LOOKS_EMPTY)
        column++;
    return sample_cell(sample, row, column).looks == LOOKS_NUMBER;
}

/* Unlike a title, or a line such as "Rows,150". */
static bool is_surely_data(const CsvSample *sample, size_t row) {
    return sample->rows[row].numbers > 1 || leads_with_number(sample, row);
}

static bool could_be_data(const Survey *survey, size_t row) {
    const SampleRow *it = &survey->sample->rows[row];
    return it->numbers > 0 && sample_row_fits(survey->sample, row) &&
           2 * it->filled > survey->width;
}

/* The fullest row of words above the data, or NOT_FOUND. Rows that could be data are passed over
 * as export details only if an empty line closes them. */
static size_t find_names(const Survey *survey) {
    const CsvSample *sample = survey->sample;
    size_t best = NOT_FOUND, most_names = 0, passed = 0;
    for (size_t row = 0; row < sample->row_count && passed <= MOST_METADATA_ROWS; row++) {
        if (could_be_data(survey, row)) {
            if (is_surely_data(sample, row))
                break;
            passed++;
        } else if (could_be_names(survey, row)) {
            if (survey->numeric_count == 0)
                return row;
            bool opens_block = sample->rows[row].start.gap && row + 1 < sample->row_count &&
                               !sample->rows[row + 1].start.gap;
            size_t names = count_names(sample, row);
            if (opens_block ? names >= most_names : names > most_names && passed == 0) {
                best = row;
                most_names = names;
            }
        }
    }
    return best;
}

/* A lone word is more likely a stray than a unit, unless it is bracketed or all that the row has.
 */
static bool is_units(const Survey *survey, size_t row) {
    const CsvSample *sample = survey->sample;
    if (row + 1 >= sample->row_count || sample->rows[row].numbers > 0 ||
        !sample_row_fits(sample, row))
        return false;
    for (size_t column = 0; column < survey->width; column++) {
        Bytes text = text_trim(sample_cell(sample, row, column).cell.raw);
        if (survey->numeric[column] && (bytes_start(text, "(") || bytes_start(text, "[")))
            return true;
    }
    size_t units = count_over_numbers(survey, row, 0, LOOKS_WORD);
    return units > 1 || (units == 1 && sample->rows[row].words == 1 && survey->numeric_count > 1);
}

static bool is_title(const Survey *survey, size_t row) {
    const CsvSample *sample = survey->sample;
    const SampleRow *it = &sample->rows[row];
    if (row + 1 == sample->row_count || it->words == 0 || is_surely_data(sample, row))
        return false;
    if (it->filled == 1)
        return survey->width > 1;
    /* Several words right above the data are a header that does not fit, which is an error. */
    return !sample_row_fits(sample, row) &&
           (sample->rows[row + 1].start.gap || sample->rows[row + 1].numbers == 0);
}

typedef struct {
    size_t count, first, step; /* a count of 0 means that they are no series */
} Series;

/* The numbers of a row, if they are whole and rise in even steps. */
static Series find_series(const CsvSample *sample, size_t row) {
    Series series = {.step = 1};
    for (size_t column = 0; column < sample->rows[row].kept; column++) {
        SampleCell cell = sample_cell(sample, row, column);
        if (cell.looks != LOOKS_NUMBER)
            continue;
        if (series.count == 0)
            series.first = cell.value;
        else if (series.count == 1 && cell.value > series.first)
            series.step = cell.value - series.first;
        if (!cell.whole || cell.value != series.first + series.count++ * series.step)
            return (Series){0};
    }
    return series;
}

static bool is_years(Series series) {
    return series.count > 1 && series.first >= FIRST_YEAR &&
           series.first + (series.count - 1) * series.step <= LAST_YEAR;
}

/* Whether whole numbers of about that size stand below the years, which makes those data too. */
static bool has_years_below(const Survey *survey, size_t row) {
    for (size_t column = 0; column < survey->width; column++) {
        SampleCell below = sample_cell(survey->sample, row + 1, column);
        if (sample_cell(survey->sample, row, column).whole && below.whole &&
            below.value >= FIRST_YEAR / 2 && below.value <= 2 * (size_t)LAST_YEAR)
            return true;
    }
    return false;
}

/* The numbers below a row, in the columns where it has numbers, that are written with digits alone
 * and those that are not. */
static void count_below(const Survey *survey, size_t row, size_t *whole, size_t *others) {
    for (size_t column = 0; column < survey->width; column++) {
        if (sample_cell(survey->sample, row, column).looks != LOOKS_NUMBER)
            continue;
        for (size_t below = row + 1; below < survey->sample->row_count; below++) {
            SampleCell cell = sample_cell(survey->sample, below, column);
            *whole += cell.whole;
            *others += cell.looks == LOOKS_NUMBER && !cell.whole;
        }
    }
}

/* NaN for any cell but a number. */
static double number_at(const CsvSample *sample, size_t row, size_t column) {
    SampleCell cell = sample_cell(sample, row, column);
    Bytes text = text_trim(cell.cell.raw);
    double value;
    return cell.looks == LOOKS_NUMBER && (number_read_formatted(text, '.', &value) ||
                                          number_read_formatted(text, ',', &value))
               ? value
               : NAN;
}

/* How the numbers of a row follow one another. */
typedef enum { ORDER_NONE, ORDER_MONOTONE, ORDER_EVEN } Order;

static Order find_order(const CsvSample *sample, size_t row) {
    double before = NAN, step = NAN;
    bool even = true;
    for (size_t column = 0; column < sample->rows[row].kept; column++) {
        double value = number_at(sample, row, column), change = value - before;
        if (isnan(value))
            continue;
        if (change == 0 || change * step < 0)
            return ORDER_NONE;
        even &= !(fabs(change - step) > 1e-6 * fabs(step));
        before = value;
        step = change;
    }
    return isnan(step) ? ORDER_NONE : even ? ORDER_EVEN : ORDER_MONOTONE;
}

/* Whether most numbers of a row are unlike all that stand below them: out of their range, or whole
 * above fractions. */
static bool stands_apart(const Survey *survey, size_t row) {
    const CsvSample *sample = survey->sample;
    size_t apart = 0;
    for (size_t column = 0; column < survey->width; column++) {
        double value = number_at(sample, row, column);
        size_t less = 0, more = 0, whole = 0, count = 0;
        for (size_t below = row + 1; below < sample->row_count && !isnan(value); below++) {
            double other = number_at(sample, below, column);
            count += !isnan(other);
            less += other < value;
            more += other > value;
            whole += sample_cell(sample, below, column).whole;
        }
        apart += count > 0 && (less == count || more == count ||
                               (whole == 0 && sample_cell(sample, row, column).whole));
    }
    return 4 * apart > 3 * sample->rows[row].numbers;
}

static bool has_word_over_dates(const Survey *survey, size_t row) {
    const CsvSample *sample = survey->sample;
    for (size_t column = 0; column < survey->width; column++) {
        size_t below = row + 1;
        while (below < sample->row_count && sample_cell(sample, below, column).looks == LOOKS_DATE)
            below++;
        if (below == sample->row_count && sample_cell(sample, row, column).looks == LOOKS_WORD)
            return true;
    }
    return false;
}

/* Months, weeks, sizes or wavelengths as names are in an order that no row of data has. The fewer
 * they are, the more else must tell them from data. */
static bool is_axis(const Survey *survey, size_t row) {
    enum { FEWEST_ROWS_BELOW = 4, TELLING_NUMBERS = 5 };
    const CsvSample *sample = survey->sample;
    const SampleRow *it = &sample->rows[row];
    Order order = find_order(sample, row);
    if (order == ORDER_NONE || row + FEWEST_ROWS_BELOW >= sample->row_count)
        return false;
    if (has_word_over_dates(survey, row))
        return true;
    if (it->numbers == 2)
        return it->words > 0 && find_series(sample, row).first == 1 &&
               find_series(sample, row).step == 1 && stands_apart(survey, row);
    for (size_t below = row + 1; below < sample->row_count; below++)
        if (find_order(sample, below) >= order)
            return false;
    int signs = (order == ORDER_EVEN) + (it->words > 0) + (it->numbers >= TELLING_NUMBERS) +
                stands_apart(survey, row);
    return signs >= (order == ORDER_EVEN ? 2 : 3);
}

typedef enum { NAMES_NO, NAMES_LIKELY, NAMES_SURELY } Verdict;

/* A first row that holds numbers may yet be names: pandas' 0,1,2, years, months, or a mixture. */
static Verdict judge_first_row(const Survey *survey, size_t row) {
    const CsvSample *sample = survey->sample;
    const SampleRow *it = &sample->rows[row];
    size_t words = count_over_numbers(survey, row, 0, LOOKS_DATE);
    if (it->numbers == 0)
        return words > 0 || (it->words > 0 && survey->numeric_count == 0) ? NAMES_SURELY : NAMES_NO;
    if (row + 1 == sample->row_count)
        return NAMES_NO;
    if (sample_cell(sample, row, 0).looks == LOOKS_EMPTY && it->filled + 1 == it->used &&
        sample_counts_up(sample, row + 1) && sample_cell(sample, row + 1, 0).value == 0)
        return NAMES_SURELY;
    Series series = find_series(sample, row);
    if (words > it->numbers || (words > 0 && series.count > 0))
        return words > it->numbers || series.first == 0 ? NAMES_SURELY : NAMES_LIKELY;
    size_t whole = 0, others = 0;
    count_below(survey, row, &whole, &others);
    if (series.count > 0 && series.first == 0 && series.step == 1) {
        if (whole == 0)
            return series.count > 1 ? NAMES_SURELY : NAMES_LIKELY;
        return series.count > 1 && !sample_counts_up(sample, row) ? NAMES_LIKELY : NAMES_NO;
    }
    bool years = is_years(series) && !has_years_below(survey, row);
    return years || (series.count > 3 && others > whole) || is_axis(survey, row) ? NAMES_LIKELY
                                                                                 : NAMES_NO;
}

static Heading find_heading(const Survey *survey, HeaderMode mode) {
    size_t names = mode == HEADER_NO ? NOT_FOUND : find_names(survey);
    if (names != NOT_FOUND)
        return (Heading){.first = names,
                         .first_data = names + 1 + is_units(survey, names + 1),
                         .named = true,
                         .row_names = lacks_first_name(survey->sample, names)};
    size_t first = 0;
    while (is_title(survey, first))
        first++;
    Verdict verdict = mode == HEADER_AUTO  ? judge_first_row(survey, first)
                      : mode == HEADER_YES ? NAMES_SURELY
                                           : NAMES_NO;
    bool named = verdict != NAMES_NO;
    return (Heading){.first = first,
                     .first_data = first + named,
                     .named = named,
                     .guessed = verdict == NAMES_LIKELY,
                     .row_names = named && lacks_first_name(survey->sample, first)};
}

bool heading_find(Heading *heading, const CsvSample *sample, HeaderMode mode, Error *error) {
    Survey survey = {.sample = sample, .width = sample->width};
    if (!NEW(survey.numeric, survey.width, error))
        return false;
    find_numeric_columns(&survey);
    *heading = find_heading(&survey, mode);
    free(survey.numeric);
    return true;
}
