/* Values as bytes. Lua holds each exact object as such a flat, immutable string of bytes, so its
 * collector sees all the memory, an error can leak none, and any operation can go to the worker. */
#pragma once

#include "numbers/coefficients.h"

typedef enum {
    TAG_END, /* closes a list, a record, a sum or the message */
    TAG_NIL,
    TAG_FALSE,
    TAG_TRUE,
    TAG_INTEGER,
    TAG_FLOAT,
    TAG_LIST,
    TAG_RECORD, /* strings and values in turn */
    TAG_SUM,    /* polynomials that are still to be added */
    /* From here on a length follows, then that many bytes and a NUL. */
    TAG_STRING,
    TAG_RAT,
    TAG_POLY,
    TAG_MATRIX,
    TAG_ALGEBRAIC,
} Tag;

/* The ways in which a float may not be the number that was meant. */
enum {
    DOUBT_BINARY = 1,       /* it was read by its binary value */
    DOUBT_LONG_DECIMAL = 2, /* it was read as a decimal of more digits than people type */
};

/* After a value of the wrong type `broken` is set, and every further read gives zero. */
typedef struct {
    const char *at, *end;
    bool broken;
    int doubts;
} Reader;

void write_tag(Text *out, Tag tag);
void write_boolean(Text *out, bool value);
void write_integer(Text *out, int64_t value);
void write_float(Text *out, double value);
void write_bytes(Text *out, Tag tag, const void *bytes, size_t length);
void write_string(Text *out, const char *string);
/* A record's key and an integer. */
void write_field(Text *out, const char *key, int64_t value);
void open_list(Text *out, const char *key); /* a key, and the start of its list */

Tag peek_tag(const Reader *in);
/* Consumes the tag if it is the next. */
bool accept_tag(Reader *in, Tag tag);
void expect_tag(Reader *in, Tag tag);
/* Whether the open list has another item; if not, it is closed. */
bool more_items(Reader *in);
bool read_boolean(Reader *in);
int64_t read_integer(Reader *in);
double read_float(Reader *in);
const char *read_bytes(Reader *in, Tag tag, size_t *length);
const char *read_string(Reader *in);

void write_rat(Text *out, const fmpq_t value);
/* `p` is in normal form, in the variables of `names`. */
void write_poly(Text *out, const Poly *p, const Names *names);
void write_matrix(Text *out, const fmpq_mat_t m);
/* A rational one is written as a rat. */
void write_algebraic(Text *out, const Algebraic *a);

/* Takes an integer, a finite float or a rat. */
void read_rat(Reader *in, fmpq_t value);
/* Takes any number too. Its variables are numbered by `names`, which gains the new ones. */
void read_poly(Reader *in, Poly *p, Names *names);
/* The same, but the terms, though distinct, may be in any order. */
void read_terms(Reader *in, Poly *p, Names *names);
/* Reads a list of strings. */
void read_names(Reader *in, Names *names);
/* Initialises `m`. */
void read_matrix(Reader *in, fmpq_mat_t m);
/* Takes a rational too. */
void read_algebraic(Reader *in, Algebraic *a);

/* What the first bytes of a polynomial tell. Degrees do not count an irrational number, and are -1 for 0. */
typedef struct {
    const char *number; /* the name of its generator, or NULL */
    const char *names;  /* of the variables, one after another, in natural order */
    slong count;
    Degrees degrees;
} Outline;

Outline poly_outline(const char *bytes);
