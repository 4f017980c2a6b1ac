/* The words of a formula that are not variables. */
#pragma once

#include "base/base.h"

typedef enum {
    FUNCTION_NONE,
    FUNCTION_SQRT,
    FUNCTION_CBRT,
    FUNCTION_SURD, /* (number, index) */
    FUNCTION_ROOT, /* the same, or (polynomial, rank) */
    FUNCTION_ABS,
    FUNCTION_NORM,
    FUNCTION_MAX,
    FUNCTION_MIN,
    FUNCTION_SQUARE,
    FUNCTION_POWER,
    FUNCTION_RATIO,
    FUNCTION_PLUS,
    FUNCTION_TIMES,
    FUNCTION_AND,
    FUNCTION_OR,
    FUNCTION_IMPLIES,
    FUNCTION_INEQUALITY,
    FUNCTION_SUBSCRIPT,
    FUNCTION_ELEMENT,
    FUNCTION_REGION,
    FUNCTION_SUM,
    FUNCTION_PRODUCT,
    FUNCTION_RELATION,
    FUNCTION_TRANSCENDENTAL,
} Function;

/* What a word means before a bracket. */
Function word_function(const char *word, size_t length);
/* The signs that a word such as Le or LessEqual allows, or 0. */
int word_relation(const char *word, size_t length);
/* Fails for a name that no variable may have, such as sin or pi. */
bool word_check_name(const char *name, Error *error);
/* What to write for a word before a bracket that is no function of a formula. */
const char *word_remedy(const char *word);
/* Whether a word beside a factor is more likely prose than a variable. */
bool word_is_prose(const char *word, size_t length);
