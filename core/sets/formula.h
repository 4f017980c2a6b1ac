/* Boolean formulas, with negations pushed into the atoms. */
#pragma once

#include "base/base.h"

/* A relation is the set of signs that it allows. */
enum {
    SIGN_NEGATIVE = 1,
    SIGN_ZERO = 2,
    SIGN_POSITIVE = 4,
    SIGNS_LE = SIGN_NEGATIVE | SIGN_ZERO,
    SIGNS_GE = SIGN_POSITIVE | SIGN_ZERO,
    SIGNS_NE = SIGN_NEGATIVE | SIGN_POSITIVE,
    SIGNS_ANY = 7,
};

static inline int sign_bit(int sign) { return sign < 0 ? SIGN_NEGATIVE : sign ? SIGN_POSITIVE : SIGN_ZERO; }
/* The relation that -P satisfies. */
static inline int signs_mirrored(int signs) {
    return (signs & SIGN_ZERO) | (signs & 1) << 2 | (signs & 4) >> 2;
}

typedef enum { FORMULA_AND, FORMULA_OR, FORMULA_ATOM } FormulaKind;

/* An empty conjunction, {0}, is true; an empty disjunction is false. */
typedef struct Formula {
    FormulaKind kind;
    int signs;
    slong form; /* an atom says that the sign of this form is among `signs` */
    struct Formula *parts;
    slong count;
} Formula;

static inline Formula formula_atom(slong form, int signs) {
    return (Formula){FORMULA_ATOM, signs, form, NULL, 0};
}
static inline bool formula_is_false(const Formula *f) { return f->kind == FORMULA_OR && !f->count; }

void formula_clear(Formula *f);
Formula formula_copy(const Formula *f);
/* Takes over `part`; one of the same kind gives its own parts. */
void formula_add(Formula *f, Formula part);
/* Makes f a conjunction with one more part, which it takes over. */
void formula_require(Formula *f, Formula part);
void formula_negate(Formula *f);
/* Turns < and > into <= and >=. */
void formula_close(Formula *f);

typedef void AtomVisitor(void *context, Formula *atom);
void formula_each_atom(Formula *f, AtomVisitor *visit, void *context);
/* Sets used[form] for each atom. */
void formula_mark_forms(bool *used, const Formula *f);

/* Folds constants, flattens, and merges sibling atoms on one form. The result is false or a
 * conjunction, so its `parts` are the constraints. */
void formula_simplify(Formula *f);

/* The relation that a constraint of a simplified formula puts on a form, or SIGNS_ANY. */
int formula_required_signs(const Formula *f, slong form);

/* 1 or 0 if the possible signs of the forms settle the formula, else -1. */
int formula_truth(const Formula *f, const int *possible);

/* By their form: no strict atom, or only strict atoms. Constants count as both. */
bool formula_is_closed(const Formula *f);
bool formula_is_open(const Formula *f);
/* No disjunction of two or more parts. */
bool formula_is_conjunction(const Formula *f);
