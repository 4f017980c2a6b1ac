/* What an ellipsis leaves out, in x1^2 + ... + x5^2 or in x1, x3, ..., x9. */
#include "numbers/coefficients.h"
#include "read/formula/grammar.h"
#include "read/spelling.h"

/* The number that ends a name, as in x12, or -1. */
static slong final_number(const char *name, size_t *stem) {
    const size_t length = strlen(name);
    for (*stem = length; *stem && is_digit(name[*stem - 1]);) --*stem;
    const bool padded = name[*stem] == '0' && length > *stem + 1;
    return name_is_number(name) || *stem == length || length - *stem > 9 || padded
               ? -1
               : strtol(name + *stem, NULL, 10);
}

/* The largest number that ends a variable of the value, or -1. */
static slong highest_number(const Names *names, const Value *value) {
    slong highest = -1;
    size_t stem;
    for (slong t = 0; t < value->poly.length; t++)
        for (uint32_t i = 0; i < value->poly.terms[t].count; i++) {
            const slong variable = term_powers(&value->poly, value->poly.terms + t)[i].variable;
            highest = FLINT_MAX(highest, final_number(names->name[variable], &stem));
        }
    for (slong i = 0; i < value->count; i++) {
        const slong part = highest_number(names, value->parts + i);
        highest = FLINT_MAX(highest, part);
    }
    return highest;
}

/* The variable whose number is greater by `step`; -1 after a failure. */
static slong shifted_variable(Parser *parser, slong variable, slong step) {
    const char *name = parser->work.parsed->names.name[variable];
    size_t stem;
    const slong number = final_number(name, &stem);
    if (number < 0) return variable;
    char shifted[LIMIT_NAME + 24];
    const int length = snprintf(shifted, sizeof shifted, "%.*s%ld", (int)stem, name, number + step);
    const slong image = use_variable(parser, shifted, (size_t)length, parser->lexer.mark.at);
    Parsed *parsed = parser->work.parsed;
    if (image >= 0 && parsed_usage(parsed, variable)->typeset) parsed_usage(parsed, image)->typeset++;
    return image;
}

/* Adds `step` to the number of each numbered variable. */
static bool shift(Parser *parser, Value *value, slong step) {
    Poly *p = &value->poly, shifted = {0};
    bool ok = true;
    for (slong t = 0; ok && t < p->length; t++) {
        Poly term = {0};
        poly_push(&term, &p->terms[t].coefficient, NULL, 0);
        for (uint32_t i = 0; ok && i < p->terms[t].count; i++) {
            Power power = term_powers(p, p->terms + t)[i];
            Poly factor = {0};
            power.variable = (int32_t)shifted_variable(parser, power.variable, step);
            poly_push(&factor, &(const fmpq){1, 1}, &power, 1);
            ok = power.variable >= 0 && poly_mul(&term, &term, &factor, parser->work.error);
            poly_clear(&factor);
        }
        poly_append(&shifted, &term, 1);
        poly_clear(&term);
    }
    poly_normalise(&shifted);
    poly_move(p, &shifted);
    for (slong i = 0; ok && i < value->count; i++) ok = shift(parser, value->parts + i, step);
    return ok;
}

typedef enum { UNLIKE, SAME_MONOMIALS, EQUAL } Likeness;

static Likeness likeness(const Value *a, const Value *b) {
    const Poly *p = &a->poly, *q = &b->poly;
    if (a->count != b->count || p->length != q->length) return UNLIKE;
    Likeness least = a->kind == b->kind && a->sign == b->sign ? EQUAL : SAME_MONOMIALS;
    for (slong t = 0; t < p->length; t++) {
        const Term *s = p->terms + t, *u = q->terms + t;
        if (s->count != u->count ||
            (s->count && memcmp(term_powers(p, s), term_powers(q, u), s->count * sizeof(Power)) != 0))
            return UNLIKE;
        if (!fmpq_equal(&s->coefficient, &u->coefficient)) least = SAME_MONOMIALS;
    }
    for (slong i = 0; i < a->count; i++) {
        const Likeness part = likeness(a->parts + i, b->parts + i);
        least = FLINT_MIN(least, part);
    }
    return least;
}

/* How like `later` a shift makes `value`, and the step of that shift. */
static Likeness shifted_likeness(Parser *parser, slong *step, const Value *value, const Value *later) {
    const Names *names = &parser->work.parsed->names;
    const slong from = highest_number(names, value);
    *step = highest_number(names, later) - from;
    if (from < 0 || *step <= 0) return UNLIKE;
    Value shifted = value_copy(value);
    parser->unused_depth++;
    const Likeness found = shift(parser, &shifted, *step) ? likeness(&shifted, later) : UNLIKE;
    parser->unused_depth--;
    value_clear(&shifted);
    return found;
}

bool fill_ellipsis(Parser *parser, Value *between, const Value *earlier, const Value *before,
                   const Value *after) {
    slong step = 1, distance = 0;
    const Likeness lead = earlier ? shifted_likeness(parser, &step, earlier, before) : UNLIKE;
    if (lead == UNLIKE) step = 1;
    if (lead == SAME_MONOMIALS || shifted_likeness(parser, &distance, before, after) != EQUAL ||
        distance % step)
        return fail(parser->work.error,
                    "the terms around an ellipsis must differ only by a rising index, as in "
                    "x1^2 + ... + x5^2");
    bool ok = true;
    for (slong offset = step; ok && offset < distance; offset += step) {
        Value term = value_copy(before);
        parser->reread += (double)term.poly.length + (double)term.count;
        ok = (parser->reread <= LIMIT_TERMS ||
              fail(parser->work.error, "this passes the limit of %d terms", LIMIT_TERMS)) &&
             shift(parser, &term, offset);
        value_push(between, &term);
    }
    return ok;
}
