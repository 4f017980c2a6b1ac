/* The exact objects of the wire format. Only this file makes their bytes, so it trusts them. Equal
 * rationals, polynomials and matrices have equal bytes. */
#include <math.h>

#include "algebra/rational.h"
#include "wire/wire.h"

enum { COUNT_BYTES = 10, BATCH_BYTES = 4096 };
enum { MOST_TYPED_DIGITS = 12, MOST_PLAIN_DENOMINATOR = 10000 };

static inline unsigned char *encode_count(unsigned char *at, uint64_t value) {
    for (; value >= 0x80; value >>= 7) *at++ = (unsigned char)(value | 0x80);
    *at++ = (unsigned char)value;
    return at;
}

static void put_count(Text *out, uint64_t value) {
    unsigned char bytes[COUNT_BYTES];
    text_append(out, bytes, (size_t)(encode_count(bytes, value) - bytes));
}

static inline uint64_t get_count(const char **at) {
    uint64_t value = 0;
    for (int shift = 0;; shift += 7) {
        const unsigned char byte = (unsigned char)*(*at)++;
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80) return value;
    }
}

static inline uint64_t small_integer_head(fmpz value) {
    return (uint64_t)FLINT_ABS(value) << 2 | (value < 0);
}

/* A count whose low bits are the sign and whether limbs follow; the rest is the size or their number. */
static void put_integer(Text *out, const fmpz_t value) {
    const uint64_t negative = fmpz_sgn(value) < 0;
    if (!COEFF_IS_MPZ(*value)) {
        put_count(out, small_integer_head(*value));
        return;
    }
    const mpz_srcptr big = COEFF_TO_PTR(*value);
    put_count(out, mpz_size(big) << 2 | 2 | negative);
    text_append(out, mpz_limbs_read(big), mpz_size(big) * sizeof(ulong));
}

static void get_limbs(const char **at, fmpz_t value, uint64_t size) {
    ulong *limbs = memcpy(NEW(ulong, size), *at, size * sizeof(ulong));
    fmpz_set_ui_array(value, limbs, (slong)size);
    flint_free(limbs);
    *at += size * sizeof(ulong);
}

static inline void get_integer(const char **at, fmpz_t value) {
    const uint64_t head = get_count(at), size = head >> 2;
    if (head & 2) get_limbs(at, value, size);
    else fmpz_set_si(value, head & 1 ? -(slong)size : (slong)size);
    if ((head & 3) == 3) fmpz_neg(value, value);
}

static void put_rational(Text *out, const fmpq_t value) {
    put_integer(out, fmpq_numref(value));
    put_integer(out, fmpq_denref(value));
}

static void get_rational(const char **at, fmpq_t value) {
    get_integer(at, fmpq_numref(value));
    get_integer(at, fmpq_denref(value));
}

/* Returns where the object's bytes start, for close_object. */
static size_t open_object(Text *out, Tag tag) {
    write_tag(out, tag);
    text_append(out, &(const size_t){0}, sizeof(size_t));
    return out->length;
}

static void close_object(Text *out, size_t start) {
    const size_t length = out->length - start;
    memcpy(out->data + start - sizeof length, &length, sizeof length);
    text_append(out, "", 1);
}

/* NULL if the next value is of another type. */
static const char *object_bytes(Reader *in, Tag tag) {
    size_t length;
    const char *bytes = read_bytes(in, tag, &length);
    return in->broken ? NULL : bytes;
}

void write_rat(Text *out, const fmpq_t value) {
    const size_t start = open_object(out, TAG_RAT);
    put_rational(out, value);
    close_object(out, start);
}

/* Such a float is more often the rounded result of a computation, as math.sqrt(5) is, than a literal. */
static bool is_long_decimal(const fmpq_t value, double x) {
    if (fmpz_cmp_ui(fmpq_denref(value), MOST_PLAIN_DENOMINATOR) <= 0) return false;
    char digits[32];
    return snprintf(digits, sizeof digits, "%.*g", MOST_TYPED_DIGITS, x) > 0 && strtod(digits, NULL) != x;
}

void read_rat(Reader *in, fmpq_t value) {
    if (peek_tag(in) == TAG_INTEGER) {
        fmpz_set_si(fmpq_numref(value), read_integer(in));
        fmpz_one(fmpq_denref(value));
    } else if (peek_tag(in) == TAG_FLOAT) {
        const double x = read_float(in);
        if (!isfinite(x)) in->broken = true;
        else if (!rational_from_float(value, x)) in->doubts |= DOUBT_BINARY;
        else if (is_long_decimal(value, x)) in->doubts |= DOUBT_LONG_DECIMAL;
    } else {
        const char *at = object_bytes(in, TAG_RAT);
        if (at) get_rational(&at, value);
    }
}

typedef struct {
    const char *name;
    slong index;
} Variable;

static int compare_variables(const void *a, const void *b) {
    return names_compare(((const Variable *)a)->name, ((const Variable *)b)->name);
}

/* Most numbers take a byte or two, so they are appended in batches. */
typedef struct {
    Text *out;
    unsigned char *at;
    unsigned char bytes[BATCH_BYTES];
} Batch;

static void flush(Batch *batch) {
    text_append(batch->out, batch->bytes, (size_t)(batch->at - batch->bytes));
    batch->at = batch->bytes;
}

static inline void batch_pair(Batch *batch, uint64_t first, uint64_t second) {
    if (batch->at - batch->bytes > BATCH_BYTES - 3 * COUNT_BYTES) flush(batch);
    batch->at = encode_count(encode_count(batch->at, first), second);
}

static void put_terms(Text *out, const Poly *p, const slong *place) {
    Batch batch;
    batch.out = out;
    batch.at = batch.bytes;
    uint64_t power_count = 0;
    for (slong t = 0; t < p->length; t++) power_count += p->terms[t].count;
    batch_pair(&batch, (uint64_t)p->length, power_count);
    for (slong t = 0; t < p->length; t++) {
        const Term *term = p->terms + t;
        const fmpq *c = &term->coefficient;
        if (COEFF_IS_MPZ(c->num) || COEFF_IS_MPZ(c->den)) {
            flush(&batch);
            put_rational(out, c);
        } else {
            batch_pair(&batch, small_integer_head(c->num), small_integer_head(c->den));
        }
        batch.at = encode_count(batch.at, term->count);
        for (uint32_t i = 0; i < term->count; i++) {
            const Power power = p->powers[term->first + i];
            batch_pair(&batch, (uint64_t)(place ? place[power.variable] : power.variable),
                       (uint64_t)power.exponent);
        }
    }
    flush(&batch);
}

static void put_degrees(Text *out, const Poly *p, const Names *names) {
    bool *numbers = NEW(bool, names->count);
    for (slong v = 0; v < names->count; v++) numbers[v] = name_is_number(names->name[v]);
    const Degrees degrees = poly_degrees(p, numbers);
    put_count(out, (uint64_t)(degrees.highest + 1));
    put_count(out, (uint64_t)(degrees.lowest + 1));
    put_count(out, degrees.any_odd);
    flint_free(numbers);
}

static Degrees get_degrees(const char **at) {
    Degrees degrees;
    degrees.highest = (slong)get_count(at) - 1;
    degrees.lowest = (slong)get_count(at) - 1;
    degrees.any_odd = get_count(at);
    return degrees;
}

Outline poly_outline(const char *bytes) {
    Outline outline = {.degrees = get_degrees(&bytes)};
    outline.count = (slong)get_count(&bytes);
    outline.names = bytes;
    if (outline.count && name_is_number(bytes)) {
        outline.number = bytes;
        outline.names += strlen(bytes) + 1;
        outline.count--;
    }
    return outline;
}

/* Its degrees, the variables that occur in natural order, which puts numbers first, and then the terms in
 * that numbering. */
void write_poly(Text *out, const Poly *p, const Names *names) {
    slong *place = NEW(slong, names->count), count = 0;
    Variable *used = NEW(Variable, names->count);
    for (slong t = 0; t < p->length; t++)
        for (uint32_t i = 0; i < p->terms[t].count; i++) place[p->powers[p->terms[t].first + i].variable] = 1;
    bool in_order = true;
    for (slong v = 0; v < names->count; v++) {
        if (!place[v]) continue;
        used[count++] = (Variable){names->name[v], v};
        in_order &= count == 1 || compare_variables(used + count - 2, used + count - 1) < 0;
    }
    if (!in_order) qsort(used, (size_t)count, sizeof *used, compare_variables);
    const size_t start = open_object(out, TAG_POLY);
    put_degrees(out, p, names);
    put_count(out, (uint64_t)count);
    for (slong i = 0; i < count; i++) {
        place[used[i].index] = i;
        text_append(out, used[i].name, strlen(used[i].name) + 1);
    }
    if (in_order) {
        put_terms(out, p, place);
    } else {
        Poly sorted = {0};
        poly_append(&sorted, p, 1);
        poly_rename(&sorted, place);
        poly_normalise(&sorted);
        put_terms(out, &sorted, NULL);
        poly_clear(&sorted);
    }
    close_object(out, start);
    flint_free(place);
    flint_free(used);
}

/* Appends the terms, and returns whether they are known to be in normal form. */
static bool get_poly(const char *at, Poly *p, Names *names) {
    get_degrees(&at);
    const slong count = (slong)get_count(&at);
    slong *index = NEW(slong, count);
    Power *powers = NEW(Power, count);
    bool in_order = true;
    for (slong i = 0; i < count; i++, at += strlen(at) + 1) {
        index[i] = names_add(names, at, strlen(at));
        in_order &= !i || index[i - 1] < index[i];
    }
    fmpq_t coefficient;
    fmpq_init(coefficient);
    const slong terms = (slong)get_count(&at);
    poly_reserve(p, terms, (slong)get_count(&at));
    for (slong t = 0; t < terms; t++) {
        get_rational(&at, coefficient);
        const slong length = (slong)get_count(&at);
        for (slong i = 0; i < length; i++) {
            const int32_t variable = (int32_t)index[get_count(&at)];
            slong slot = i;
            for (; slot && powers[slot - 1].variable > variable; slot--) powers[slot] = powers[slot - 1];
            powers[slot] = (Power){variable, (int32_t)get_count(&at)};
        }
        poly_push(p, coefficient, powers, length);
    }
    fmpq_clear(coefficient);
    flint_free(index);
    flint_free(powers);
    return in_order;
}

static bool append_poly(Reader *in, Poly *p, Names *names) {
    if (peek_tag(in) == TAG_POLY) return get_poly(object_bytes(in, TAG_POLY), p, names);
    if (accept_tag(in, TAG_SUM)) {
        while (more_items(in)) append_poly(in, p, names);
        return false;
    }
    if (peek_tag(in) == TAG_ALGEBRAIC) {
        Algebraic number;
        algebraic_init(&number);
        read_algebraic(in, &number);
        poly_set_number(p, names, &number);
        algebraic_clear(&number);
        return true;
    }
    fmpq_t constant;
    fmpq_init(constant);
    read_rat(in, constant);
    poly_push(p, constant, NULL, 0);
    fmpq_clear(constant);
    return true;
}

void read_poly(Reader *in, Poly *p, Names *names) {
    poly_clear(p);
    if (!append_poly(in, p, names)) poly_normalise(p);
}

void read_terms(Reader *in, Poly *p, Names *names) {
    const bool distinct = peek_tag(in) != TAG_SUM;
    poly_clear(p);
    append_poly(in, p, names);
    if (!distinct) poly_normalise(p);
}

void read_names(Reader *in, Names *names) {
    for (expect_tag(in, TAG_LIST); more_items(in);) {
        const char *name = read_string(in);
        names_add(names, name, strlen(name));
    }
}

void write_matrix(Text *out, const fmpq_mat_t m) {
    const size_t start = open_object(out, TAG_MATRIX);
    put_count(out, (uint64_t)m->r);
    put_count(out, (uint64_t)m->c);
    for (slong i = 0; i < m->r; i++)
        for (slong j = 0; j < m->c; j++) put_rational(out, fmpq_mat_entry(m, i, j));
    close_object(out, start);
}

void read_matrix(Reader *in, fmpq_mat_t m) {
    const char *at = object_bytes(in, TAG_MATRIX);
    const slong rows = at ? (slong)get_count(&at) : 0, columns = at ? (slong)get_count(&at) : 0;
    fmpq_mat_init(m, rows, columns);
    for (slong i = 0; i < rows; i++)
        for (slong j = 0; j < columns; j++) get_rational(&at, fmpq_mat_entry(m, i, j));
}

void write_algebraic(Text *out, const Algebraic *a) {
    fmpq_t value;
    fmpq_init(value);
    if (algebraic_get_rational(value, a)) {
        write_rat(out, value);
    } else {
        const size_t start = open_object(out, TAG_ALGEBRAIC);
        put_count(out, (uint64_t)a->minimal->length);
        for (slong i = 0; i < a->minimal->length; i++) put_integer(out, a->minimal->coeffs + i);
        put_count(out, a->bracket.low_sign > 0);
        for (int end = 0; end < 2; end++) {
            arf_get_fmpq(value, end ? &a->bracket.high : &a->bracket.low);
            put_rational(out, value);
        }
        close_object(out, start);
    }
    fmpq_clear(value);
}

void read_algebraic(Reader *in, Algebraic *a) {
    fmpq_t value;
    fmpq_init(value);
    if (peek_tag(in) == TAG_ALGEBRAIC) {
        const char *at = object_bytes(in, TAG_ALGEBRAIC);
        fmpz_poly_zero(a->minimal);
        for (slong i = 0, length = (slong)get_count(&at); i < length; i++) {
            get_integer(&at, fmpq_numref(value));
            fmpz_poly_set_coeff_fmpz(a->minimal, i, fmpq_numref(value));
        }
        a->bracket.low_sign = get_count(&at) ? 1 : -1;
        for (int end = 0; end < 2; end++) {
            arf_struct *target = end ? &a->bracket.high : &a->bracket.low;
            get_rational(&at, value);
            arf_set_fmpz(target, fmpq_numref(value));
            arf_mul_2exp_si(target, target, 1 - (slong)fmpz_bits(fmpq_denref(value)));
        }
    } else {
        read_rat(in, value);
        algebraic_set_rational(a, value);
    }
    fmpq_clear(value);
}
