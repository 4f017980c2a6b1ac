/* What an ellipsis leaves out, in x1^2 + ... + x5^2, in x1, x3, ..., x9 or in x1 < ... < x5. */
#include "numbers/coefficients.h"
#include "read/formula/grammar.h"

/* The number that ends a name, as in x12, or -1. */
static slong final_number(const char *name, size_t *stem) {
    const size_t length = strlen(name);
    for (*stem = length; *stem && is_digit(name[*stem - 1]);) --*stem;
    const bool padded = name[*stem] == '0' && length > *stem + 1;
    return name_is_number(name) || *stem == length || length - *stem > 9 || padded
               ? -1
               : strtol(name + *stem, NULL, 10);
}

/* The least and the largest number that ends a variable; the largest is -1 if there is none. */
typedef struct {
    slong least, largest;
} Extent;

static Extent extent_of(const Names *names, const Value *value, Extent extent) {
    size_t stem;
    for (slong t = 0; t < value->poly.length; t++)
        for (uint32_t i = 0; i < value->poly.terms[t].count; i++) {
            const slong variable = term_powers(&value->poly, value->poly.terms + t)[i].variable;
            const slong number = final_number(names->name[variable], &stem);
            if (number >= 0)
                extent = (Extent){FLINT_MIN(extent.least, number), FLINT_MAX(extent.largest, number)};
        }
    for (slong i = 0; i < value->count; i++) extent = extent_of(names, value->parts + i, extent);
    return extent;
}

static Extent numbers_in(const Parser *parser, const Value *value) {
    return extent_of(&parser->work.parsed->names, value, (Extent){.least = WORD_MAX, .largest = -1});
}

/* The variable whose number is greater by `step`; -1 after a failure. */
static slong shifted_variable(Parser *parser, slong variable, slong step) {
    const char *name = parser->work.parsed->names.name[variable];
    size_t stem;
    const slong number = final_number(name, &stem);
    if (number < 0) return variable;
    char shifted[LIMIT_NAME + 24];
    const int length = snprintf(shifted, sizeof shifted, "%.*s%ld", (int)stem, name, number + step);
    return use_variable(parser, shifted, (size_t)length, parser->lexer.mark.at);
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
    const slong from = numbers_in(parser, value).largest;
    *step = numbers_in(parser, later).largest - from;
    if (from < 0 || *step <= 0) return UNLIKE;
    Value shifted CLEARED_BY(value_clear) = value_copy(value);
    parser->unused_depth++;
    const Likeness found = shift(parser, &shifted, *step) ? likeness(&shifted, later) : UNLIKE;
    parser->unused_depth--;
    return found;
}

/* The step that the terms before an ellipsis show, the latest first; 0 if they show no even one. The first
 * of a run may have a coefficient of its own, as in x0^2 - x1^2 - ... */
static slong find_step(Parser *parser, const Value *shown) {
    slong step = 0, earlier_step = 0;
    const Likeness second = shifted_likeness(parser, &step, shown + 1, shown);
    const Likeness third =
        shifted_likeness(parser, &earlier_step, shown + 2, second == UNLIKE ? shown : shown + 1);
    if (second == UNLIKE) {
        const Extent numbers = numbers_in(parser, shown);
        /* The pattern may be wider than one term, or step by more than 1. */
        if (third != UNLIKE || numbers.least < numbers.largest ||
            numbers_in(parser, shown + 1).largest == numbers.largest)
            parser->lexer.warning = "an ellipsis is read as raising the indices of the one term before it by "
                                    "1: write the first two terms, or use \\sum";
        return 1;
    }
    if (third == UNLIKE) return step;
    return second == EQUAL && (step == 1 || step == earlier_step) ? step : 0;
}

static bool fill(Parser *parser, Value *terms, const Value *shown, const Value *last) {
    const slong step = find_step(parser, shown);
    slong distance = 0;
    if (!step || shifted_likeness(parser, &distance, shown, last) != EQUAL || distance % step)
        return fail(parser->work.error, "the terms around an ellipsis must differ only by an index that "
                                        "rises evenly, as in x1^2 + ... + x5^2");
    bool ok =
        parser_spend(parser, (double)distance / (double)step * (double)(shown->poly.length + shown->count));
    for (slong offset = step; ok && offset < distance; offset += step) {
        Value term = value_copy(shown);
        ok = shift(parser, &term, offset);
        value_push(terms, &term);
    }
    return ok;
}

/* The terms before the dots were used up, so they are read again. One that is missing stays 0. */
bool parse_ellipsis(Parser *parser, Value *terms, RecentTerms *recent, Rule *rule, size_t dots) {
    const Mark resume = parser->lexer.mark;
    Value shown[RECENT_TERMS] = {0}, last = {0};
    bool ok = true;
    for (slong i = 0; ok && i < FLINT_MIN(recent->count, RECENT_TERMS); i++)
        ok = parser_rewind(parser, (Mark){recent->start[i], TOKEN_OPEN}) && rule(parser, shown + i);
    ok = ok && lexer_seek(&parser->lexer, resume);
    *recent = (RecentTerms){.start = {parser->lexer.start}, .count = 1};
    ok = ok && rule(parser, &last) && located(parser, dots, fill(parser, terms, shown, &last));
    value_push(terms, &last);
    for (slong i = 0; i < RECENT_TERMS; i++) value_clear(shown + i);
    return ok;
}
