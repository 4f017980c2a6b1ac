#include "sets/formula.h"

void formula_clear(Formula *f) {
    for (slong i = 0; i < f->count; i++) formula_clear(f->parts + i);
    flint_free(f->parts);
    *f = (Formula){0};
}

Formula formula_copy(const Formula *f) {
    Formula copy = {f->kind, f->signs, f->form, NULL, 0};
    for (slong i = 0; i < f->count; i++) *PUSH(copy.parts, copy.count) = formula_copy(f->parts + i);
    return copy;
}

void formula_add(Formula *f, Formula part) {
    if (part.kind != f->kind && part.count != 1) {
        *PUSH(f->parts, f->count) = part;
        return;
    }
    for (slong i = 0; i < part.count; i++) formula_add(f, part.parts[i]);
    flint_free(part.parts);
}

void formula_require(Formula *f, Formula part) {
    Formula all = {0};
    formula_add(&all, *f);
    formula_add(&all, part);
    *f = all;
}

void formula_negate(Formula *f) {
    if (f->kind == FORMULA_ATOM) f->signs ^= SIGNS_ANY;
    else f->kind = f->kind == FORMULA_AND ? FORMULA_OR : FORMULA_AND;
    for (slong i = 0; i < f->count; i++) formula_negate(f->parts + i);
}

void formula_close(Formula *f) {
    if (f->kind == FORMULA_ATOM) f->signs |= SIGN_ZERO;
    for (slong i = 0; i < f->count; i++) formula_close(f->parts + i);
}

void formula_each_atom(Formula *f, AtomVisitor *visit, void *context) {
    if (f->kind == FORMULA_ATOM) visit(context, f);
    for (slong i = 0; i < f->count; i++) formula_each_atom(f->parts + i, visit, context);
}

void formula_mark_forms(bool *used, const Formula *f) {
    if (f->kind == FORMULA_ATOM) used[f->form] = true;
    for (slong i = 0; i < f->count; i++) formula_mark_forms(used, f->parts + i);
}

static int constant_truth(const Formula *f) {
    if (f->kind == FORMULA_ATOM) return f->signs == SIGNS_ANY ? 1 : f->signs ? -1 : 0;
    return f->count ? -1 : f->kind == FORMULA_AND;
}

/* By form, and then by place. */
static int compare_atoms(const void *a, const void *b) {
    const Formula *x = *(Formula *const *)a, *y = *(Formula *const *)b;
    return x->form != y->form ? (x->form > y->form) - (x->form < y->form) : (x > y) - (x < y);
}

/* Gives each atom to its first sibling on the same form, and leaves it neutral. */
static void merge_atoms(Formula *f) {
    Formula **atoms = NEW(Formula *, f->count);
    slong count = 0;
    for (slong i = 0; i < f->count; i++)
        if (f->parts[i].kind == FORMULA_ATOM) atoms[count++] = f->parts + i;
    qsort(atoms, (size_t)count, sizeof(Formula *), compare_atoms);
    for (slong i = 1, first = 0; i < count; i++) {
        if (atoms[i]->form != atoms[first]->form) {
            first = i;
            continue;
        }
        if (f->kind == FORMULA_AND) atoms[first]->signs &= atoms[i]->signs;
        else atoms[first]->signs |= atoms[i]->signs;
        *atoms[i] = (Formula){.kind = f->kind};
    }
    flint_free(atoms);
}

static Formula simplified(Formula f) {
    if (f.kind == FORMULA_ATOM) return f;
    Formula flat = {.kind = f.kind}, result = {.kind = f.kind};
    for (slong i = 0; i < f.count; i++) formula_add(&flat, simplified(f.parts[i]));
    flint_free(f.parts);
    merge_atoms(&flat);
    bool absorbed = false;
    for (slong i = 0; i < flat.count; i++) {
        const int truth = constant_truth(flat.parts + i);
        absorbed |= truth == (f.kind == FORMULA_OR);
        if (truth < 0) formula_add(&result, flat.parts[i]);
        else formula_clear(flat.parts + i);
    }
    flint_free(flat.parts);
    if (absorbed) {
        formula_clear(&result);
        result.kind = f.kind == FORMULA_AND ? FORMULA_OR : FORMULA_AND;
    }
    return result;
}

void formula_simplify(Formula *f) {
    Formula whole = {0};
    *PUSH(whole.parts, whole.count) = *f;
    *f = simplified(whole);
}

int formula_required_signs(const Formula *f, slong form) {
    for (slong p = 0; f->kind == FORMULA_AND && p < f->count; p++)
        if (f->parts[p].kind == FORMULA_ATOM && f->parts[p].form == form) return f->parts[p].signs;
    return SIGNS_ANY;
}

int formula_truth(const Formula *f, const int *possible) {
    if (f->kind == FORMULA_ATOM) {
        const int allowed = possible[f->form] & f->signs;
        return allowed == possible[f->form] ? 1 : allowed ? -1 : 0;
    }
    int result = f->kind == FORMULA_AND;
    for (slong i = 0; i < f->count; i++) {
        const int truth = formula_truth(f->parts + i, possible);
        if (truth == (f->kind == FORMULA_OR)) return truth;
        if (truth < 0) result = -1;
    }
    return result;
}

static bool all_atoms(const Formula *f, int zero_bit) {
    if (f->kind == FORMULA_ATOM) return constant_truth(f) >= 0 || (f->signs & SIGN_ZERO) == zero_bit;
    for (slong i = 0; i < f->count; i++)
        if (!all_atoms(f->parts + i, zero_bit)) return false;
    return true;
}

bool formula_is_closed(const Formula *f) { return all_atoms(f, SIGN_ZERO); }

bool formula_is_open(const Formula *f) { return all_atoms(f, 0); }

bool formula_is_conjunction(const Formula *f) {
    if (f->kind == FORMULA_OR && f->count > 1) return false;
    for (slong i = 0; i < f->count; i++)
        if (!formula_is_conjunction(f->parts + i)) return false;
    return true;
}
