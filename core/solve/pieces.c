#include "solve/pieces.h"

#include "algebra/codimension.h"
#include "base/partition.h"
#include "reduce/forms.h"
#include "reduce/product.h"
#include "solve/cost.h"

enum { MOST_DENSE_SIZE = 9, MOST_SPARSE_SIZE = 25, MOST_SPARSE_TERMS = 6 };

static const double BRIEF_SECONDS = 0.1;

/* The directions in which the other groups' forms do not change; in affine space, after the origin. */
static void own_directions(fmpz_mat_t basis, const System *s, slong *groups, slong group) {
    const slong first = s->space == SPACE_AFFINE;
    bool *used = NEW(bool, s->count);
    fmpz_mat_struct *borrowed = NEW(fmpz_mat_struct, system_matrices(s)), *work = matrices_new(2, 0),
                    *kernel = work + 1;
    slong count = 0;
    for (slong i = 0; i < s->formula.count; i++)
        if (partition_find(groups, i) != group) formula_mark_forms(used, s->formula.parts + i);
    for (slong m = 0; m < system_matrices(s); m++)
        if (used[m / s->layers]) borrowed[count++] = s->forms[m];
    stack_rows(work, s, borrowed, count, 0);
    matrix_kernel(kernel, work);
    matrix_reset(basis, s->n, first + kernel->c);
    if (first) fmpz_one(AT(basis, 0, 0));
    for (slong i = 0; kernel->c && i < kernel->r; i++)
        _fmpz_vec_set(AT(basis, first + i, first), AT(kernel, i, 0), kernel->c);
    matrices_free(work, 2);
    flint_free(borrowed);
    flint_free(used);
}

Factors factors_of(const System *s) {
    slong *groups = independent_groups(s);
    const slong count = partition_count(groups, s->formula.count);
    Factors factors = {0};
    if (count > 1) factors = (Factors){.systems = NEW(System, count), .bases = matrices_new(count, 0)};
    for (slong group = 0; count > 1 && group < s->formula.count; group++) {
        if (partition_find(groups, group) != group) continue;
        System *factor = factors.systems + factors.count;
        own_directions(factors.bases + factors.count, s, groups, group);
        *factor = group_system(s, groups, group);
        system_normalise(factor);
        system_restrict(factor, factors.bases + factors.count++);
    }
    flint_free(groups);
    return factors;
}

void factors_clear(Factors *factors) {
    for (slong i = 0; i < factors->count; i++) system_clear(factors->systems + i);
    flint_free(factors->systems);
    matrices_free(factors->bases, factors->count);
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

static void make_atom_strict(void *context, Formula *atom) {
    (void)context;
    atom->signs &= SIGNS_NE;
}

void formula_make_strict(Formula *f) { formula_each_atom(f, make_atom_strict, NULL); }

slong count_equations(const System *s) {
    slong count = 0;
    for (slong i = 0; i < s->formula.count; i++) count += s->formula.parts[i].signs == SIGN_ZERO;
    return count;
}

slong complex_dimension_bound(const System *s, slong hoped) {
    const slong needed = s->n - 1 - hoped, most = needed <= MOST_CODIMENSION ? needed : CHEAP_CODIMENSION;
    fmpz_mat_struct *borrowed = NEW(fmpz_mat_struct, s->count);
    slong count = 0;
    for (slong i = 0; i < s->count; i++)
        if (is_equation(s, i) && is_fixed(s, i, 0)) borrowed[count++] = *system_form(s, i);
    const slong codimension = count ? forms_codimension(borrowed, count, s->n, most) : 0;
    flint_free(borrowed);
    return s->n - 1 - codimension;
}

bool decomposition_is_brief(const System *s) {
    return s->n <= 3 || direct_seconds(s, ASK_BOREL_MOORE) < BRIEF_SECONDS;
}

bool decomposition_is_thinkable(const System *s) {
    return s->n <= MOST_DENSE_SIZE || (s->n <= MOST_SPARSE_SIZE && system_mean_terms(s) <= MOST_SPARSE_TERMS);
}

bool ideal_is_thinkable(const System *s) {
    return s->layers == 1 && count_equations(s) > 1 && decomposition_is_thinkable(s);
}
