/* The operations that Lua can ask of the core. Each reads its arguments and writes its results in the
 * wire format, and knows nothing of Lua, so it can run in the worker. */
#pragma once

#include "sets/poly_set.h"
#include "wire/wire.h"

typedef struct {
    Reader in;
    Text out;
    Error error;
    ParameterValue **parameters; /* those of the systems that were read; they last as long as the call */
    slong parameter_count;
} Call;

typedef struct {
    const char *name;
    bool (*run)(Call *call);
    /* Up to this many bytes of arguments it is sure to be quick, and runs without the worker. */
    size_t quick_size;
} Operation;

/* Sizes for work that is linear, and for work that is at most quadratic. */
enum { QUICK_LINEAR = 200000, QUICK_QUADRATIC = 2000 };

/* Each list ends with {0}. */
extern const Operation NUMBER_OPERATIONS[], POLY_OPERATIONS[], MATRIX_OPERATIONS[], QUESTION_OPERATIONS[],
    PENCIL_OPERATIONS[], RASTER_OPERATIONS[], PNG_OPERATIONS[], READING_OPERATIONS[],
    POLY_MATRIX_OPERATIONS[], POINT_OPERATIONS[], SKELETON_OPERATIONS[], SHADING_OPERATIONS[],
    TRACE_OPERATIONS[], SIXEL_OPERATIONS[];

const Operation *operation_find(const char *name);

/* The reply is whether it succeeded, its results or its message, and false or the doubts about its floats. */
Text operation_run(const Operation *operation, const char *arguments, size_t length);

/* An atom is {signs, index from 1}. Any other formula is {head, parts...}, with one of these heads. */
enum { HEAD_AND = -1, HEAD_OR = -2 };
Formula read_formula(Reader *in, slong forms);
void write_formula(Text *out, const Formula *f);

Space read_space(Reader *in);
/* Reads {space, variables, parameter or false, whether it is infinitesimal, polynomials, formula}. Each
 * form is its polynomial times a positive number. If `scale` is given that number is the same for all,
 * and polynomial = scale * form. Irrational coefficients become a fixed parameter. The system is to be
 * cleared whatever the outcome. */
bool read_system(Call *call, System *s, fmpq *scale);

/* A set of any degree: a system if it is quadratic, and otherwise its polynomials. */
typedef struct {
    bool is_quadratic;
    Space space;
    slong n; /* its homogeneous coordinates */
    System system;
    PolySet polys;
} GivenSet;

/* Reads what read_system does. Only a characteristic takes a compound parameter. The set is to be cleared
 * whatever the outcome. */
bool read_given_set(Call *call, GivenSet *set, Question question);
void given_set_clear(GivenSet *set);

/* The polynomials of a set of any degree. It needs no clearing after a failure. */
bool read_poly_set(Call *call, PolySet *set);

/* Reads a system as read_system does, and then a square rational matrix whose columns are its new homogeneous
 * coordinates. */
bool read_framed_system(Call *call, System *s);
/* The same for any degree. It needs no clearing after a failure. */
bool read_framed_set(Call *call, PolySet *set);
/* Initialises `m` to a positive multiple of a rational matrix. */
void read_integer_matrix(Reader *in, fmpz_mat_t m);
void read_numbers(Reader *in, Algebraics *numbers);
/* A list of numbers, each a rat where it is rational. */
void write_numbers(Text *out, const Algebraics *numbers);
void write_mpoly(Text *out, const fmpz_mpoly_t f, const fmpq_t scale, const Names *names,
                 const fmpz_mpoly_ctx_t ring);
