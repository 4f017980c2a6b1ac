#include "sets/constraints.h"

void system_make_empty(System *s) {
    formula_clear(&s->formula);
    s->formula.kind = FORMULA_OR;
}

bool is_equation(const System *s, slong form) { return system_required_signs(s, form) == SIGN_ZERO; }

bool is_fixed(const System *s, slong form, slong first) {
    for (slong e = 1; e < s->layers; e++)
        for (slong i = first; i < s->n; i++)
            if (!_fmpz_vec_is_zero(AT(system_form(s, form) + e, i, first), s->n - first)) return false;
    return true;
}

bool holds_at_origin(const System *s) {
    int *signs = NEW(int, s->count);
    for (slong i = 0; i < s->count; i++) signs[i] = SIGN_ZERO;
    const bool holds = formula_truth(&s->formula, signs) > 0;
    flint_free(signs);
    return holds;
}

slong count_equations(const System *s) {
    slong count = 0;
    for (slong i = 0; i < s->formula.count; i++) count += s->formula.parts[i].signs == SIGN_ZERO;
    return count;
}

slong find_relation(const System *s, int signs) {
    for (slong i = 0; i < s->formula.count; i++)
        if (s->formula.parts[i].signs == signs) return i;
    return -1;
}

slong shortest_disjunction(const System *s) {
    const Formula *parts = s->formula.parts;
    slong shortest = -1;
    for (slong i = 0; i < s->formula.count; i++)
        if (parts[i].kind == FORMULA_OR && (shortest < 0 || parts[i].count < parts[shortest].count))
            shortest = i;
    return shortest;
}

System system_replacing(const System *s, slong part, Formula replacement) {
    System copy = system_copy(s);
    formula_clear(copy.formula.parts + part);
    copy.formula.parts[part] = replacement;
    return copy;
}

System system_with_signs(const System *s, slong part, int signs) {
    return system_replacing(s, part, formula_atom(s->formula.parts[part].form, signs));
}

static void make_atom_strict(void *context, Formula *atom) {
    (void)context;
    atom->signs &= SIGNS_NE;
}

System system_interior(const System *s, EquationTest *is_kept) {
    System interior = system_copy(s);
    for (slong i = 0; i < s->formula.count; i++) {
        Formula *part = interior.formula.parts + i;
        if (part->signs != SIGN_ZERO || !is_kept(s, part->form))
            formula_each_atom(part, make_atom_strict, NULL);
    }
    system_normalise(&interior);
    return interior;
}
