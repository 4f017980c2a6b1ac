/* The loops behind padded.h, for each width of vector. */
#pragma once

#include "floating/lanes.h"
#include "floating/views.h"

typedef struct {
    void (*combine)(Padded result, const double *matrices, slong area, const double *factors, slong count);
    void (*scale)(Padded result, Padded m, const double *scale);
    void (*product)(Padded c, Padded a, Padded b, ProductPart part);
    double (*squares)(Padded m, ProductPart part);
    /* From these sizes on the library is faster. Time both ways to fit them again. */
    slong library_product_size, library_eigen_size;
} VectorKernels;

extern const VectorKernels EACH_WIDTH(KERNELS);

/* Householder's reduction and the QR algorithm. */
typedef void Eigensolver(const Eigenproblem *problem);
Eigensolver EACH_WIDTH(tridiagonal_eigen);
