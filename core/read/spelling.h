/* Characters, and lists of spellings: strings whose items are separated by single blanks. */
#pragma once

#include "base/base.h"

enum { CODE_ALPHA = 0x3B1, CODE_CAPITAL_ALPHA = 0x391, CODE_CAPITAL_SIGMA = 0x3A3 };

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
/* Unlike strchr, false for a NUL. */
static inline bool is_among(char c, const char *characters) { return c && strchr(characters, c); }

size_t count_digits(const char *text);
size_t count_letters(const char *text);
const char *skip_blanks(const char *text);

/* The place in a list of the longest spelling that starts `text`, or -1. One that ends in a letter must end
 * a word too. */
int spelling_match(const char *list, const char *text, size_t *length);
/* Moves past that spelling, if there is one. */
bool spelling_skip(const char *list, const char **text);
/* The place of text[0 .. length) in a list, or -1. */
int spelling_find(const char *list, const char *text, size_t length);

/* The character that starts `text`, or 0 if it is not UTF-8. */
uint32_t character_peek(const char *text, size_t *size);
/* The Latin or Greek letter that a character stands for, or 0. A PDF's italics are the plain letters. */
uint32_t character_letter(uint32_t code);
extern const char GREEK_NAMES[];
/* The Greek letter whose name in LaTeX starts `text`, or 0. */
uint32_t greek_letter(const char *text, size_t *length);
