#include "core/text/words/phrases.h"

#include "core/base/memory.h"

enum { STEM_BYTES_MIN = 3, SPELLINGS_COMPARED = 24 };

static bool read_words(Bytes text, WordReader *reader, Dictionary *words, Buffer *places,
                       Error *error) {
    if (!words_begin(reader, text, PHRASE_BYTES_READ, error))
        return false;
    for (Word word; words_next(reader, &word);) {
        size_t number;
        if (!dictionary_add(words, word.folded, &number, error))
            return false;
        WordPlace place = {word.written.data, (uint32_t)number, (uint8_t)word.written.size,
                           .follows = word.follows, .opens = word.opens};
        BUFFER_PUSH(places, place);
    }
    return buffer_check(places, error);
}

/* The word that this one is an English form of, if the texts have that too; or NOT_FOUND. */
static size_t find_stem(const Dictionary *words, Bytes word) {
    static const char *const ENDINGS[][2] = {
        {"'s", ""},  {"ies", "y"}, {"ied", "y"}, {"s", ""},   {"es", ""},
        {"ed", "e"}, {"ed", ""},   {"ing", "e"}, {"ing", ""},
    };
    char stem[sizeof(WordReader){0}.folded + 1];
    for (size_t i = 0; i < sizeof ENDINGS / sizeof *ENDINGS; i++) {
        size_t size = word.size - strlen(ENDINGS[i][0]);
        if (!bytes_finish(word, ENDINGS[i][0]) || size < STEM_BYTES_MIN)
            continue;
        Bytes whole = bytes_between(stem, stpcpy(mempcpy(stem, word.data, size), ENDINGS[i][1]));
        size_t found = dictionary_find(words, whole);
        if (found == NOT_FOUND && !ENDINGS[i][1][0] && stem[size - 1] == stem[size - 2])
            found = dictionary_find(words, bytes_first(whole, size - 1));
        if (found != NOT_FOUND && word_kind(text_list_bytes(&words->texts, found)) == WORD_CONTENT)
            return found;
    }
    return NOT_FOUND;
}

static bool join_forms(const Dictionary *words, WordPlace *places, size_t count, Error *error) {
    WordPlace *of_word;
    if (!NEW(of_word, words->texts.count, error))
        return false;
    size_t negation = NOT_FOUND; /* the first, which stands for all */
    for (size_t word = 0; word < words->texts.count; word++) {
        Bytes folded = text_list_bytes(&words->texts, word);
        WordKind kind = word_kind(folded);
        if (kind == WORD_NEGATION && negation == NOT_FOUND)
            negation = word;
        size_t stem = kind == WORD_CONTENT    ? find_stem(words, folded)
                      : kind == WORD_NEGATION ? negation
                                              : NOT_FOUND;
        of_word[word] =
            (WordPlace){.word = (uint32_t)(stem == NOT_FOUND ? word : stem), .kind = kind};
    }
    for (size_t at = 0; at < count; at++) {
        places[at].kind = of_word[places[at].word].kind;
        places[at].word = of_word[places[at].word].word;
    }
    free(of_word);
    return true;
}

static bool read_places(const TextList *texts, const uint32_t *listed, size_t count,
                        PhraseIndex *index, Task *task) {
    WordReader reader = {0};
    Dictionary words = {0};
    Buffer places = {0};
    bool ok = NEW_ZEROED(index->first_place, count + 1, &task->error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = task_check(task) &&
             read_words(text_list_bytes(texts, listed[i]), &reader, &words, &places, &task->error);
        index->first_place[i + 1] = BUFFER_COUNT(&places, WordPlace);
    }
    index->places = BUFFER_ITEMS(&places, WordPlace);
    ok = ok && join_forms(&words, index->places, BUFFER_COUNT(&places, WordPlace), &task->error);
    words_free(&reader);
    dictionary_free(&words);
    return ok;
}

/* It has content at both ends, or just inside a negation, a degree or a particle. */
static bool is_phrase(const WordPlace *words, size_t length) {
    size_t first = length > 1 && (words[0].kind == WORD_NEGATION ||
                                  (words[0].kind == WORD_DEGREE && words[1].kind == WORD_CONTENT));
    size_t last = length - 1 - (length > 1 && words[length - 1].kind == WORD_PARTICLE);
    return first <= last && words[last].kind == WORD_CONTENT &&
           (first || words[0].kind == WORD_CONTENT);
}

/* The phrases so far. */
typedef struct {
    Dictionary numbers; /* by the numbers of their words */
    Buffer phrases;
    Buffer last_text; /* a phrase: the last text that had it, plus 1 */
} Numbering;

/* Only a phrase's first place in a text is kept. */
static bool number_phrase(Numbering *numbering, const uint32_t *words, Phrase phrase, uint32_t text,
                          uint32_t *kept, Error *error) {
    size_t number;
    if (!dictionary_add(&numbering->numbers,
                        (Bytes){(const char *)words, phrase.length * sizeof *words}, &number,
                        error))
        return false;
    if (number == BUFFER_COUNT(&numbering->phrases, Phrase)) {
        BUFFER_PUSH(&numbering->phrases, phrase);
        buffer_repeat(&numbering->last_text, 0, sizeof text);
    }
    if (!buffer_check(&numbering->phrases, error) || !buffer_check(&numbering->last_text, error))
        return false;
    uint32_t *last = BUFFER_ITEMS(&numbering->last_text, uint32_t) + number;
    *kept = *last == text + 1 ? NO_PHRASE : (uint32_t)number;
    *last = text + 1;
    return true;
}

static bool number_text(PhraseIndex *index, uint32_t text, Numbering *numbering, Error *error) {
    size_t end = index->first_place[text + 1];
    for (size_t at = index->first_place[text]; at < end; at++) {
        const WordPlace *places = index->places + at;
        uint32_t words[PHRASE_WORDS_MAX], *kept = index->phrase_of + PHRASE_WORDS_MAX * at;
        memset(kept, 0xFF, sizeof words);
        for (uint32_t n = 0; n < size_min(PHRASE_WORDS_MAX, end - at) && (!n || places[n].follows);
             n++) {
            words[n] = places[n].word;
            if (is_phrase(places, n + 1) &&
                !number_phrase(numbering, words, (Phrase){(uint32_t)at, n + 1}, text, kept + n,
                               error))
                return false;
        }
    }
    return true;
}

static bool list_occurrences(PhraseIndex *index, size_t items, Error *error) {
    if (!NEW_ZEROED(index->starts, index->count + 2, error))
        return false;
    for (size_t item = 0; item < items; item++)
        if (index->phrase_of[item] != NO_PHRASE)
            index->starts[index->phrase_of[item] + 2]++;
    for (size_t phrase = 0; phrase < index->count; phrase++)
        index->starts[phrase + 2] += index->starts[phrase + 1];
    if (!NEW(index->occurrences, index->starts[index->count + 1], error))
        return false;
    for (size_t item = 0; item < items; item++)
        if (index->phrase_of[item] != NO_PHRASE)
            index->occurrences[index->starts[index->phrase_of[item] + 1]++] =
                (uint32_t)(item / PHRASE_WORDS_MAX);
    return true;
}

bool phrase_index_create(const TextList *texts, const uint32_t *listed, size_t count,
                         PhraseIndex *index, Task *task) {
    *index = (PhraseIndex){0};
    Numbering numbering = {0};
    bool ok = read_places(texts, listed, count, index, task) &&
              NEW(index->phrase_of, PHRASE_WORDS_MAX * index->first_place[count], &task->error);
    for (uint32_t text = 0; ok && text < count; text++)
        ok = task_check(task) && number_text(index, text, &numbering, &task->error);
    index->phrases = BUFFER_ITEMS(&numbering.phrases, Phrase);
    index->count = BUFFER_COUNT(&numbering.phrases, Phrase);
    dictionary_free(&numbering.numbers);
    buffer_free(&numbering.last_text);
    ok = ok && list_occurrences(index, PHRASE_WORDS_MAX * index->first_place[count], &task->error);
    if (!ok)
        phrase_index_free(index);
    return ok;
}

void phrase_index_free(PhraseIndex *index) {
    free(index->places);
    free(index->first_place);
    free(index->phrase_of);
    free(index->phrases);
    free(index->starts);
    free(index->occurrences);
    *index = (PhraseIndex){0};
}

static const uint32_t *first_from(const PhraseIndex *index, uint32_t phrase, size_t place) {
    size_t low = index->starts[phrase], high = index->starts[phrase + 1];
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (index->occurrences[middle] < place)
            low = middle + 1;
        else
            high = middle;
    }
    return index->occurrences + low;
}

size_t phrase_count(const PhraseIndex *index, uint32_t phrase, TextRange range,
                    const uint32_t **places) {
    const uint32_t *first = first_from(index, phrase, index->first_place[range.first]);
    if (places)
        *places = first;
    return (size_t)(first_from(index, phrase, index->first_place[range.end]) - first);
}

static Bytes written_at(const PhraseIndex *index, uint32_t phrase, size_t place) {
    const WordPlace *first = index->places + place,
                    *last = first + index->phrases[phrase].length - 1;
    return bytes_between(first->written, last->written + last->size);
}

/* The start of a sentence says little of how a word is written. */
Bytes phrase_spelling(const PhraseIndex *index, uint32_t phrase, TextRange range) {
    const uint32_t *places;
    size_t count = phrase_count(index, phrase, range, &places), most = 0;
    size_t step = count / SPELLINGS_COMPARED + 1;
    Bytes best = bytes_of("");
    for (size_t i = 0; i < count; i += step) {
        Bytes spelling = written_at(index, phrase, places[i]);
        size_t votes = 0;
        for (size_t j = i; j < count; j += step)
            if (bytes_equal(spelling, written_at(index, phrase, places[j])))
                votes += index->places[places[j]].opens ? 1 : SPELLINGS_COMPARED;
        if (votes > most) {
            most = votes;
            best = spelling;
        }
    }
    return best;
}
