/* For an infinitesimal delta, Q - delta |x|^2 is nondegenerate on every face, and negative on a neighbourhood
 * that retracts to {Q <= 0}. For a generic q, f = (Q - delta |x|^2) / 2 + q . x is then a Morse function on a
 * closed cone F, and its lowest sublevel sets have the homotopy type of {Q <= 0} in F on the sphere. As F is
 * contractible,
 *
 *     chi = 1 - sum of (-1)^index,
 *
 * over the critical points x of f on the open faces G of F at which f grows along every ray of F
 * outside G. */
#include "pencil/polyhedral.h"

#include "algebra/face_lattice.h"
#include "algebra/inertia.h"
#include "base/runtime.h"

enum { MOST_FACES = 2000000, TILT_BITS = 24, ATTEMPTS = 8 };

typedef struct {
    const PolyhedronFace *face;
    slong rays, coefficient;
} ClosedFace;

typedef struct {
    const fmpz_mat_struct *form, *normals;
    FaceLattice lattice;
    ClosedFace *terms; /* the cone's indicator, as a combination of closed faces */
    slong term_count;
    fmpz_mat_t tilt; /* q, a column */
    atomic_long sums[2];
    atomic_bool tilt_is_special;
} Count;

static slong ray_words(const Count *count) { return count->lattice.rays->r / FLINT_BITS + 1; }

static bool is_subset(const ulong *a, const ulong *b, slong words) {
    for (slong w = 0; w < words; w++)
        if (a[w] & ~b[w]) return false;
    return true;
}

static int by_more_rays(const void *left, const void *right) {
    const ClosedFace *a = left, *b = right;
    return (a->rays < b->rays) - (a->rays > b->rays);
}

/* Moebius inversion, from the largest face down. */
static void find_terms(Count *count, const bool *strict) {
    const slong words = ray_words(count);
    count->terms = NEW(ClosedFace, count->lattice.count);
    for (slong i = 0; i < count->lattice.count; i++) {
        count->terms[i].face = count->lattice.faces + i;
        for (slong w = 0; w < words; w++)
            count->terms[i].rays += __builtin_popcountl(count->lattice.faces[i].rays[w]);
    }
    qsort(count->terms, (size_t)count->lattice.count, sizeof(ClosedFace), by_more_rays);
    for (slong i = 0; i < count->lattice.count; i++) {
        ClosedFace term = count->terms[i];
        term.coefficient = 1;
        for (slong m = 0; m < count->normals->r; m++)
            if (strict[m] && bits_have(term.face->tight, m)) term.coefficient = 0;
        for (slong t = 0; t < count->term_count; t++)
            if (is_subset(term.face->rays, count->terms[t].face->rays, words))
                term.coefficient -= count->terms[t].coefficient;
        if (term.coefficient) count->terms[count->term_count++] = term;
    }
}

/* The critical point on a face's span is x = u / delta + v + ..., and the gradient there is g / delta + h +
 * .... Each is a row, scaled by one positive number. For -Q, v and g change sign. */
enum { ROW_U, ROW_V, ROW_G, ROW_H, ROWS };

/* With A the form on the span, in the basis B, and K its kernel, u = B K z and v = B y solve
 * A y - B^T B K z = -B^T q and (B^T B K)^T y = 0. Then g = Q u and h = Q v - u + q. */
static void expand_critical_point(fmpz_mat_t series, const Count *count, const fmpz_mat_t basis,
                                  const fmpz_mat_t restricted) {
    const slong n = basis->r, d = basis->c;
    fmpz_mat_struct *work = matrices_new(6, 0), *transpose = work + 1, *kernel = work + 2, *border = work + 3,
                    *right = work + 4, *solution = work + 5;
    fmpz_t denominator;
    fmpz_init_set_ui(denominator, 1);
    matrix_transpose_into(transpose, basis);
    if (matrix_rank_lower_bound(restricted) < d) matrix_kernel(kernel, restricted);
    else matrix_reset(kernel, d, 0);
    matrix_multiply(kernel, basis, kernel);
    matrix_multiply(border, transpose, kernel);
    const slong size = d + kernel->c;
    matrix_reset(work, size, size);
    matrix_reset(right, size, 1);
    matrix_reset(solution, size, 1);
    for (slong i = 0; i < d; i++) {
        _fmpz_vec_set(AT(work, i, 0), AT(restricted, i, 0), d);
        for (slong j = d; j < size; j++) {
            fmpz_neg(AT(work, i, j), AT(border, i, j - d));
            fmpz_set(AT(work, j, i), AT(border, i, j - d));
        }
        for (slong j = 0; j < n; j++) fmpz_submul(AT(right, i, 0), AT(basis, j, i), AT(count->tilt, j, 0));
    }
    if (size) fmpz_mat_solve_fflu(solution, denominator, work, right);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < d; j++) fmpz_addmul(AT(series, ROW_V, i), AT(basis, i, j), AT(solution, j, 0));
        for (slong j = d; j < size; j++)
            fmpz_addmul(AT(series, ROW_U, i), AT(kernel, i, j - d), AT(solution, j, 0));
        fmpz_mul(AT(series, ROW_H, i), AT(count->tilt, i, 0), denominator);
        fmpz_sub(AT(series, ROW_H, i), AT(series, ROW_H, i), AT(series, ROW_U, i));
    }
    for (slong i = 0; i < n; i++) {
        _fmpz_vec_scalar_addmul_fmpz(AT(series, ROW_G, 0), AT(count->form, i, 0), n, AT(series, ROW_U, i));
        _fmpz_vec_scalar_addmul_fmpz(AT(series, ROW_H, 0), AT(count->form, i, 0), n, AT(series, ROW_V, i));
    }
    if (fmpz_sgn(denominator) < 0) fmpz_mat_neg(series, series);
    fmpz_clear(denominator);
    matrices_free(work, 6);
}

/* The sign of a linear form at the point (row U) or at the gradient (row G), for `side` times Q. Two terms of
 * the series decide it unless q is special. */
static int series_sign(Count *count, const fmpz *linear, const fmpz_mat_t series, int row, int side) {
    const int leading = vector_dot_sign(linear, AT(series, row, 0), series->c);
    if (leading) return row == ROW_G ? side * leading : leading;
    const int next = vector_dot_sign(linear, AT(series, row + 1, 0), series->c);
    if (!next) count->tilt_is_special = true;
    return row == ROW_G ? next : side * next;
}

/* The sum of the coefficients of the closed faces in which the point is critical. */
static slong critical_weight(Count *count, const PolyhedronFace *face, const fmpz_mat_t series, int side) {
    for (slong m = 0; m < count->normals->r; m++)
        if (!bits_have(face->tight, m) &&
            series_sign(count, AT(count->normals, m, 0), series, ROW_U, side) >= 0)
            return 0;
    const slong words = ray_words(count);
    ulong *rising = NEW(ulong, words);
    for (slong r = 0; r < count->lattice.rays->r; r++)
        if (bits_have(face->rays, r) ||
            series_sign(count, AT(count->lattice.rays, r, 0), series, ROW_G, side) > 0)
            bits_add(rising, r);
    slong weight = 0;
    for (const ClosedFace *term = count->terms; term < count->terms + count->term_count; term++)
        if (is_subset(face->rays, term->face->rays, words) && is_subset(term->face->rays, rising, words))
            weight += term->coefficient;
    flint_free(rising);
    return weight;
}

static void visit_face(void *context, slong index) {
    Count *count = context;
    const PolyhedronFace *face = count->lattice.faces + index;
    fmpz_mat_struct *restricted = matrices_new(3, 0), *basis = restricted + 1, *series = restricted + 2;
    face_normals(restricted, face, count->normals);
    matrix_kernel(basis, restricted);
    matrix_congruence(restricted, count->form, basis);
    matrix_reset(series, ROWS, basis->r);
    expand_critical_point(series, count, basis, restricted);
    const slong below = critical_weight(count, face, series, 1),
                above = critical_weight(count, face, series, -1);
    if (below || above) {
        const Inertia inertia = matrix_inertia_exact(restricted);
        count->sums[0] += below * parity_sign(inertia.negative + inertia.zero);
        count->sums[1] += above * parity_sign(inertia.positive + inertia.zero);
    }
    matrices_free(restricted, 3);
    progress_step();
}

static bool count_critical_points(Count *count) {
    uint64_t seed = 5;
    count->tilt_is_special = true;
    for (int attempt = 0; attempt < ATTEMPTS && count->tilt_is_special; attempt++) {
        for (slong i = 0; i < count->tilt->r; i++)
            fmpz_set_si(AT(count->tilt, i, 0), random_signed(&seed, (WORD(1) << TILT_BITS) - 1));
        count->tilt_is_special = false;
        count->sums[0] = 0;
        count->sums[1] = 0;
        progress_begin("visiting faces", count->lattice.count);
        parallel_for(count->lattice.count, visit_face, count, SHARE_IF_SLOW);
    }
    return !count->tilt_is_special;
}

bool cone_parts(ConeParts *parts, const fmpz_mat_t form, const fmpz_mat_t normals, const bool *strict,
                Error *error) {
    Count count = {.form = form, .normals = normals};
    fmpz_mat_init(count.tilt, form->r, 1);
    bool ok = face_lattice_init(&count.lattice, normals, MOST_FACES) ||
              fail(error, "the polyhedron has more than %d faces", MOST_FACES);
    if (ok) find_terms(&count, strict);
    ok = ok && (count_critical_points(&count) ||
                fail(error, "no generic Morse function was found on the polyhedron"));
    *parts = (ConeParts){.below = -count.sums[0], .above = -count.sums[1]};
    for (const ClosedFace *term = count.terms; ok && term < count.terms + count.term_count; term++) {
        /* A face meets the sphere in a disc, unless it is a subspace. */
        parts->whole +=
            term->coefficient * (term->rays ? 1 : 1 - parity_sign(form->r - fmpz_mat_rank(normals)));
        parts->below += term->coefficient;
        parts->above += term->coefficient;
    }
    flint_free(count.terms);
    face_lattice_clear(&count.lattice);
    fmpz_mat_clear(count.tilt);
    return ok;
}

/* The largest is a sum of n products of a minor of size 2 n + 1, which has q in one column and delta on its
 * diagonal, and one of size n. A non-zero integer polynomial has no root in (0, 1 / (1 + the sum of its
 * coefficients' sizes)). */
slong cone_parts_precision(slong n, slong bits) {
    return (3 * n + 2) * (bits + 1 + (slong)FLINT_BIT_COUNT((ulong)(2 * n + 1))) + TILT_BITS + 1;
}
