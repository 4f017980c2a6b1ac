/* Lines, fields and numbers of a text table: what the matrix formats share. */
#pragma once

#include "algebra/base.h"

enum { LIMIT_MATRIX_SIZE = LIMIT_VARIABLES + 1 };

typedef struct {
    const char *begin, *end;
} Span;

typedef struct {
    Span *items;
    slong count;
} Spans;

typedef struct {
    Error *error;
    const char *fault;
} Complaint;

static inline bool span_is_empty(Span span) { return span.begin == span.end; }
static inline int span_width(Span span) { return (int)FLINT_MIN(span.end - span.begin, 40); }

/* Notes where the error, already worded, lies. Returns false. */
bool complain_at(Complaint *complaint, Span where, bool worded);

/* Without the blanks, of any Unicode kind, at its ends. */
Span span_trimmed(Span span);
/* Takes the next line off `rest`, if there is one. */
bool span_next_line(Span *line, Span *rest);
/* Splits at a delimiter outside quotes; ' ' stands for runs of blanks. Quotes and blanks are taken off
 * each field, and empty fields off the end. */
void span_split(Spans *fields, Span line, char delimiter);

typedef enum { FIELD_NUMBER, FIELD_TEXT, FIELD_REFUSED } FieldKind;

/* Reads a signed decimal or fraction that fills the field. A refusal is worded in `error`. */
FieldKind field_number(fmpq_t value, Span field, char point, Error *error);
/* The same, where anything else is an error. */
bool field_need_number(fmpq_t value, Span field, char point, Complaint *complaint);

/* Whether the text has a Matrix Market banner. */
bool market_detect(Span text);
bool market_read(fmpq_mat_t matrix, Span text, Complaint *complaint);
