#include "reduce/half_spaces.h"

#include "reduce/forms.h"

int inequality_side(const Formula *part) {
    const int side = part->kind == FORMULA_ATOM ? part->signs & SIGNS_NE : 0;
    return (side == SIGN_NEGATIVE) - (side == SIGN_POSITIVE);
}

bool is_half_space(const System *s, const Formula *part) {
    return s->space == SPACE_AFFINE && inequality_side(part) && form_is_linear(system_form(s, part->form)) &&
           is_fixed(s, part->form, 0);
}

void half_spaces_init(HalfSpaces *h, const System *s) {
    slong count = 0;
    h->parts = NEW(slong, s->formula.count);
    for (slong i = 0; i < s->formula.count; i++)
        if (is_half_space(s, s->formula.parts + i)) h->parts[count++] = i;
    h->strict = NEW(bool, count + 1);
    fmpz_mat_init(h->normals, count + 1, s->n);
    fmpz_t content;
    fmpz_init(content);
    for (slong i = 0; i < count; i++) {
        const Formula *part = s->formula.parts + h->parts[i];
        fmpz *row = AT(h->normals, i, 0);
        form_linear_part(row, system_form(s, part->form));
        _fmpz_vec_content(content, row, s->n);
        fmpz_mul_si(content, content, inequality_side(part));
        if (!fmpz_is_zero(content)) _fmpz_vec_scalar_divexact_fmpz(row, row, s->n, content);
        h->strict[i] = !(part->signs & SIGN_ZERO);
    }
    fmpz_set_si(AT(h->normals, count, 0), -1);
    h->strict[count] = true;
    fmpz_clear(content);
}

void half_spaces_clear(HalfSpaces *h) {
    fmpz_mat_clear(h->normals);
    flint_free(h->strict);
    flint_free(h->parts);
}
