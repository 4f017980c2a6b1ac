/* The tokens of a formula, as typed or pasted from a paper or another system. */
#pragma once

#include "read/formula/token.h"

/* `text` is followed by a NUL. The other arguments are borrowed, and `listed` and `indices` may change. */
void lexer_init(Lexer *lexer, const char *text, size_t length, const Names *declared, const Names *listed,
                SubscriptIndices *indices, Error *error);
void lexer_clear(Lexer *lexer);
/* Reads the next token. On failure `start` is the offset of the fault. */
bool lexer_next(Lexer *lexer);
/* The same, but a digit or a letter is a token by itself, as in \frac12. */
bool lexer_next_argument(Lexer *lexer);
/* Reads the token at a mark. */
bool lexer_seek(Lexer *lexer, Mark mark);

static inline bool splits_digits(const Lexer *lexer) {
    return lexer->mark.previous == TOKEN_NUMBER && lexer->gap == GAP_NONE && is_digit(*lexer_cursor(lexer));
}

/* A second lexer on the same token, for looking ahead. Its errors are dropped, and it is to be cleared. */
Lexer lexer_fork(const Lexer *lexer);
/* The kind of the next token; TOKEN_END if it is faulty. */
TokenKind lexer_peek(const Lexer *lexer);
