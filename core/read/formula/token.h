/* The state of the lexer, which its readers of symbols, numbers and names share. */
#pragma once

#include "algebra/names.h"
#include "read/formula/subscript.h"
#include "read/spelling.h"

/* The kinds up to TOKEN_LAST_OPERAND can end an operand. */
typedef enum {
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_INDEX,       /* the letter that a sum runs over; its value is in `number` */
    TOKEN_SUPERSCRIPT, /* a whole exponent, in `number` */
    TOKEN_TRUTH,       /* `detail` is 1 or 0 */
    TOKEN_INFINITY,
    TOKEN_SPACE_NAME, /* such as R^3; `detail` is its Ambient, and `exponent` its dimension */
    TOKEN_BAR,        /* `detail` is the number of strokes */
    TOKEN_CLOSE,      /* `detail` is the bracket */
    TOKEN_LAST_OPERAND = TOKEN_CLOSE,
    TOKEN_OPEN, /* `detail` is the bracket that closes it */
    TOKEN_END,
    TOKEN_SPACE, /* never returned; `detail` is its Gap */
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_DIVIDE,
    TOKEN_POWER,
    TOKEN_SUBSCRIPT,
    TOKEN_FRACTION,
    TOKEN_OVER,
    TOKEN_RADICAL,  /* `detail` is its index */
    TOKEN_FUNCTION, /* `detail` is the Function, and `name` its spelling */
    TOKEN_SERIES,   /* a big sign; `detail` is FUNCTION_SUM or FUNCTION_PRODUCT */
    TOKEN_RELATION, /* `detail` is its signs */
    TOKEN_IN,       /* `detail` is 1, or 0 if it is negated */
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_NOT,
    TOKEN_IMPLIES,
    TOKEN_COMMA,
    TOKEN_SEPARATOR, /* a semicolon, or the end of a row in LaTeX */
    TOKEN_SUCH_THAT,
    TOKEN_COLON,
    TOKEN_FOR,
    TOKEN_DOTS,
    TOKEN_RANGE,
} TokenKind;

typedef struct {
    const char *spellings;
    TokenKind kind;
    int detail;
} TokenSpellings;

/* Brackets that are no single character. \right. closes any. */
enum { BRACKET_ABS = '|', BRACKET_NORM = 'N', BRACKET_ANY = '.' };

typedef enum { AMBIENT_NONE, AMBIENT_AFFINE, AMBIENT_SPHERE, AMBIENT_PROJECTIVE } Ambient;

/* What stands between two tokens. A wide gap is \quad, or the & of an array. */
typedef enum { GAP_NONE, GAP_BLANK, GAP_LINE, GAP_WIDE } Gap;

/* What a whole text shows about the d in its numbers, as in 1.5d-3. */
typedef enum { LETTER_D_UNKNOWN, LETTER_D_EXPONENT, LETTER_D_VARIABLE } LetterD;

/* Where a token is read from. */
typedef struct {
    size_t at;
    TokenKind previous;
} Mark;

typedef struct {
    const char *text; /* followed by a NUL */
    size_t length, at;
    Error *error;
    const Names *declared, *listed; /* variables named by the caller, and by the text itself */
    SubscriptIndices *indices;
    bool is_latex, has_environment;
    LetterD letter_d;
    /* The current token. */
    TokenKind kind;
    int detail;
    Mark mark;
    size_t start;
    Gap gap;
    fmpq_t number;
    Text name;
    slong exponent;      /* of a name that has it before its subscript, as x^2_1 does; else 1 */
    const char *warning; /* or NULL */
} Lexer;

static inline const char *lexer_cursor(const Lexer *lexer) { return lexer->text + lexer->at; }

static inline bool lexer_declares(const Lexer *lexer, const char *name, size_t length) {
    return names_find(lexer->declared, name, length) >= 0 || names_find(lexer->listed, name, length) >= 0;
}

static inline bool lexer_has_list(const Lexer *lexer) {
    return lexer->declared->count || lexer->listed->count;
}

/* Ends the token. Returns true. */
static inline bool lexer_emit(Lexer *lexer, TokenKind kind, int detail, const char *end) {
    lexer->kind = kind;
    lexer->detail = detail;
    lexer->at = (size_t)(end - lexer->text);
    return true;
}

/* token_number.c */

bool token_read_number(Lexer *lexer);
LetterD text_letter_d(const char *text);
/* These two return false if there is none at the cursor. */
bool token_try_superscript(Lexer *lexer);
bool token_try_vulgar_fraction(Lexer *lexer);

/* token_name.c */

/* Reads a word or a name that starts with a Latin letter. */
bool token_read_word(Lexer *lexer);
/* Reads a name of one letter, whose subscripts start at `rest`. */
bool token_read_letter(Lexer *lexer, uint32_t letter, const char *rest);
/* Reads a Latin letter alone, whatever follows it. */
bool token_read_bare_letter(Lexer *lexer, const char *letter);
/* Reads a Greek letter or a word in a font, or refuses the command. */
bool token_read_command(Lexer *lexer);
/* Returns false if there is none at the cursor. */
bool token_try_space_name(Lexer *lexer);
