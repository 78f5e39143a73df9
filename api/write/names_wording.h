/* A condition in the user's words and units: "tenure 48+", "Two year contract". */
#pragma once

#include "api/result/result.h"
#include "core/describe/rules.h"

void word_condition(Buffer *phrase, const Result *result, const Condition *condition);

/* "near 35.7°N 139.7°E". `spread` is about how far the rows lie from there. All are in degrees. */
void word_place(Buffer *phrase, double latitude, double longitude, double spread);

/* Rounded, and with commas between the thousands from 10,000 on. */
void word_number(Buffer *phrase, double number, int digits);

/* ISO 8601 in UTC, as far as the time has parts that are not zero. */
void word_time(Buffer *phrase, double seconds, char between);
