/* The tokens of a formula, as typed or pasted from a PDF, LaTeX, Python or Mathematica. */
#pragma once

#include "algebra/base.h"

typedef enum {
    TOKEN_END,
    TOKEN_SPACE, /* never returned */
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_SUPERSCRIPT, /* a whole exponent, in `number` */
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_DIVIDE,
    TOKEN_POWER,
    TOKEN_FRACTION,
    TOKEN_OPEN,     /* `detail` is the bracket that closes it */
    TOKEN_CLOSE,    /* `detail` is the bracket */
    TOKEN_RELATION, /* `detail` is its signs */
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_NOT,
    TOKEN_SEPARATOR,
    TOKEN_TRUTH, /* `detail` is 1 or 0 */
} TokenKind;

typedef struct {
    const char *text; /* followed by a NUL */
    size_t length, at;
    Error *error;
    /* The current token. */
    TokenKind kind;
    int detail;
    size_t start;
    bool after_space;
    fmpq_t number;
    Text name; /* subscripts of every spelling become _1 */
} Lexer;

void lexer_init(Lexer *lexer, const char *text, size_t length, Error *error);
void lexer_clear(Lexer *lexer);
/* Reads the next token. On failure `start` is the offset of the fault. */
bool lexer_next(Lexer *lexer);
/* The same, but a digit is a token by itself, as in \frac12. */
bool lexer_next_digit(Lexer *lexer);
