#include "pencil/point_inertia.h"

#include <math.h>

#include "algebra/matrix.h"

/* Liouville's bound for the entries of one row together. A minor of size r has r times that. */
static double row_bound(const MatrixSum *sum, const Point *point) {
    slong most[MAX_LEVELS] = {0}, degrees[MAX_LEVELS];
    double length = 0;
    for (slong k = 0; k < sum->count; k++) {
        fmpz_mpoly_degrees_si(degrees, sum->weights + k, point->ring);
        for (slong v = 0; v < point->count; v++) most[v] = FLINT_MAX(most[v], degrees[v]);
        length = fmax(length, mpoly_log_length(sum->weights + k) +
                                  (double)FLINT_ABS(fmpz_mat_max_bits(sum->matrices + k)));
    }
    return point_bound(point, most, length + log2((double)(sum->count * sum->matrices->r)));
}

/* Whether the Schur complement is zero: its entries times `minor` are minors of the matrix. */
static bool rest_is_zero(arb_mat_t m, slong rank, const arb_t minor, double bound, slong precision) {
    for (slong i = rank; i < m->r; i++)
        for (slong j = rank; j <= i; j++) {
            arb_mul(arb_mat_entry(m, i, j), arb_mat_entry(m, i, j), minor, precision);
            if (!ball_proves_zero(arb_mat_entry(m, i, j), (double)(rank + 1) * bound)) return false;
        }
    return true;
}

Inertia point_inertia(const MatrixSum *sum, Point *point, slong least_corank) {
    const slong n = sum->matrices->r;
    Inertia inertia;
    arb_mat_t m;
    arb_t number;
    arb_mat_init(m, n, n);
    arb_init(number);
    for (slong precision = 64 + n / 16 * 64;; precision *= 2) {
        arb_mat_zero(m);
        for (slong k = 0; k < sum->count; k++) {
            point_evaluate(number, sum->weights + k, point, precision);
            for (slong i = 0; i < n; i++)
                for (slong j = 0; j <= i; j++)
                    arb_addmul_fmpz(arb_mat_entry(m, i, j), number, AT(sum->matrices + k, i, j), precision);
        }
        inertia = ball_inertia(m, number, precision);
        if (inertia.zero <= least_corank ||
            rest_is_zero(m, n - inertia.zero, number, row_bound(sum, point), precision))
            break;
    }
    arb_mat_clear(m);
    arb_clear(number);
    return inertia;
}
