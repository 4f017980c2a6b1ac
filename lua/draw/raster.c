/* The floating-point part of pictures: a byte for each pixel, top row first. Nothing here is proved,
 * and no number that a picture shows comes from here. */
#include <math.h>

#include "floating/dense.h"
#include "ops/ops.h"

/* A pixel of a set in the plane; one of a shaded view is 1 + SHADES * material + shade. */
enum { PIXEL_OUTSIDE, PIXEL_INSIDE, PIXEL_EDGE, PIXEL_OPEN_EDGE };
enum { SHADES = 16, MATERIAL_SET = 0, MATERIAL_CUT = 1, MATERIAL_SPHERE = 2 };
/* A pixel of the triangle is 0 outside, 1 on det = 0, or 2 + (index mod this). */
enum { INDEX_PERIOD = 250 };

typedef struct {
    System system;
    double *forms;
    int *signs;
    slong width, height;
    double pen; /* half a line's width, in the units of the scene */
} Scene;

static const double *scene_form(const Scene *scene, slong i) {
    return scene->forms + i * scene->system.n * scene->system.n;
}

/* With `alike`, the forms keep their relative sizes. */
static bool scene_read(Call *call, Scene *scene, bool alike) {
    fmpq_t scale;
    fmpq_init(scale);
    const bool ok = read_system(call, &scene->system, scale);
    fmpq_clear(scale);
    const System *s = &scene->system;
    scene->forms = NEW(double, s->count * s->n * s->n), scene->signs = NEW(int, s->count);
    slong bits = 0;
    for (slong i = 0; i < s->count; i++) bits = FLINT_MAX(bits, FLINT_ABS(fmpz_mat_max_bits(s->forms + i)));
    for (slong i = 0; i < s->count; i++) {
        const slong shift = alike ? -bits : -FLINT_ABS(fmpz_mat_max_bits(s->forms + i));
        for (slong a = 0; a < s->n * s->n; a++)
            scene->forms[i * s->n * s->n + a] = dense_scaled(AT(s->forms + i, a / s->n, a % s->n), shift);
    }
    return ok;
}

static bool scene_clear(Scene *scene, bool ok) {
    system_clear(&scene->system), flint_free(scene->forms), flint_free(scene->signs);
    return ok;
}

static double bilinear(const double *form, const double *x, const double *y, slong n) {
    double value = 0;
    for (slong j = 0; j < n; j++) value += y[j] * dense_dot(form + j * n, x, n);
    return value;
}

/* Half the gradient, without its X0 entry in affine space. Returns its length. */
static double gradient(double *result, const Scene *scene, slong form, const double *x) {
    const slong n = scene->system.n, first = scene->system.space == SPACE_AFFINE;
    for (slong j = first; j < n; j++) result[j - first] = dense_dot(scene_form(scene, form) + j * n, x, n);
    return sqrt(dense_dot(result, result, n - first));
}

/* The truth at x, where a form whose zeros pass within `reach` may have any sign in `blurred`. */
static int truth_at(Scene *scene, const double *x, double reach, int blurred) {
    for (slong i = 0; i < scene->system.count; i++) {
        double slope[4];
        const double value = bilinear(scene_form(scene, i), x, x, scene->system.n);
        const bool near = reach > 0 && fabs(value) < 2 * reach * gradient(slope, scene, i, x);
        scene->signs[i] = near ? blurred : sign_bit((value > 0) - (value < 0));
    }
    return formula_truth(&scene->system.formula, scene->signs);
}

static int plane_pixel(Scene *scene, const double *x) {
    const int robust = truth_at(scene, x, scene->pen, SIGNS_ANY);
    if (robust >= 0) return robust;
    return truth_at(scene, x, scene->pen, SIGN_ZERO) ? PIXEL_EDGE : PIXEL_OPEN_EDGE;
}

/* The viewer's right, up and backward directions. */
static const double VIEW[3][3] = {
    {-0.913545, 0.406737, 0}, {-0.139112, -0.312451, 0.939693}, {0.382207, 0.858452, 0.342020}};

static int shaded(int material, const double *normal) {
    const double light[3] = {-0.35, 0.5, 0.79}, side = dense_dot(VIEW[2], normal, 3) < 0 ? -1 : 1;
    double lit = 0;
    for (int i = 0; i < 3; i++) lit += side * light[i] * dense_dot(VIEW[i], normal, 3);
    return 1 + SHADES * material +
           (int)fmin(SHADES - 1, fmax(0, SHADES * lit / sqrt(dense_dot(normal, normal, 3))));
}

static int sphere_pixel(Scene *scene, double u, double v) {
    if (u * u + v * v > 1) return PIXEL_OUTSIDE;
    double x[3];
    for (int i = 0; i < 3; i++) x[i] = u * VIEW[0][i] + v * VIEW[1][i] + sqrt(1 - u * u - v * v) * VIEW[2][i];
    return shaded(truth_at(scene, x, 0, 0) || truth_at(scene, x, scene->pen, SIGN_ZERO) ? MATERIAL_SET
                                                                                        : MATERIAL_SPHERE,
                  x);
}

/* A place on a ray where form `form` vanishes or comes nearest to it; -1 for the cutting ball. */
typedef struct {
    double depth;
    slong form;
} Event;

static int compare_events(const void *a, const void *b) {
    const double x = ((const Event *)a)->depth, y = ((const Event *)b)->depth;
    return (x > y) - (x < y);
}

static slong find_events(Event *events, const Scene *scene, const double *origin, const double *direction,
                         double reach) {
    slong count = 0;
    events[count++] = (Event){-reach, -1};
    for (slong i = 0; i < scene->system.count; i++) {
        const double *form = scene_form(scene, i);
        const double a = bilinear(form, direction, direction, 4), b = bilinear(form, origin, direction, 4),
                     c = bilinear(form, origin, origin, 4);
        const double q = -(b + copysign(sqrt(fmax(0, b * b - a * c)), b)),
                     depths[2] = {q / a, b * b < a * c ? NAN : c / q};
        for (int r = 0; r < 2; r++)
            if (fabs(depths[r]) < reach) events[count++] = (Event){depths[r], i};
    }
    qsort(events, (size_t)count, sizeof *events, compare_events);
    events[count] = (Event){reach, -1};
    return count;
}

/* Whether a point at which a form vanishes is in the set, or on a thickened curve or point of it. */
static bool on_thin_part(Scene *scene, const double *x, slong form) {
    double slope[3];
    if (form < 0) return false;
    const double value = bilinear(scene_form(scene, form), x, x, 4), steep = gradient(slope, scene, form, x);
    /* A ray that passes a smooth surface by would otherwise draw an outline. */
    const bool crossed = fabs(value) < 1e-6 * scene->pen * steep,
               singular = steep < 8 * scene->pen * dense_norm(scene_form(scene, form) + 4, 12);
    return (crossed || singular) && truth_at(scene, x, 2 * scene->pen, SIGN_ZERO);
}

static int space_pixel(Scene *scene, const double *centre, double radius, double u, double v, Event *events) {
    if (u * u + v * v > 1) return PIXEL_OUTSIDE;
    double origin[4] = {1}, direction[4] = {0}, x[4] = {1}, beyond[4] = {1}, normal[3];
    for (int i = 0; i < 3; i++)
        origin[i + 1] = centre[i] + radius * (u * VIEW[0][i] + v * VIEW[1][i]),
                   direction[i + 1] = -VIEW[2][i];
    const slong count = find_events(events, scene, origin, direction, radius * sqrt(1 - u * u - v * v));
    for (slong e = 0; e < count; e++) {
        for (int i = 1; i < 4; i++) {
            x[i] = origin[i] + events[e].depth * direction[i];
            beyond[i] = origin[i] + (events[e].depth + events[e + 1].depth) / 2 * direction[i];
            normal[i - 1] = x[i] - centre[i - 1];
        }
        if (!truth_at(scene, beyond, 0, 0) && !on_thin_part(scene, x, events[e].form)) continue;
        if (events[e].form >= 0) gradient(normal, scene, events[e].form, x);
        return shaded(events[e].form < 0 ? MATERIAL_CUT : MATERIAL_SET, normal);
    }
    return PIXEL_OUTSIDE;
}

static void read_size(Call *call, Scene *scene) {
    scene->width = read_integer(&call->in), scene->height = read_integer(&call->in);
    scene->pen = read_float(&call->in);
}

/* The centre of a pixel, in the square [-1, 1]^2. */
static double pixel_u(const Scene *scene, slong pixel) {
    return (double)(2 * (pixel % scene->width) + 1) / (double)scene->width - 1;
}

static double pixel_v(const Scene *scene, slong pixel) {
    const slong row = pixel / scene->width;
    return 1 - (double)(2 * row + 1) / (double)scene->height;
}

/* (system in 2 or 3 variables, width, height, pen, radius, three coordinates of the centre) */
static bool raster_set(Call *call) {
    Scene scene;
    if (!scene_read(call, &scene, false)) return scene_clear(&scene, false);
    read_size(call, &scene);
    const double radius = read_float(&call->in);
    double centre[3];
    for (int i = 0; i < 3; i++) centre[i] = read_float(&call->in);
    scene.pen *= radius;
    unsigned char *pixels = NEW(unsigned char, scene.width *scene.height);
    Event *events = NEW(Event, 2 * scene.system.count + 2);
    for (slong p = 0; p < scene.width * scene.height; p++) {
        const double u = pixel_u(&scene, p), v = pixel_v(&scene, p),
                     x[3] = {1, centre[0] + radius * u, centre[1] + radius * v};
        if (scene.system.space != SPACE_AFFINE) pixels[p] = (unsigned char)sphere_pixel(&scene, u, v);
        else
            pixels[p] =
                (unsigned char)(scene.system.n == 3 ? plane_pixel(&scene, x)
                                                    : space_pixel(&scene, centre, radius, u, v, events));
    }
    write_bytes(&call->out, TAG_STRING, pixels, (size_t)(scene.width * scene.height));
    flint_free(pixels), flint_free(events);
    return scene_clear(&scene, true);
}

/* Leaves the eigenvectors of the pencil at these weights in `q`, and the eigenvalues after them. */
static void decompose(double *q, const Scene *scene, const double *weights) {
    const slong n = scene->system.n;
    memset(q, 0, (size_t)(n * n) * sizeof(double));
    for (slong i = 0; i < scene->system.count; i++)
        for (slong a = 0; a < n * n; a++) q[a] += weights[i] * scene_form(scene, i)[a];
    dense_eigen(q, q + n * n, n);
}

/* The triangle has its corners at (-1, -1), (1, -1) and (0, 1), and is drawn equilateral. */
static int triangle_pixel(const Scene *scene, double u, double v, double *q) {
    const slong n = scene->system.n;
    const double top = (v + 1) / 2, weights[3] = {-(1 - top - u) / 2, -(1 - top + u) / 2, -top},
                 *values = q + n * n;
    if (weights[0] > 0 || weights[1] > 0) return 0;
    decompose(q, scene, weights);
    const double zero = 1e-11 * fmax(fabs(values[0]), fabs(values[n - 1]));
    slong index = 0, after = n - 1;
    while (index < n && values[index] < -zero) index++;
    while (after >= 0 && values[after] > zero) after--;
    for (int side = 0; side < 2; side++) {
        const slong j = side ? after + 1 : index - 1;
        if (j < 0 || j >= n) continue;
        double rates[3];
        for (int i = 0; i < 3; i++) rates[i] = bilinear(scene_form(scene, i), q + j * n, q + j * n, n);
        const double across = (rates[0] - rates[1]) / 2,
                     upward = ((rates[0] + rates[1]) / 2 - rates[2]) / sqrt(3);
        if (fabs(values[j]) < scene->pen * hypot(across, upward)) return 1;
    }
    return 2 + (int)(index % INDEX_PERIOD);
}

/* (pencil of three forms, width, height, pen) */
static bool raster_triangle(Call *call) {
    Scene scene;
    if (!scene_read(call, &scene, true)) return scene_clear(&scene, false);
    read_size(call, &scene);
    unsigned char *pixels = NEW(unsigned char, scene.width *scene.height);
    double *q = NEW(double, scene.system.n *(scene.system.n + 1));
    for (slong p = 0; p < scene.width * scene.height; p++)
        pixels[p] = (unsigned char)triangle_pixel(&scene, pixel_u(&scene, p), pixel_v(&scene, p), q);
    write_bytes(&call->out, TAG_STRING, pixels, (size_t)(scene.width * scene.height));
    flint_free(pixels), flint_free(q);
    return scene_clear(&scene, true);
}

/* (pencil of two forms, steps): the eigenvalues, up to one common factor, at equal steps along the arc
 * from (-1, 0) to (0, -1). */
static bool arc_eigenvalues(Call *call) {
    Scene scene;
    if (!scene_read(call, &scene, true)) return scene_clear(&scene, false);
    const slong steps = read_integer(&call->in), n = scene.system.n;
    double *q = NEW(double, n *(n + 1));
    write_tag(&call->out, TAG_LIST);
    for (slong step = 0; step <= steps; step++) {
        const double angle = acos(0) * (double)step / (double)steps;
        decompose(q, &scene, (const double[]){-cos(angle), -sin(angle)});
        write_tag(&call->out, TAG_LIST);
        for (slong j = 0; j < n; j++) write_float(&call->out, q[n * n + j]);
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    flint_free(q);
    return scene_clear(&scene, true);
}

const Operation RASTER_OPERATIONS[] = {{"raster_set", raster_set, 0},
                                       {"raster_triangle", raster_triangle, 0},
                                       {"arc_eigenvalues", arc_eigenvalues, 0},
                                       {0}};
