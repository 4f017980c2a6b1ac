/* Resultants. Those of plane curves come from evaluation and interpolation modulo primes. */

#include "algebra/mpoly.h"
#include "base/runtime.h"

/* Below this degree in the eliminated variable, or with fewer terms than this in both polynomials together,
 * FLINT's resultant is the quicker. */
enum { LEAST_MODULAR_DEGREE = 5, LEAST_MODULAR_TERMS = 6 };

/* Whether the degree in y stays the same modulo the prime. */
static bool keeps_degree(const Bivariate *curve, ulong prime) {
    const fmpz_poly_struct *leading = curve->rows + curve->length - 1;
    return fmpz_fdiv_ui(leading->coeffs + leading->length - 1, prime) != 0;
}

typedef struct {
    Bivariate curves[2];
    slong points, prime_count;
    ulong *primes, *residues; /* `points` coefficients for each prime */
} Modular;

static void resultant_modulo(void *context, slong index) {
    const Modular *job = context;
    const ulong prime = job->primes[index];
    nmod_poly_struct *rows[2], slices[2];
    for (int c = 0; c < 2; c++) {
        rows[c] = NEW(nmod_poly_struct, job->curves[c].length);
        nmod_poly_init(slices + c, prime);
        for (slong i = 0; i < job->curves[c].length; i++) {
            nmod_poly_init(rows[c] + i, prime);
            fmpz_poly_get_nmod_poly(rows[c] + i, job->curves[c].rows + i);
        }
    }
    ulong *xs = NEW(ulong, 2 * job->points), *ys = xs + job->points;
    for (slong found = 0, x = 0; found < job->points; x++) {
        bool full_degree = true;
        for (int c = 0; c < 2; c++) {
            for (slong i = job->curves[c].length - 1; i >= 0; i--)
                nmod_poly_set_coeff_ui(slices + c, i, nmod_poly_evaluate_nmod(rows[c] + i, (ulong)x));
            full_degree &= slices[c].length == job->curves[c].length;
        }
        if (!full_degree) continue;
        xs[found] = (ulong)x;
        ys[found++] = nmod_poly_resultant(slices, slices + 1);
    }
    _nmod_poly_interpolate_nmod_vec(job->residues + index * job->points, xs, ys, job->points, slices->mod);
    for (int c = 0; c < 2; c++) {
        for (slong i = 0; i < job->curves[c].length; i++) nmod_poly_clear(rows[c] + i);
        nmod_poly_clear(slices + c);
        flint_free(rows[c]);
    }
    flint_free(xs);
}

static void combine_residues(fmpz_poly_t result, const Modular *job) {
    fmpz_comb_t comb;
    fmpz_comb_temp_t temporary;
    fmpz_comb_init(comb, job->primes, job->prime_count);
    fmpz_comb_temp_init(temporary, comb);
    ulong *column = NEW(ulong, job->prime_count);
    fmpz_poly_fit_length(result, job->points);
    for (slong i = 0; i < job->points; i++) {
        for (slong p = 0; p < job->prime_count; p++) column[p] = job->residues[p * job->points + i];
        fmpz_multi_CRT_ui(result->coeffs + i, column, comb, temporary, 1);
    }
    _fmpz_poly_set_length(result, job->points);
    _fmpz_poly_normalise(result);
    flint_free(column);
    fmpz_comb_temp_clear(temporary);
    fmpz_comb_clear(comb);
}

static void plane_resultant(Mpoly *result, const Mpoly *f, const Mpoly *g, slong x, slong y,
                            const Ring *ring) {
    Modular job = {.curves = {bivariate_of(f, x, y, ring), bivariate_of(g, x, y, ring)}};
    const Bivariate *a = job.curves, *b = job.curves + 1;
    const slong m = a->length - 1, n = b->length - 1;
    /* The degree is bounded by Sylvester's matrix, row by row and by weights (Bezout). Its coefficients
     * are bounded by the product of the rows' lengths. */
    const slong by_rows = n * fmpz_mpoly_degree_si(f, x, ring) + m * fmpz_mpoly_degree_si(g, x, ring);
    const slong by_weights =
        n * fmpz_mpoly_total_degree_si(f, ring) + m * fmpz_mpoly_total_degree_si(g, ring) - m * n;
    job.points = 1 + FLINT_MIN(by_rows, by_weights);
    const double bits = (double)n * mpoly_log_length(f) + (double)m * mpoly_log_length(g) + 2;
    for (ulong prime = PRIME_START; (double)(job.prime_count * (FLINT_BITS - 3)) < bits;) {
        prime = n_nextprime(prime, 1);
        if (keeps_degree(a, prime) && keeps_degree(b, prime)) *PUSH(job.primes, job.prime_count) = prime;
    }
    job.residues = NEW(ulong, job.points * job.prime_count);
    parallel_for(job.prime_count, resultant_modulo, &job, SHARE_IF_SLOW);
    fmpz_poly_t dense;
    fmpz_poly_init(dense);
    combine_residues(dense, &job);
    fmpz_mpoly_set_fmpz_poly(result, dense, x, ring);
    fmpz_poly_clear(dense);
    bivariate_clear(job.curves);
    bivariate_clear(job.curves + 1);
    flint_free(job.primes);
    flint_free(job.residues);
}

bool mpoly_resultant(Mpoly *result, const Mpoly *f, const Mpoly *g, slong variable, const Ring *ring,
                     Error *error) {
    slong others = 0, other = 0;
    for (slong v = 0; v < fmpz_mpoly_ctx_nvars(ring); v++)
        if (v != variable && (fmpz_mpoly_degree_si(f, v, ring) > 0 || fmpz_mpoly_degree_si(g, v, ring) > 0)) {
            others++;
            other = v;
        }
    if (others == 1 && f->length + g->length >= LEAST_MODULAR_TERMS &&
        FLINT_MIN(fmpz_mpoly_degree_si(f, variable, ring), fmpz_mpoly_degree_si(g, variable, ring)) >=
            LEAST_MODULAR_DEGREE) {
        plane_resultant(result, f, g, other, variable, ring);
        return true;
    }
    return fmpz_mpoly_resultant(result, f, g, variable, ring) ||
           fail(error, "FLINT could not compute a resultant");
}

bool mpoly_discriminant(Mpoly *result, const Mpoly *f, slong variable, const Ring *ring, Error *error) {
    Mpoly *work = mpolys_new(2, ring);
    fmpz_mpoly_derivative(work, f, variable, ring);
    bool ok = mpoly_resultant(work + 1, f, work, variable, ring, error);
    mpoly_leading(work, f, variable, ring);
    ok = ok && (fmpz_mpoly_divides(result, work + 1, work, ring) ||
                fail(error, "internal error: inexact discriminant"));
    mpolys_free(work, 2, ring);
    return ok;
}
