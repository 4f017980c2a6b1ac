/* The eigenvalues in the pictures of pencils, in floating point. Nothing here is proved. */
#include <math.h>

#include "floating/dense.h"
#include "ops/ops.h"

/* A pixel of the triangle is 0 outside, 1 on det = 0, or 2 + (index mod this). */
enum { INDEX_PERIOD = 250 };

typedef struct {
    System system;
    double *forms; /* the true forms are these times `unit` */
    fmpq_t unit;
    double *vectors; /* the last eigenvectors, and then their eigenvalues */
} Pencil;

static bool pencil_read(Call *call, Pencil *pencil) {
    fmpq_init(pencil->unit);
    const bool ok = read_system(call, &pencil->system, pencil->unit);
    const System *s = &pencil->system;
    const slong size = s->n * s->n;
    pencil->forms = NEW(double, (s->count * size));
    pencil->vectors = NEW(double, size + s->n);
    slong bits = 0;
    for (slong i = 0; i < s->count; i++) bits = FLINT_MAX(bits, FLINT_ABS(fmpz_mat_max_bits(s->forms + i)));
    for (slong i = 0; i < s->count; i++)
        for (slong a = 0; a < size; a++)
            pencil->forms[i * size + a] = dense_scaled(AT(s->forms + i, a / s->n, a % s->n), -bits);
    fmpq_mul_2exp(pencil->unit, pencil->unit, (ulong)bits);
    return ok;
}

static void pencil_clear(Pencil *pencil) {
    system_clear(&pencil->system);
    fmpq_clear(pencil->unit);
    flint_free(pencil->forms);
    flint_free(pencil->vectors);
}

static void decompose(const Pencil *pencil, const double *weights) {
    const slong n = pencil->system.n;
    dense_combine(pencil->vectors, weights, pencil->forms, pencil->system.count, n);
    dense_eigen(pencil->vectors, pencil->vectors + n * n, n);
}

/* The triangle has its corners at (-1, -1), (1, -1) and (0, 1), and is drawn equilateral. */
static int triangle_pixel(const Pencil *pencil, double u, double v, double pen) {
    const slong n = pencil->system.n;
    const double top = (v + 1) / 2, weights[3] = {-(1 - top - u) / 2, -(1 - top + u) / 2, -top},
                 *q = pencil->vectors, *values = q + n * n;
    if (weights[0] > 0 || weights[1] > 0) return 0;
    decompose(pencil, weights);
    const double zero = 1e-11 * fmax(fabs(values[0]), fabs(values[n - 1]));
    slong index = 0, after = n - 1;
    while (index < n && values[index] < -zero) index++;
    while (after >= 0 && values[after] > zero) after--;
    for (int side = 0; side < 2; side++) {
        const slong j = side ? after + 1 : index - 1;
        if (j < 0 || j >= n) continue;
        double rates[3];
        for (int i = 0; i < 3; i++) rates[i] = dense_form_value(pencil->forms + i * n * n, q + j * n, n);
        const double across = (rates[0] - rates[1]) / 2,
                     upward = ((rates[0] + rates[1]) / 2 - rates[2]) / sqrt(3);
        if (fabs(values[j]) < pen * hypot(across, upward)) return 1;
    }
    return 2 + (int)(index % INDEX_PERIOD);
}

/* (pencil of three forms, width, height, half the width of a line): a byte a pixel, top row first. */
static bool raster_triangle(Call *call) {
    Pencil pencil CLEARED_BY(pencil_clear);
    if (!pencil_read(call, &pencil)) return false;
    const slong width = read_integer(&call->in), height = read_integer(&call->in);
    const double pen = read_float(&call->in);
    unsigned char *pixels = NEW(unsigned char, (width * height));
    for (slong row = 0; row < height; row++) {
        for (slong column = 0; column < width; column++) {
            const double u = (double)(2 * column + 1) / (double)width - 1;
            const double v = 1 - (double)(2 * row + 1) / (double)height;
            pixels[row * width + column] = (unsigned char)triangle_pixel(&pencil, u, v, pen);
        }
    }
    write_bytes(&call->out, TAG_STRING, pixels, (size_t)(width * height));
    flint_free(pixels);
    return true;
}

/* (pencil, list of weights): for each, the eigenvalues in increasing order, which in three variables are
 * followed by their eigenvectors; and the unit of the eigenvalues. */
static bool eigensystems(Call *call) {
    Pencil pencil CLEARED_BY(pencil_clear);
    if (!pencil_read(call, &pencil)) return false;
    const slong n = pencil.system.n;
    double *weights = NEW(double, pencil.system.count);
    write_tag(&call->out, TAG_LIST);
    for (expect_tag(&call->in, TAG_LIST); more_items(&call->in);) {
        expect_tag(&call->in, TAG_LIST);
        for (slong i = 0; i < pencil.system.count; i++) weights[i] = read_float(&call->in);
        expect_tag(&call->in, TAG_END);
        decompose(&pencil, weights);
        write_tag(&call->out, TAG_LIST);
        for (slong j = 0; j < n; j++) write_float(&call->out, pencil.vectors[n * n + j]);
        for (slong a = 0; n == 3 && a < n * n; a++) write_float(&call->out, pencil.vectors[a]);
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    write_rat(&call->out, pencil.unit);
    flint_free(weights);
    return true;
}

const Operation RASTER_OPERATIONS[] = {
    {"raster_triangle", raster_triangle, 0}, {"eigensystems", eigensystems, 0}, {0}};
