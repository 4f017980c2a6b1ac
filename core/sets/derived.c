#include "sets/derived.h"

fmpz_mat_struct *system_add_constraint(System *s, int signs) {
    formula_require(&s->formula, formula_atom(s->count, signs));
    return system_add_form(s);
}

System system_in_affine_space(const System *set, ConePart part) {
    System s = system_copy(set);
    if (s.space == SPACE_AFFINE) return s;
    fmpz_mat_t basis;
    fmpz_mat_init(basis, s.n, s.n + 1);
    for (slong j = 0; j < s.n; j++) fmpz_one(AT(basis, j, j + 1));
    system_restrict(&s, basis);
    s.space = SPACE_AFFINE;
    if (part == UNIT_SPHERE) {
        fmpz_mat_struct *norm = system_add_constraint(&s, SIGN_ZERO);
        fmpz_mat_one(norm);
        fmpz_set_si(AT(norm, 0, 0), -1);
    }
    fmpz_mat_clear(basis);
    return s;
}

System system_with_eps_sphere(const System *s, SphereSize size, int signs) {
    System result = system_new(SPACE_AFFINE, s->n, PARAMETER_INFINITESIMAL, 2);
    for (slong i = 0; i < s->count; i++) fmpz_mat_set(system_add_form(&result), system_form(s, i));
    result.formula = formula_copy(&s->formula);
    fmpz_mat_struct *layers = system_add_constraint(&result, signs);
    fmpz_set_si(AT(layers + (size == SPHERE_SMALL), 0, 0), -1);
    for (slong j = 1; j < s->n; j++) fmpz_one(AT(layers + (size == SPHERE_LARGE), j, j));
    return result;
}

void system_exclude(System *s, const fmpz_mat_t rows) {
    fmpz_mat_struct *squares = system_add_constraint(s, SIGN_POSITIVE);
    matrix_transpose_into(squares, rows);
    matrix_multiply(squares, squares, rows);
}
