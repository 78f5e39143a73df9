#include "api/read/xlsx/workbook.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "api/read/text/unicode.h"

enum { MOST_SHEETS = 1024, MOST_STYLES = 1 << 16 };

static const char PACKAGE_LINKS[] = "_rels/.rels";

typedef struct {
    char text[ZIP_PATH_SIZE];
} Path;

typedef struct {
    Workbook *workbook;
    Error *error;
    Path book;
    Dictionary link_ids;
    TextList link_paths;
    size_t strings_link, styles_link; /* or NOT_FOUND */
    Dictionary date_formats;          /* the ids of the workbook's own */
    bool in_cell_styles;
    RichText string;
} Loading;

static bool is(const char *name, const char *expected) {
    return strcmp(name, expected) == 0;
}

static size_t folder_size(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

/* Where a link from the file `from` leads. Some writers part folders with backslashes. */
static Path resolve(const char *from, const char *target) {
    Path path;
    bool absolute = *target == '/' || *target == '\\';
    snprintf(path.text, sizeof path.text, "%.*s", absolute ? 0 : (int)folder_size(from), from);
    while (*target) {
        Bytes step = {target, strcspn(target, "/\\")};
        bool folder = target[step.size] != 0;
        size_t used = strlen(path.text);
        if (bytes_are(step, "..")) {
            path.text[used - (used > 0)] = 0;
            path.text[folder_size(path.text)] = 0;
        } else if (step.size > 0 && !bytes_are(step, ".")) {
            snprintf(path.text + used, sizeof path.text - used, "%.*s%s", (int)step.size, step.data,
                     folder ? "/" : "");
        }
        target += step.size + folder;
    }
    return path;
}

static bool open_package_link(void *context, const char *name, const char **attributes) {
    Loading *loading = context;
    if (is(name, "Relationship") &&
        bytes_finish(bytes_of(xml_attribute(attributes, "Type")), "/officeDocument"))
        loading->book = resolve("", xml_attribute(attributes, "Target"));
    return true;
}

/* The package's links name its main part, which is a workbook unless it is Word's or binary. */
static bool find_book(Loading *loading) {
    static const Path USUAL = {"xl/workbook.xml"};
    Archive *archive = &loading->workbook->archive;
    if (archive_has(archive, PACKAGE_LINKS) &&
        !archive_parse(archive, PACKAGE_LINKS,
                       (XmlHandler){open_package_link, NULL, NULL, loading}))
        return false;
    if (!archive_has(archive, loading->book.text))
        loading->book = USUAL;
    Bytes book = bytes_of(loading->book.text);
    return (archive_has(archive, book.data) && !bytes_finish(book, ".bin") &&
            !bytes_start(book, "word/") && !bytes_start(book, "ppt/")) ||
           FAIL(loading->error, ERROR_UNSUPPORTED, "unsupported_format",
                "The data is a zip archive but no .xlsx workbook, table or sparse matrix. Save an "
                ".ods or .xlsb file as .xlsx or CSV, and a dense array with numpy.save.");
}

static bool open_link(void *context, const char *name, const char **attributes) {
    Loading *loading = context;
    Bytes type = bytes_of(xml_attribute(attributes, "Type"));
    bool strings = bytes_finish(type, "/sharedStrings"), styles = bytes_finish(type, "/styles");
    if (!is(name, "Relationship") || !(strings || styles || bytes_finish(type, "/worksheet")))
        return true;
    size_t link;
    if (!dictionary_add(&loading->link_ids, bytes_of(xml_attribute(attributes, "Id")), &link,
                        loading->error))
        return false;
    if (link < loading->link_paths.count)
        return refuse_workbook(loading->error, "two of its parts have the same id");
    loading->strings_link = strings ? link : loading->strings_link;
    loading->styles_link = styles ? link : loading->styles_link;
    Path path = resolve(loading->book.text, xml_attribute(attributes, "Target"));
    return text_list_add(&loading->link_paths, bytes_of(path.text), loading->error);
}

static bool parse_book_links(Loading *loading) {
    const char *book = loading->book.text;
    char links[sizeof(Path) + sizeof "_rels/.rels"];
    snprintf(links, sizeof links, "%.*s_rels/%s.rels", (int)folder_size(book), book,
             book + folder_size(book));
    return archive_parse(&loading->workbook->archive, links,
                         (XmlHandler){open_link, NULL, NULL, loading});
}

static bool open_book_element(void *context, const char *name, const char **attributes) {
    Loading *loading = context;
    Workbook *workbook = loading->workbook;
    if (is(name, "workbookPr"))
        workbook->dates_from_1904 |=
            text_among(bytes_of(xml_attribute(attributes, "date1904")), "1|true");
    if (!is(name, "sheet"))
        return true;
    if (workbook->sheet_names.count == MOST_SHEETS)
        return FAIL(
            loading->error, ERROR_TOO_LARGE, "too_many_sheets",
            "The workbook has more than the limit of %d sheets. Save the one you need alone.",
            MOST_SHEETS);
    size_t link = dictionary_find(&loading->link_ids, bytes_of(xml_attribute(attributes, "id")));
    bool hidden = !text_among(bytes_of(xml_attribute(attributes, "state")), "|visible");
    BUFFER_PUSH(&workbook->hidden, hidden);
    return buffer_check(&workbook->hidden, loading->error) &&
           text_list_add(&workbook->sheet_names, bytes_of(xml_attribute(attributes, "name")),
                         loading->error) &&
           text_list_add(&workbook->sheet_paths,
                         link == NOT_FOUND ? bytes_of("")
                                           : text_list_bytes(&loading->link_paths, link),
                         loading->error);
}

/* Whether a format code has a letter for a part of a date or time outside its literal text. */
static bool shows_date(const char *code) {
    for (; *code; code++) {
        if (*code == '"' || *code == '[')
            code = strchrnul(code + 1, *code == '"' ? '"' : ']');
        else if (strchr("\\_*", *code))
            code++;
        else if (strchr("ydhsYDHS", *code) || bytes_start(bytes_of(code), "mmm"))
            return true;
        if (!*code)
            break;
    }
    return false;
}

/* The ranges of ids that the standard gives to dates and times, East Asian ones included. */
static bool is_built_in_date(size_t id) {
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
           (id >= 50 && id <= 58);
}

static bool open_style(void *context, const char *name, const char **attributes) {
    enum { LONGEST_CODE = 255 };
    Loading *loading = context;
    Buffer *styles = &loading->workbook->date_styles;
    Bytes id = bytes_of(xml_attribute(attributes, "numFmtId"));
    const char *code = xml_attribute(attributes, "formatCode");
    size_t number;
    loading->in_cell_styles |= is(name, "cellXfs");
    if (is(name, "numFmt") && strlen(code) <= LONGEST_CODE && shows_date(code))
        return dictionary_add(&loading->date_formats, id, &number, loading->error);
    if (is(name, "xf") && loading->in_cell_styles && styles->size < MOST_STYLES) {
        bool date = (text_to_count(id, &number) && is_built_in_date(number)) ||
                    dictionary_find(&loading->date_formats, id) != NOT_FOUND;
        BUFFER_PUSH(styles, date);
    }
    return buffer_check(styles, loading->error);
}

static bool close_style(void *context, const char *name) {
    Loading *loading = context;
    loading->in_cell_styles &= !is(name, "cellXfs");
    return true;
}

void rich_text_open(RichText *rich, const char *element) {
    rich->phonetic |= is(element, "rPh");
    if ((is(element, "t") || is(element, "v")) && !rich->phonetic)
        rich->into = &rich->text;
}

void rich_text_close(RichText *rich, const char *element) {
    rich->phonetic &= !is(element, "rPh");
    rich->into = NULL;
}

/* Excel writes a return as _x000D_, and an underscore before such text as _x005F_. */
Bytes rich_text_finish(RichText *rich) {
    Bytes text = buffer_bytes(&rich->text);
    if (!rich->text.data || !bytes_hold(text, '_'))
        return text;
    char *to = rich->text.data;
    for (size_t used; text.size > 0; text = bytes_after(text, used)) {
        const char *at = text.data;
        bool escape = text.size >= strlen("_x000D_") && bytes_start(text, "_x00") && at[4] >= '0' &&
                      at[4] <= '7' && isxdigit((unsigned char)at[5]) && at[6] == '_';
        used = escape ? strlen("_x000D_") : 1;
        *to++ = escape ? (char)strtol(at + 2, NULL, 16) : *at;
    }
    rich->text.size = (size_t)(to - rich->text.data);
    return buffer_bytes(&rich->text);
}

static bool open_string(void *context, const char *name, const char **attributes) {
    (void)attributes;
    Loading *loading = context;
    if (is(name, "si"))
        loading->string.text.size = 0;
    rich_text_open(&loading->string, name);
    return true;
}

static bool close_string(void *context, const char *name) {
    Loading *loading = context;
    rich_text_close(&loading->string, name);
    if (!is(name, "si"))
        return true;
    Bytes text = rich_text_finish(&loading->string);
    loading->string.text.size = 0;
    return buffer_check(&loading->string.text, loading->error) &&
           text_list_add(&loading->workbook->strings, text, loading->error);
}

/* A workbook need have neither strings nor styles. */
static bool parse_linked(Loading *loading, size_t link, XmlHandler handler) {
    Archive *archive = &loading->workbook->archive;
    const char *path = link == NOT_FOUND ? NULL : text_list_at(&loading->link_paths, link);
    return !path || !archive_has(archive, path) || archive_parse(archive, path, handler);
}

bool workbook_open(Workbook *workbook, Bytes data, const Limits *limits, Task *task) {
    Archive *archive = &workbook->archive;
    if (!archive_open(archive, data, limits, task))
        return false;
    Loading loading = {.workbook = workbook,
                       .error = &task->error,
                       .strings_link = NOT_FOUND,
                       .styles_link = NOT_FOUND};
    bool ok = find_book(&loading) && parse_book_links(&loading) &&
              archive_parse(archive, loading.book.text,
                            (XmlHandler){open_book_element, NULL, NULL, &loading}) &&
              parse_linked(&loading, loading.styles_link,
                           (XmlHandler){open_style, close_style, NULL, &loading}) &&
              parse_linked(&loading, loading.strings_link,
                           (XmlHandler){open_string, close_string, &loading.string.into, &loading});
    dictionary_free(&loading.link_ids);
    text_list_free(&loading.link_paths);
    dictionary_free(&loading.date_formats);
    buffer_free(&loading.string.text);
    return ok;
}

void workbook_close(Workbook *workbook) {
    archive_close(&workbook->archive);
    text_list_free(&workbook->sheet_names);
    text_list_free(&workbook->sheet_paths);
    buffer_free(&workbook->hidden);
    text_list_free(&workbook->strings);
    buffer_free(&workbook->date_styles);
}
