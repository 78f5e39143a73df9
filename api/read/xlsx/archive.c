#include "api/read/xlsx/archive.h"

#include <expat.h>

#include "core/base/memory.h"

enum { FIRST_STEP = 64 << 10, LONGEST_TAG = 16 << 20, DEEPEST = 64 };

typedef struct {
    XML_Parser parser;
    XmlHandler handler;
    Error *error;
    size_t depth, events;
    bool stopped;
} Parse;

bool refuse_workbook(Error *error, const char *fault) {
    return FAIL(error, ERROR_SYNTAX, "invalid_xlsx",
                "The workbook is damaged: %s. Send it whole, with curl's --data-binary, or save it "
                "again.",
                fault);
}

bool archive_open(Archive *archive, Bytes data, const Limits *limits, Task *task) {
    *archive = (Archive){.zip = zip_open_bytes(data), .limits = limits, .task = task};
    return archive->zip || refuse_workbook(&task->error, "its zip archive cannot be opened");
}

void archive_close(Archive *archive) {
    if (archive->zip)
        zip_discard(archive->zip);
}

bool archive_has(const Archive *archive, const char *path) {
    return zip_find(archive->zip, path) >= 0;
}

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(attributes[0]), name) == 0)
            return attributes[1];
    return "";
}

static void stop_unless(Parse *parse, bool ok) {
    parse->events++;
    if (!ok && !parse->stopped)
        XML_StopParser(parse->parser, XML_FALSE);
    parse->stopped |= !ok;
}

static void on_open(void *context, const char *name, const char **attributes) {
    Parse *parse = context;
    if (!parse->stopped)
        stop_unless(
            parse, ++parse->depth > DEEPEST
                       ? refuse_workbook(parse->error, "its XML is nested too deep")
                       : parse->handler.open(parse->handler.context, local_name(name), attributes));
}

static void on_close(void *context, const char *name) {
    Parse *parse = context;
    parse->depth--;
    if (!parse->stopped && parse->handler.close)
        stop_unless(parse, parse->handler.close(parse->handler.context, local_name(name)));
}

static void on_text(void *context, const char *text, int size) {
    Parse *parse = context;
    parse->events++;
    if (parse->handler.text && *parse->handler.text)
        buffer_add(*parse->handler.text, (Bytes){text, (size_t)size});
}

/* No workbook has one, and without one there are no entities to expand. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int internal) {
    (void)name, (void)system, (void)public, (void)internal;
    Parse *parse = context;
    stop_unless(parse, refuse_workbook(parse->error, "its XML declares a document type"));
}

/* expat starts an unfinished tag over with each piece, so pieces grow while nothing comes of them.
 */
static bool feed(Archive *archive, zip_file_t *file, Parse *parse) {
    for (size_t step = FIRST_STEP; step <= LONGEST_TAG;) {
        void *room = XML_GetBuffer(parse->parser, (int)step);
        if (!room)
            return FAIL_MEMORY(parse->error);
        zip_int64_t size = zip_fread(file, room, step);
        if (size < 0)
            return refuse_workbook(parse->error, "a file in its zip archive cannot be unpacked");
        archive->unpacked += (size_t)size;
        if (!limit_bytes(archive->limits, archive->unpacked, parse->error) ||
            !task_check(archive->task))
            return false;
        parse->events = 0;
        if (XML_ParseBuffer(parse->parser, (int)size, size == 0) != XML_STATUS_OK)
            return !parse->stopped && refuse_workbook(parse->error, "its XML is not well formed");
        if (size == 0)
            return true;
        step = parse->events ? FIRST_STEP : 2 * step;
    }
    return refuse_workbook(parse->error, "its XML has a tag that never ends");
}

bool archive_parse(Archive *archive, const char *path, XmlHandler handler) {
    Error *error = &archive->task->error;
    zip_stat_t claimed;
    zip_int64_t index = zip_find(archive->zip, path);
    if (index < 0 || zip_stat_index(archive->zip, (zip_uint64_t)index, 0, &claimed) != 0)
        return refuse_workbook(error, "a file is missing from its zip archive");
    if (!limit_bytes(archive->limits, archive->unpacked + size_min(claimed.size, SIZE_MAX / 2),
                     error))
        return false;
    zip_file_t *file = zip_fopen_index(archive->zip, claimed.index, 0);
    if (!file)
        return refuse_workbook(error, "a file in its zip archive cannot be opened");
    Parse parse = {.parser = XML_ParserCreate(NULL), .handler = handler, .error = error};
    bool ok = parse.parser || FAIL_MEMORY(error);
    if (ok) {
        XML_SetUserData(parse.parser, &parse);
        XML_SetElementHandler(parse.parser, on_open, on_close);
        XML_SetCharacterDataHandler(parse.parser, on_text);
        XML_SetStartDoctypeDeclHandler(parse.parser, on_doctype);
        ok = feed(archive, file, &parse);
        XML_ParserFree(parse.parser);
    }
    zip_fclose(file);
    return ok;
}
