/* The points of sets. A witness crosses the wire as the string that pack_witness makes. */
#include "ops/ops.h"
#include "points/coordinates.h"
#include "points/membership.h"
#include "solve/packing.h"

/* Initialises `w`. */
static bool read_witness(Reader *in, Witness *w) {
    size_t length;
    const char *bytes = read_bytes(in, TAG_STRING, &length);
    if (in->broken) witness_init(w);
    else unpack_witness(w, &bytes);
    return !in->broken;
}

/* (witness, space, digits): each coordinate as a decimal. One that the digits cannot tell from 0 is "0". */
static bool witness_decimals(Call *call) {
    Witness w CLEARED_BY(witness_clear);
    bool ok = read_witness(&call->in, &w);
    const Space space = read_space(&call->in);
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
    return ok;
}

/* (system, homogeneous coordinates). */
static bool contains_point(Call *call) {
    GivenSet s CLEARED_BY(given_set_clear);
    Algebraics point CLEARED_BY(algebraics_clear) = {0};
    bool ok = read_given_set(call, &s, ASK_POINT), inside = false;
    read_numbers(&call->in, &point);
    call->in.broken |= ok && point.count != s.n;
    ok = ok && !call->in.broken &&
         (s.is_quadratic ? contains_numbers(&inside, &s.system, &point, &call->error)
                         : poly_set_contains_numbers(&inside, &s.polys, &point, &call->error));
    write_boolean(&call->out, inside);
    return ok;
}

/* (system, witness, for each coordinate of the system its row of the witness, from 0). */
static bool contains_sample(Call *call) {
    GivenSet s CLEARED_BY(given_set_clear);
    Witness w CLEARED_BY(witness_clear);
    bool ok = read_given_set(call, &s, ASK_POINT), inside = false;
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
    ok = ok && (s.is_quadratic ? contains_witness(&inside, &s.system, &w, &call->error)
                               : poly_set_contains_witness(&inside, &s.polys, &w, &call->error));
    write_boolean(&call->out, inside);
    fmpz_mat_clear(order);
    return ok;
}

const Operation POINT_OPERATIONS[] = {
    {"witness_decimals", witness_decimals, 0},
    {"contains_point", contains_point, 0},
    {"contains_sample", contains_sample, 0},
    {0},
};
