/* The questions about a set. */
#include "base/runtime.h"
#include "ops/ops.h"
#include "points/coordinates.h"
#include "points/finite_set.h"
#include "solve/choose.h"
#include "solve/component_points.h"
#include "solve/lifted.h"
#include "solve/packing.h"
#include "solve/sample.h"
#include "solve/solve.h"

static const struct {
    const char *name;
    Question question;
} QUESTIONS[] = {{"euler", ASK_CHI},          {"euler_bm", ASK_BOREL_MOORE}, {"is_empty", ASK_EMPTINESS},
                 {"sample", ASK_POINT},       {"dimension", ASK_DIMENSION},  {"betti", ASK_HOMOTOPY},
                 {"components", ASK_HOMOTOPY}};
enum { QUESTION_COUNT = sizeof QUESTIONS / sizeof *QUESTIONS };

static Answer read_question(Reader *in) {
    const char *name = read_string(in);
    int i = QUESTION_COUNT - 1;
    while (i && strcmp(QUESTIONS[i].name, name) != 0) i--;
    Answer answer = answer_new(QUESTIONS[i].question);
    if (strcmp(name, "components") == 0) answer.degrees = 1;
    return answer;
}

static Method read_method(Reader *in) {
    const char *name = read_string(in);
    int method = METHOD_COUNT - 1;
    while (method > METHOD_AUTO && strcmp(METHOD_NAMES[method], name) != 0) method--;
    return (Method)method;
}

static void write_range(Text *out, slong low, slong high) {
    write_tag(out, TAG_LIST);
    write_integer(out, low);
    write_integer(out, high);
    write_tag(out, TAG_END);
}

/* The coordinates, with false for each that is not exact; and the witness. */
static void write_point(Text *out, Witness *w, Space space) {
    Algebraics numbers CLEARED_BY(algebraics_clear) = {0};
    Text packed CLEARED_BY(text_clear) = {0};
    bool *exact = NEW(bool, w->point.basis->r);
    witness_coordinates(&numbers, exact, w, space);
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < numbers.count; i++) {
        if (exact[i]) write_algebraic(out, numbers.items + i);
        else write_boolean(out, false);
    }
    write_tag(out, TAG_END);
    pack_witness(&packed, w);
    write_bytes(out, TAG_STRING, packed.data, packed.length);
    flint_free(exact);
}

/* A list: of a step function's breaks and then its values; of a range for each degree from 0; of one range of
 * dimensions; or of a point, if there is one. */
static void write_answer(Text *out, const Answer *answer, Space space) {
    write_tag(out, TAG_LIST);
    if (answer->question & ASK_CHARACTERISTIC) {
        write_numbers(out, &answer->chi.breaks);
        for (slong i = 0; i <= 2 * answer->chi.breaks.count; i++)
            write_integer(out, steps_value(&answer->chi, i));
    } else if (answer->question == ASK_HOMOTOPY) {
        for (slong i = 0; i < FLINT_MIN(answer->betti.count, answer->degrees); i++)
            write_range(out, answer->betti.low[i], answer->betti.high[i]);
    } else if (answer->question != ASK_POINT) {
        write_range(out, answer->dimension.low, answer->dimension.high);
    } else if (answer->point) {
        write_point(out, answer->point, space);
    }
    write_tag(out, TAG_END);
}

static void write_outcome(Text *out, const JobReport *report, const Error *refusal) {
    write_tag(out, TAG_LIST);
    for (int method = 0; method < METHOD_COUNT; method++)
        if (report->used[method]) write_string(out, METHOD_NAMES[method]);
    write_tag(out, TAG_END);
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < report->note_count; i++) write_string(out, report->notes[i]);
    write_tag(out, TAG_END);
    if (refusal) write_string(out, refusal->message);
    else write_boolean(out, false);
    write_boolean(out, report->unproved);
}

static bool solve_given(Answer *answer, Job *job, GivenSet *set) {
    if (!set->is_quadratic) return solve_poly_set(answer, job, &set->polys);
    const System s = set->system;
    set->system = (System){0};
    return (answer->question == ASK_POINT ? solve_sample : solve_set)(answer, job, s);
}

/* (question, system, method, and maybe a route to force, or 1 if the proof may be skipped): what is known,
 * the methods, the steps, the reason if the question stays open or else false, and whether it rests on random
 * primes. */
static bool ask(Call *call) {
    Answer answer = read_question(&call->in);
    GivenSet set CLEARED_BY(given_set_clear);
    if (!read_given_set(call, &set, answer.question)) return false;
    JobReport report = {0};
    Job job = {.method = read_method(&call->in), .report = &report, .error = &call->error, .is_shown = true};
    if (peek_tag(&call->in) == TAG_STRING) job.forced = read_string(&call->in);
    else if (peek_tag(&call->in) == TAG_INTEGER) job.may_skip_proof = read_integer(&call->in) != 0;
    bool settled = solve_given(&answer, &job, &set);
    if (job.forced) settled = fail(job.error, "the route does not apply after the reductions");
    if (!settled) steps_clear(&answer.chi);
    write_answer(&call->out, &answer, set.space);
    write_outcome(&call->out, &report, settled ? NULL : &call->error);
    answer_clear(&answer);
    return true;
}

/* A listed point of a higher degree is an enclosure, since its field would take too much room. */
enum { MOST_LISTED_DEGREE = 32 };

/* As write_point, in a list, for the first so many variables. Outside affine space the witness loses X0. */
static void write_listed_point(Text *out, const FinitePoint *point, slong variables, Space space) {
    Witness w CLEARED_BY(witness_clear);
    Text packed CLEARED_BY(text_clear) = {0};
    witness_init(&w);
    finite_point_get_witness(&w, point, MOST_LISTED_DEGREE);
    write_tag(out, TAG_LIST);
    write_tag(out, TAG_LIST);
    for (slong j = 1; j <= variables; j++) {
        if (witness_is_exact(&w) || finite_point_is_constant(point, j))
            write_algebraic(out, finite_point_coordinate(point, j));
        else write_boolean(out, false);
    }
    write_tag(out, TAG_END);
    witness_keep_rows(&w, space != SPACE_AFFINE, variables + (space == SPACE_AFFINE));
    pack_witness(&packed, &w);
    write_bytes(out, TAG_STRING, packed.data, packed.length);
    write_tag(out, TAG_END);
}

/* (system, the space of the points, 1 if the proof may be skipped): the points in order, and whether they
 * rest on random primes. Nothing, unless the equations have finitely many complex solutions. */
static bool list_points(Call *call) {
    GivenSet given CLEARED_BY(given_set_clear);
    System lifted CLEARED_BY(system_clear) = {0};
    if (!read_given_set(call, &given, ASK_POINT)) return false;
    if (!given.is_quadratic && !system_of_poly_set(&lifted, &given.polys, &call->error)) return false;
    const slong variables = given.n - (given.space == SPACE_AFFINE);
    const Space space = read_space(&call->in);
    const Certainty wanted = read_integer(&call->in) ? CERTAINTY_PROBABLE : CERTAINTY_PROVED;
    FiniteSet set CLEARED_BY(finite_set_clear);
    finite_set_init(&set, given.is_quadratic ? &given.system : &lifted);
    do {
        if (set.status == SOLUTIONS_INFINITE) return true;
        if (set.status == SOLUTIONS_TOO_LARGE)
            return fail(
                &call->error,
                "points: the equations pass the solver's limits, of %d complex solutions, %d cases of \"or\" "
                "and about 1 GB; a named method has none",
                LIMIT_SOLUTIONS, LIMIT_CASES);
        progress_begin("proving", 0);
        if (space != SPACE_PROJECTIVE)
            progress_set_probable("%ld point%s", set.count, set.count == 1 ? "" : "s");
    } while (!finite_set_certify(&set, wanted));
    progress_begin("listing the points", set.count);
    finite_set_sort(&set);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; i < set.count; i++) {
        write_listed_point(&call->out, set.points + i, variables, space);
        progress_step();
    }
    write_tag(&call->out, TAG_END);
    write_boolean(&call->out, set.certainty != CERTAINTY_PROVED);
    return true;
}

/* (system, method, 1 if the proof may be skipped): a point of each component, each as write_point gives it in
 * a list; and then the rest as for `ask`. */
static bool component_points(Call *call) {
    PolySet set;
    if (!read_poly_set(call, &set)) return false;
    JobReport report = {0};
    Job job = {.method = read_method(&call->in), .report = &report, .error = &call->error};
    job.may_skip_proof = read_integer(&call->in) != 0;
    ComponentPoints points CLEARED_BY(component_points_clear) = {0};
    const bool ok = solve_component_points(&points, &job, &set);
    write_tag(&call->out, TAG_LIST);
    for (slong i = 0; ok && i < points.count; i++) {
        write_tag(&call->out, TAG_LIST);
        write_point(&call->out, points.items + i, set.space);
        write_tag(&call->out, TAG_END);
    }
    write_tag(&call->out, TAG_END);
    write_outcome(&call->out, &report, ok ? NULL : &call->error);
    poly_set_clear(&set);
    return true;
}

/* (question): the names of its routes. */
static bool route_names(Call *call) {
    const int question = (int)read_question(&call->in).question;
    for (slong i = 0; route_at(i); i++)
        if (route_at(i)->questions & question) write_string(&call->out, route_at(i)->name);
    return true;
}

const Operation QUESTION_OPERATIONS[] = {
    {"ask", ask, 0},
    {"list_points", list_points, 0},
    {"component_points", component_points, 0},
    {"route_names", route_names, QUICK_LINEAR},
    {0},
};
