/* Lines, fields and numbers of a text table: what the matrix formats share. */
#pragma once

#include "base/base.h"

enum { LIMIT_MATRIX_SIZE = LIMIT_VARIABLES + 1 };

typedef struct {
    const char *begin, *end;
} TextSpan;

typedef struct {
    TextSpan *items;
    slong count;
} TextSpans;

typedef struct {
    Error *error;
    const char *fault;
    const char *warning; /* or NULL */
} Complaint;

static inline bool span_is_empty(TextSpan span) { return span.begin == span.end; }
static inline int span_width(TextSpan span) { return (int)FLINT_MIN(span.end - span.begin, 40); }

/* Words an error, and notes where it lies. Returns false. */
bool complain(Complaint *complaint, TextSpan where, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Whether the character occurs outside quotes. */
bool span_holds(TextSpan span, char c);
/* Whether it is this word, in either case. */
bool span_is(TextSpan span, const char *word);
/* Without the blanks, of any Unicode kind, at its ends. */
TextSpan span_trimmed(TextSpan span);
/* Takes the next line off `rest`, if there is one. */
bool span_next_line(TextSpan *line, TextSpan *rest);
/* Splits at a delimiter outside quotes; ' ' stands for runs of blanks. Quotes and blanks are taken off
 * each field, and empty fields off the end. */
void span_split(TextSpans *fields, TextSpan line, char delimiter);

typedef enum { FIELD_NUMBER, FIELD_TEXT, FIELD_REFUSED } FieldKind;

/* Reads a signed decimal or fraction that fills the field. A refusal is worded in `error`. */
FieldKind field_number(fmpq_t value, TextSpan field, char point, Error *error);
/* The same, where anything else is an error. */
bool field_need_number(fmpq_t value, TextSpan field, char point, Complaint *complaint);

/* Whether it stands for a value that is no number, as NA does. */
bool field_is_missing(TextSpan field);

/* Each of these fails, with the cause, for what cannot be part of one whole real matrix. */
bool check_entry(Complaint *complaint, TextSpan entry);
bool check_row_length(Complaint *complaint, TextSpan row, slong length, slong first_length);
bool check_size(Complaint *complaint, TextSpan where, slong rows, slong columns);
/* Looks at the lines between the rows. */
void warn_of_gaps(Complaint *complaint, const TextSpans *rows, slong columns);

/* A zero matrix of that size. */
void matrix_resize(fmpq_mat_t matrix, slong rows, slong columns);
