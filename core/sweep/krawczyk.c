#include "sweep/krawczyk.h"

#include <math.h>

#include "floating/rounding.h"

/* An approximate inverse of the slopes, by Gauss and Jordan. It may be garbage. */
static void invert(KrawczykMatrix inverse, const LinearSystem *system) {
    const slong n = system->size;
    double rows[MAX_SWEEP_FORMS][2 * MAX_SWEEP_FORMS], held[2 * MAX_SWEEP_FORMS];
    for (slong i = 0; i < n; i++) {
        memcpy(rows[i], system->slopes[i], (size_t)n * sizeof(double));
        for (slong j = 0; j < n; j++) rows[i][n + j] = i == j;
    }
    for (slong k = 0; k < n; k++) {
        slong pivot = k;
        for (slong i = k + 1; i < n; i++)
            if (fabs(rows[i][k]) > fabs(rows[pivot][k])) pivot = i;
        const double reciprocal = 1 / rows[pivot][k];
        for (slong j = 0; j < 2 * n; j++) {
            held[j] = rows[pivot][j] * reciprocal;
            rows[pivot][j] = rows[k][j];
        }
        for (slong i = 0; i < n; i++) {
            const double factor = rows[i][k];
            for (slong j = 0; j < 2 * n; j++) rows[i][j] = i == k ? held[j] : rows[i][j] - factor * held[j];
        }
    }
    for (slong i = 0; i < n; i++) memcpy(inverse[i], rows[i] + n, (size_t)n * sizeof(double));
}

/* d - C f(d) = -C values + (I - C slopes) d - C (the rest of f). */
void krawczyk_image(LinearImage *image, const LinearSystem *system) {
    const slong size = image->size = system->size;
    invert(image->inverse, system);
    for (slong k = 0; k < size; k++) {
        const double *row = image->inverse[k];
        double middle = 0, radius = 0;
        for (slong i = 0; i < size; i++) {
            double defect = k == i, terms = 1;
            for (slong j = 0; j < size; j++) {
                defect -= row[j] * system->slopes[j][i];
                terms += fabs(row[j] * system->slopes[j][i]);
            }
            middle -= row[i] * system->values[i];
            radius += (fabs(defect) + SUM_SLACK * terms) * system->radii[i] +
                      fabs(row[i]) * (system->errors[i] + SUM_SLACK * fabs(system->values[i]));
        }
        image->middle[k] = middle;
        image->radius[k] = radius * ROUND_UP;
    }
}

void krawczyk_place(double *low, double *high, double origin, const LinearImage *image, slong k) {
    const double middle = origin + image->middle[k];
    const double radius = (image->radius[k] + 8 * ROUNDOFF * (1 + fabs(middle))) * ROUND_UP;
    *low = middle - radius;
    *high = middle + radius;
}

int krawczyk_degree(const LinearImage *image) {
    arb_mat_t inverse;
    arb_t determinant;
    arb_mat_init(inverse, image->size, image->size);
    arb_init(determinant);
    for (slong i = 0; i < image->size; i++)
        for (slong j = 0; j < image->size; j++) arb_set_d(arb_mat_entry(inverse, i, j), image->inverse[i][j]);
    arb_mat_det(determinant, inverse, 128);
    const int sign = arb_contains_zero(determinant) ? 0 : arf_sgn(arb_midref(determinant));
    arb_mat_clear(inverse);
    arb_clear(determinant);
    return sign;
}
