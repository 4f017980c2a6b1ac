#include "numbers/field_point.h"

void field_point_init(FieldPoint *point) {
    fmpz_mat_init(point->basis, 0, 0);
    algebraic_init(&point->generator);
}

void field_point_clear(FieldPoint *point) {
    fmpz_mat_clear(point->basis);
    algebraic_clear(&point->generator);
}

void field_point_set(FieldPoint *copy, const FieldPoint *point) {
    matrix_reset(copy->basis, point->basis->r, point->basis->c);
    fmpz_mat_set(copy->basis, point->basis);
    algebraic_set(&copy->generator, &point->generator);
}

void field_point_set_elements(FieldPoint *point, const Algebraic *generator, const Element *coordinates,
                              slong n) {
    fmpz_t common, factor;
    fmpz_init_set_ui(common, 1);
    fmpz_init(factor);
    algebraic_set(&point->generator, generator);
    matrix_reset(point->basis, n, field_degree(generator));
    for (slong i = 0; i < n; i++) fmpz_lcm(common, common, coordinates[i].den);
    for (slong i = 0; i < n; i++) {
        fmpz_divexact(factor, common, coordinates[i].den);
        _fmpz_vec_scalar_mul_fmpz(AT(point->basis, i, 0), coordinates[i].coeffs, coordinates[i].length,
                                  factor);
    }
    fmpz_clear(common);
    fmpz_clear(factor);
}

void field_point_coordinate(Element *value, const FieldPoint *point, slong index) {
    fmpq_poly_zero(value);
    for (slong e = point->basis->c - 1; e >= 0; e--)
        fmpq_poly_set_coeff_fmpz(value, e, AT(point->basis, index, e));
}

void field_point_image(Element *value, const FieldPoint *point, const fmpz_mat_t m, slong row) {
    const slong degree = point->basis->c;
    fmpq_poly_zero(value);
    fmpq_poly_fit_length(value, degree);
    _fmpz_vec_zero(value->coeffs, degree);
    for (slong j = 0; j < m->c; j++)
        _fmpz_vec_scalar_addmul_fmpz(value->coeffs, AT(point->basis, j, 0), degree, AT(m, row, j));
    _fmpq_poly_set_length(value, degree);
    _fmpq_poly_normalise(value);
}

void field_point_value(Element *value, const FieldPoint *point, const fmpz_mat_t form) {
    Element *coordinate = elements_new(2), *image = coordinate + 1;
    fmpq_poly_zero(value);
    for (slong i = 0; i < form->r; i++) {
        field_point_coordinate(coordinate, point, i);
        if (fmpq_poly_is_zero(coordinate)) continue;
        field_point_image(image, point, form, i);
        fmpq_poly_addmul(value, coordinate, image);
    }
    element_reduce(value, &point->generator);
    elements_free(coordinate, 2);
}

int field_point_sign(FieldPoint *point, const fmpz_mat_t form) {
    Element *value = elements_new(1);
    field_point_value(value, point, form);
    const int sign = element_sign(value, &point->generator);
    elements_free(value, 1);
    return sign;
}
