#include "floating/cholesky.h"

#include <math.h>

#include "floating/dense.h"

bool cholesky_factor(double *factor, const double *gram, double ridge, slong size) {
    for (slong i = 0; i < size; i++) {
        double *row = factor + i * size;
        for (slong j = 0; j < i; j++)
            row[j] = (gram[i * size + j] - dense_dot(row, factor + j * size, j)) / factor[j * size + j];
        const double pivot = gram[i * size + i] + ridge - dense_dot(row, row, i);
        if (!(pivot > 0)) return false;
        row[i] = sqrt(pivot);
    }
    return true;
}

void cholesky_solve(double *y, const double *factor, const double *right, slong size) {
    for (slong i = 0; i < size; i++)
        y[i] = (right[i] - dense_dot(factor + i * size, y, i)) / factor[i * size + i];
    for (slong i = size - 1; i >= 0; i--) {
        y[i] /= factor[i * size + i];
        for (slong j = 0; j < i; j++) y[j] -= factor[i * size + j] * y[i];
    }
}
