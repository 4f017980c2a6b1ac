#include "algebra/polyhedron.h"

#include <pthread.h>

#define GMPRATIONAL
#include <cddlib/setoper.h>

#include <cddlib/cdd.h>

static void start_library(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, dd_set_global_constants);
}

/* cddlib's rows are (b, -a), for a . x <= b. */
static dd_MatrixPtr inequalities(const fmpz_mat_t normals, slong more_rows, slong more_columns) {
    start_library();
    dd_MatrixPtr m = dd_CreateMatrix(normals->r + more_rows, 1 + normals->c + more_columns);
    m->representation = dd_Inequality;
    m->numbtype = dd_Rational;
    for (slong i = 0; i < normals->r; i++)
        for (slong j = 0; j < normals->c; j++) {
            fmpz_get_mpz(mpq_numref(m->matrix[i][1 + j]), AT(normals, i, j));
            mpq_neg(m->matrix[i][1 + j], m->matrix[i][1 + j]);
        }
    return m;
}

/* The primitive integer vector on the same ray. */
static void clear_denominators(fmpz *vector, mpq_t *rationals, slong length) {
    fmpq_mat_t row;
    fmpz_mat_t cleared;
    fmpq_mat_init(row, 1, length);
    fmpz_mat_init(cleared, 1, length);
    for (slong j = 0; j < length; j++) fmpq_set_mpq(fmpq_mat_entry(row, 0, j), rationals[j]);
    fmpq_mat_get_fmpz_mat_rowwise(cleared, NULL, row);
    matrix_make_primitive(cleared);
    for (slong j = 0; j < length; j++) fmpz_set(vector + j, AT(cleared, 0, j));
    fmpq_mat_clear(row);
    fmpz_mat_clear(cleared);
}

/* The columns without a pivot repeat the others, so they can be 0; what is left is a pointed cone. */
static slong *keep_pivot_columns(fmpz_mat_t pointed, const fmpz_mat_t normals) {
    slong *pivots = NEW(slong, normals->c);
    const slong rank = matrix_pivots(pivots, normals);
    matrix_reset(pointed, normals->r, rank);
    for (slong i = 0; i < normals->r; i++)
        for (slong j = 0; j < rank; j++) fmpz_set(AT(pointed, i, j), AT(normals, i, pivots[j]));
    return pivots;
}

/* Maximises t <= 1, where the strict rows have a . x + t <= 0. */
static Feasibility widest_point(fmpz *point, const fmpz_mat_t normals, const bool *strict) {
    const slong last = normals->c + 1;
    dd_MatrixPtr m = inequalities(normals, 1, 1);
    for (slong i = 0; i <= normals->r; i++)
        if (i == normals->r || strict[i]) mpq_set_si(m->matrix[i][last], -1, 1);
    mpq_set_si(m->matrix[normals->r][0], 1, 1);
    m->objective = dd_LPmax;
    mpq_set_si(m->rowvec[last], 1, 1);
    dd_ErrorType error = dd_NoError;
    dd_LPPtr program = dd_Matrix2LP(m, &error);
    if (error == dd_NoError) dd_LPSolve0(program, dd_DualSimplex, &error);
    Feasibility result = LP_FAILED;
    if (error == dd_NoError && program->LPS == dd_Optimal)
        result = mpq_sgn(program->optvalue) > 0 ? LP_FEASIBLE : LP_INFEASIBLE;
    if (result == LP_FEASIBLE) clear_denominators(point, program->sol + 1, normals->c);
    dd_FreeLPData(program);
    dd_FreeMatrix(m);
    return result;
}

Feasibility polyhedron_point(fmpz *point, const fmpz_mat_t normals, const bool *strict) {
    fmpz_mat_t pointed;
    fmpz_mat_init(pointed, 0, 0);
    slong *pivots = keep_pivot_columns(pointed, normals);
    fmpz *found = _fmpz_vec_init(pointed->c + 1);
    const Feasibility result = widest_point(found, pointed, strict);
    if (point && result == LP_FEASIBLE) {
        _fmpz_vec_zero(point, normals->c);
        for (slong j = 0; j < pointed->c; j++) fmpz_set(point + pivots[j], found + j);
    }
    _fmpz_vec_clear(found, pointed->c + 1);
    fmpz_mat_clear(pointed);
    flint_free(pivots);
    return result;
}

/* A sum of points, among which each normal that can be negative is. */
bool polyhedron_interior(fmpz *point, const fmpz_mat_t normals) {
    bool *strict = NEW(bool, normals->r);
    fmpz *next = _fmpz_vec_init(normals->c);
    _fmpz_vec_zero(point, normals->c);
    for (slong i = 0; i < normals->r; i++) strict[i] = !_fmpz_vec_is_zero(AT(normals, i, 0), normals->c);
    Feasibility last = polyhedron_point(point, normals, strict);
    const bool done = last != LP_INFEASIBLE;
    for (slong i = 0; !done && last != LP_FAILED && i < normals->r; i++) {
        if (vector_dot_sign(AT(normals, i, 0), point, normals->c)) continue;
        for (slong j = 0; j < normals->r; j++) strict[j] = j == i;
        last = polyhedron_point(next, normals, strict);
        if (last == LP_FEASIBLE) _fmpz_vec_add(point, point, next, normals->c);
    }
    _fmpz_vec_clear(next, normals->c);
    flint_free(strict);
    return last != LP_FAILED;
}

/* The extreme rays of a pointed cone go to the given columns of `rays`. */
static bool pointed_rays(fmpz_mat_t rays, const fmpz_mat_t pointed, const slong *columns) {
    dd_MatrixPtr m = inequalities(pointed, 0, 0);
    dd_ErrorType error = dd_NoError;
    dd_PolyhedraPtr cone = dd_DDMatrix2Poly(m, &error);
    dd_MatrixPtr generators = error == dd_NoError ? dd_CopyGenerators(cone) : NULL;
    const bool ok = generators != NULL;
    if (ok) {
        /* A cone without rays is given by its vertex. */
        const bool origin = generators->rowsize == 1 && mpq_sgn(generators->matrix[0][0]);
        fmpz *ray = _fmpz_vec_init(pointed->c);
        matrix_reset(rays, origin ? 0 : generators->rowsize, rays->c);
        for (slong i = 0; i < rays->r; i++) {
            clear_denominators(ray, generators->matrix[i] + 1, pointed->c);
            for (slong j = 0; j < pointed->c; j++) fmpz_set(AT(rays, i, columns[j]), ray + j);
        }
        _fmpz_vec_clear(ray, pointed->c);
        dd_FreeMatrix(generators);
    }
    dd_FreePolyhedra(cone);
    dd_FreeMatrix(m);
    return ok;
}

bool polyhedron_rays(fmpz_mat_t rays, const fmpz_mat_t normals) {
    fmpz_mat_t pointed;
    fmpz_mat_init(pointed, 0, 0);
    slong *pivots = keep_pivot_columns(pointed, normals);
    matrix_reset(rays, 0, normals->c);
    const bool ok = !pointed->c || pointed_rays(rays, pointed, pivots);
    fmpz_mat_clear(pointed);
    flint_free(pivots);
    return ok;
}
