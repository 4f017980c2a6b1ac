#include "reduce/bounded.h"

#include "floating/definite.h"
#include "reduce/forms.h"

bool proved_bounded(const System *s) {
    fmpz_mat_struct *tops = matrices_new(s->count, 0);
    int *signs = NEW(int, s->count);
    slong count = 0;
    for (slong i = 0; i < s->count; i++) {
        const int allowed = system_required_signs(s, i) & SIGNS_NE;
        if (allowed == SIGNS_NE || !is_fixed(s, i, 1) || form_is_linear(system_form(s, i))) continue;
        matrix_drop_first(tops + count, system_form(s, i), 1);
        signs[count++] = (allowed == SIGN_NEGATIVE) - (allowed == SIGN_POSITIVE);
    }
    const bool bounded = s->n == 1 || (count && definite_combination_exists(tops, signs, count, s->n - 1));
    matrices_free(tops, s->count);
    flint_free(signs);
    return bounded;
}
