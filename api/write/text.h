/* Users' text, which may hold any bytes, made safe for each kind of output. */
#pragma once

#include "api/read/text_list.h"
#include "api/write/sink.h"

/* A JSON string with its quotes. Bytes that are not UTF-8 become U+FFFD. */
void sink_json_bytes(Sink *sink, Bytes text);

/* The same, or null for NULL. */
void sink_json_text(Sink *sink, const char *text);

/* A JSON array of strings. */
void sink_json_texts(Sink *sink, const TextList *list);

/* A JSON number of `digits` significant digits, or null if it is not finite. */
void sink_json_real(Sink *sink, double number, int digits);
void sink_json_reals(Sink *sink, const double *numbers, size_t count, int digits);

/* Milliseconds since 1970 as a quoted UTC time, or null for 0. */
void sink_json_time(Sink *sink, int64_t ms);

/* Members of an object other than its first. This writes only the start of one: ,"name": */
void sink_json_key(Sink *sink, const char *name);
void sink_json_count(Sink *sink, const char *name, size_t count);
void sink_json_member(Sink *sink, const char *name, double number, int digits);

/* One cell of CSV with commas. With `escape`, a ' goes before one that is a formula. */
void sink_csv_text(Sink *sink, Bytes text, bool escape);
bool csv_is_formula(Bytes text, char decimal);

/* XML character data of at most `limit` characters, the last being an ellipsis if it was cut. */
void sink_xml_text(Sink *sink, const char *text, size_t limit);
