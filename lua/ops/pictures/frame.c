#include "ops/pictures/frame.h"

bool read_framed_system(Call *call, System *s) {
    const bool read = read_system(call, s, NULL);
    fmpq_mat_t frame;
    read_matrix(&call->in, frame);
    const bool ok = read && ((frame->r == s->n && frame->c == s->n) ||
                             fail(&call->error, "internal error: a picture's frame has the wrong size"));
    if (ok) {
        fmpz_mat_t basis;
        fmpz_t denominator;
        fmpz_mat_init(basis, s->n, s->n);
        fmpz_init(denominator);
        fmpq_mat_get_fmpz_mat_matwise(basis, denominator, frame);
        system_restrict(s, basis);
        fmpz_mat_clear(basis);
        fmpz_clear(denominator);
    }
    fmpq_mat_clear(frame);
    return ok;
}
