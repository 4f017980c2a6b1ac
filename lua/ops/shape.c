/* Emptiness, points, dimension and Betti numbers. Each question takes a system and a method, and gives its
 * answer, the methods and notes used, and the reason if it is undecided. */
#include "ops/ops.h"
#include "points/coordinates.h"
#include "points/membership.h"
#include "solve/dimension.h"
#include "solve/emptiness.h"
#include "solve/homology.h"
#include "solve/sample.h"

/* Writes one value, and returns whether it is the whole answer. */
typedef bool Inquiry(Text *out, Job *job, System *s);

static bool inquire(Call *call, Inquiry *inquiry) {
    System s;
    const bool read = read_system(call, &s, NULL);
    const char *name = read_string(&call->in);
    Answer answer = {0};
    Error why = {{0}};
    Job job = {.answer = &answer, .method = METHOD_AUTO, .error = &why};
    for (int method = 0; method < METHOD_COUNT; method++)
        if (strcmp(METHOD_NAMES[method], name) == 0) job.method = (Method)method;
    const bool decided = read && inquiry(&call->out, &job, &s);
    write_tag(&call->out, TAG_LIST);
    for (int method = 0; method < METHOD_COUNT; method++)
        if (answer.used[method]) write_string(&call->out, METHOD_NAMES[method]);
    write_tag(&call->out, TAG_END);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; i < answer.note_count; i++) write_string(&call->out, answer.notes[i]);
    write_tag(&call->out, TAG_END);
    if (!decided) write_string(&call->out, why.message);
    system_clear(&s);
    return read;
}

static void lift_to_sphere(System *s) {
    if (s->space == SPACE_PROJECTIVE) s->space = SPACE_SPHERE;
}

static bool write_emptiness(Text *out, Job *job, System *s) {
    lift_to_sphere(s);
    const Verdict verdict = decide_emptiness(job, s);
    write_boolean(out, verdict == VERDICT_EMPTY);
    return verdict != VERDICT_UNKNOWN;
}

/* {low, high}. */
static bool write_dimension(Text *out, Job *job, System *s) {
    lift_to_sphere(s);
    const Range range = dimension_range(job, s);
    write_tag(out, TAG_LIST);
    write_integer(out, range.low);
    write_integer(out, range.high);
    write_tag(out, TAG_END);
    return range.low == range.high;
}

/* {low, high} for each degree from 0. */
static bool write_homology(Text *out, Job *job, const System *s, slong degrees) {
    BettiBounds b = homology(job, s, degrees);
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < FLINT_MIN(b.count, degrees); i++) {
        write_tag(out, TAG_LIST);
        write_integer(out, b.low[i]);
        write_integer(out, b.high[i]);
        write_tag(out, TAG_END);
    }
    write_tag(out, TAG_END);
    const bool decided = betti_decided_below(&b, degrees);
    betti_bounds_clear(&b);
    return decided;
}

static bool write_betti(Text *out, Job *job, System *s) { return write_homology(out, job, s, s->n + 1); }

static bool write_components(Text *out, Job *job, System *s) { return write_homology(out, job, s, 1); }

static void write_integer_matrix(Text *out, const fmpz_mat_t m) {
    fmpq_mat_t rational;
    fmpq_mat_init(rational, m->r, m->c);
    fmpq_mat_set_fmpz_mat(rational, m);
    write_matrix(out, rational);
    fmpq_mat_clear(rational);
}

static void read_integer_matrix(Reader *in, fmpz_mat_t m) {
    fmpq_mat_t rational;
    read_matrix(in, rational);
    matrix_reset(m, rational->r, rational->c);
    in->broken |= !fmpq_mat_get_fmpz_mat(m, rational);
    fmpq_mat_clear(rational);
}

/* {basis, generator, number of unknowns, then a form and a ball for each}. A ball is spelt exactly. */
static void write_witness(Text *out, const Witness *w) {
    write_tag(out, TAG_LIST);
    write_integer_matrix(out, w->point.basis);
    write_algebraic(out, &w->point.generator);
    write_integer(out, w->root.count);
    for (slong k = 0; k < w->root.count; k++) {
        char *ball = arb_dump_str(w->root.box + k);
        write_integer_matrix(out, w->root.forms + k);
        write_string(out, ball);
        flint_free(ball);
    }
    write_tag(out, TAG_END);
}

/* Initialises `w`. */
static bool read_witness(Reader *in, Witness *w) {
    witness_init(w);
    expect_tag(in, TAG_LIST);
    read_integer_matrix(in, w->point.basis);
    read_algebraic(in, &w->point.generator);
    const slong count = read_integer(in);
    in->broken |= w->point.basis->c != (count ? count + 1 : field_degree(&w->point.generator));
    if (count && !in->broken) w->root = root_new(count);
    for (slong k = 0; k < w->root.count && !in->broken; k++) {
        read_integer_matrix(in, w->root.forms + k);
        in->broken |= arb_load_str(w->root.box + k, read_string(in)) != 0;
    }
    expect_tag(in, TAG_END);
    return !in->broken;
}

/* false for no point; or {coordinates, witness}, with false for each coordinate that is not exact. */
static bool write_sample(Text *out, Job *job, System *s) {
    Witness w;
    witness_init(&w);
    const Verdict verdict = sample(&w, job, s);
    if (verdict == VERDICT_INHABITED) {
        Algebraics numbers = {0};
        bool *exact = NEW(bool, s->n);
        witness_coordinates(&numbers, exact, &w, s->space);
        write_tag(out, TAG_LIST);
        write_tag(out, TAG_LIST);
        for (slong i = 0; i < numbers.count; i++) {
            if (exact[i]) write_algebraic(out, numbers.items + i);
            else write_boolean(out, false);
        }
        write_tag(out, TAG_END);
        write_witness(out, &w);
        write_tag(out, TAG_END);
        algebraics_clear(&numbers);
        flint_free(exact);
    } else {
        write_boolean(out, false);
    }
    witness_clear(&w);
    return verdict != VERDICT_UNKNOWN;
}

static bool ask_emptiness(Call *call) { return inquire(call, write_emptiness); }
static bool ask_sample(Call *call) { return inquire(call, write_sample); }
static bool ask_dimension(Call *call) { return inquire(call, write_dimension); }
static bool ask_betti(Call *call) { return inquire(call, write_betti); }
static bool ask_components(Call *call) { return inquire(call, write_components); }

/* (witness, space, digits): each coordinate as a decimal. One that the digits cannot tell from 0 is "0". */
static bool witness_decimals(Call *call) {
    Witness w;
    bool ok = read_witness(&call->in, &w);
    const char *name = read_string(&call->in);
    const Space space = strcmp(name, "affine") == 0   ? SPACE_AFFINE
                        : strcmp(name, "sphere") == 0 ? SPACE_SPHERE
                                                      : SPACE_PROJECTIVE;
    const slong digits = read_integer(&call->in), bits = 4 * digits + 64,
                count = ok ? coordinate_count(&w, space) : 0;
    arb_ptr balls = _arb_vec_init(count + 1);
    ok = ok && witness_coordinate_balls(balls, &w, space, bits, &call->error);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; ok && i < count; i++) {
        if (arb_rel_accuracy_bits(balls + i) < bits - 32) arb_zero(balls + i);
        char *decimal = arb_get_str(balls + i, digits, ARB_STR_NO_RADIUS);
        write_string(&call->out, decimal);
        flint_free(decimal);
    }
    write_tag(&call->out, TAG_END);
    _arb_vec_clear(balls, count + 1);
    witness_clear(&w);
    return ok;
}

/* (system, homogeneous coordinates). */
static bool contains_point(Call *call) {
    System s;
    Algebraics point = {0};
    bool ok = read_system(call, &s, NULL), inside = false;
    for (expect_tag(&call->in, TAG_LIST); more_items(&call->in);) {
        Algebraic *x = PUSH(point.items, point.count);
        algebraic_init(x);
        read_algebraic(&call->in, x);
    }
    call->in.broken |= ok && point.count != s.n;
    ok = ok && !call->in.broken && contains_numbers(&inside, &s, &point, &call->error);
    write_boolean(&call->out, inside);
    algebraics_clear(&point);
    system_clear(&s);
    return ok;
}

/* (system, witness, for each coordinate of the system its row of the witness, from 0). */
static bool contains_sample(Call *call) {
    System s;
    Witness w;
    bool ok = read_system(call, &s, NULL), inside = false;
    ok &= read_witness(&call->in, &w);
    fmpz_mat_t order;
    fmpz_mat_init(order, s.n, w.point.basis->r);
    expect_tag(&call->in, TAG_LIST);
    for (slong i = 0; i < s.n; i++) {
        const slong row = read_integer(&call->in);
        call->in.broken |= row < 0 || row >= order->c;
        if (!call->in.broken) fmpz_one(AT(order, i, row));
    }
    expect_tag(&call->in, TAG_END);
    ok &= !call->in.broken;
    if (ok) witness_lift(&w, order);
    ok = ok && contains_witness(&inside, &s, &w, &call->error);
    write_boolean(&call->out, inside);
    fmpz_mat_clear(order);
    witness_clear(&w);
    system_clear(&s);
    return ok;
}

const Operation SHAPE_OPERATIONS[] = {
    {"is_empty", ask_emptiness, 0},
    {"sample", ask_sample, 0},
    {"dimension", ask_dimension, 0},
    {"betti", ask_betti, 0},
    {"components", ask_components, 0},
    {"witness_decimals", witness_decimals, 0},
    {"contains_point", contains_point, 0},
    {"contains_sample", contains_sample, 0},
    {0},
};
