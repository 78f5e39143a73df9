/* The XML files inside a workbook's zip archive, streamed through expat. */
#pragma once

#include "api/read/wrappers/zip.h"
#include "core/base/bytes.h"
#include "core/base/task.h"

typedef struct {
    zip_t *zip;
    size_t unpacked; /* by all files so far, which the limit on bytes bounds */
    const Limits *limits;
    Task *task;
} Archive;

/* Names come without their prefixes. False stops the file, with the task's error set. */
typedef struct {
    bool (*open)(void *context, const char *name, const char **attributes);
    bool (*close)(void *context, const char *name); /* may be NULL */
    Buffer **text;                                  /* if it points to one, text is added there */
    void *context;
} XmlHandler;

bool archive_open(Archive *archive, Bytes data, const Limits *limits, Task *task);
void archive_close(Archive *archive);

bool archive_has(const Archive *archive, const char *path);
bool archive_parse(Archive *archive, const char *path, XmlHandler handler);

/* The value of an attribute, whatever its prefix, or "". */
const char *xml_attribute(const char **attributes, const char *name);

bool refuse_workbook(Error *error, const char *fault);
