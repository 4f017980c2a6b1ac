#include "ops/pictures/locators.h"

static void write_polynomial(Text *out, const LocatorPolynomial *f) {
    write_tag(out, TAG_LIST);
    write_integer(out, f->axis);
    for (const LocatorTerm *term = f->terms; term < f->terms + f->count; term++) {
        write_float(out, term->coefficient);
        for (slong axis = 0; axis < 3; axis++) write_integer(out, term->exponents[axis]);
    }
    write_tag(out, TAG_END);
}

static void read_polynomial(Reader *in, LocatorPolynomial *f) {
    expect_tag(in, TAG_LIST);
    f->axis = read_integer(in);
    while (more_items(in)) {
        LocatorTerm *term = PUSH(f->terms, f->count);
        term->coefficient = read_float(in);
        for (slong axis = 0; axis < 3; axis++) term->exponents[axis] = read_integer(in);
    }
}

void write_locator(Text *out, const FaceLocator *locator) {
    write_tag(out, TAG_LIST);
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < 4; i++) {
        write_tag(out, TAG_LIST);
        for (slong j = 0; j < 4; j++) write_float(out, locator->chart[i][j]);
        write_tag(out, TAG_END);
    }
    write_tag(out, TAG_END);
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < locator->polynomial_count; i++) write_polynomial(out, locator->polynomials + i);
    write_tag(out, TAG_END);
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < locator->test_count; i++) {
        write_integer(out, locator->tests[i].polynomial);
        write_integer(out, locator->tests[i].root);
        write_integer(out, locator->tests[i].below);
        write_integer(out, locator->tests[i].above);
    }
    write_tag(out, TAG_END);
    write_tag(out, TAG_LIST);
    for (slong i = 0; i < locator->face_count; i++) {
        write_integer(out, locator->faces[i].low);
        write_integer(out, locator->faces[i].high);
        write_integer(out, locator->faces[i].component);
    }
    write_tag(out, TAG_END);
    write_tag(out, TAG_END);
}

FaceLocator read_locator(Reader *in) {
    FaceLocator locator = {0};
    expect_tag(in, TAG_LIST);
    if (!more_items(in)) return locator;
    expect_tag(in, TAG_LIST);
    for (slong i = 0; i < 4; i++) {
        expect_tag(in, TAG_LIST);
        for (slong j = 0; j < 4; j++) locator.chart[i][j] = read_float(in);
        expect_tag(in, TAG_END);
    }
    expect_tag(in, TAG_END);
    for (expect_tag(in, TAG_LIST); more_items(in);)
        read_polynomial(in, PUSH(locator.polynomials, locator.polynomial_count));
    for (expect_tag(in, TAG_LIST); more_items(in);) {
        LocatorTest *test = PUSH(locator.tests, locator.test_count);
        test->polynomial = read_integer(in);
        test->root = read_integer(in);
        test->below = read_integer(in);
        test->above = read_integer(in);
    }
    for (expect_tag(in, TAG_LIST); more_items(in);) {
        LocatorFace *face = PUSH(locator.faces, locator.face_count);
        face->low = read_integer(in);
        face->high = read_integer(in);
        face->component = read_integer(in);
    }
    expect_tag(in, TAG_END);
    return locator;
}
