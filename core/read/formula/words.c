#include "read/formula/words.h"

#include "read/spelling.h"
#include "sets/formula.h"

static const char *const FUNCTIONS[] = {
    [FUNCTION_NONE] = "",
    [FUNCTION_SQRT] = "sqrt Sqrt SQRT dsqrt DSQRT",
    [FUNCTION_CBRT] = "cbrt CubeRoot",
    [FUNCTION_SURD] = "surd Surd nthroot real_root",
    [FUNCTION_ROOT] = "root",
    [FUNCTION_ABS] = "abs Abs ABS fabs dabs DABS RealAbs",
    [FUNCTION_NORM] = "norm Norm",
    [FUNCTION_MAX] = "max Max MAX max_symbolic",
    [FUNCTION_MIN] = "min Min MIN min_symbolic",
    [FUNCTION_SQUARE] = "sqr SQR square",
    [FUNCTION_POWER] = "pow Pow power Power POWER",
    [FUNCTION_RATIO] = "Rational Fraction Divide Integer QQ ZZ sym",
    [FUNCTION_PLUS] = "Plus Add",
    [FUNCTION_TIMES] = "Times Mul",
    [FUNCTION_AND] = "",
    [FUNCTION_OR] = "",
    [FUNCTION_IMPLIES] = "Implies",
    [FUNCTION_INEQUALITY] = "Inequality",
    [FUNCTION_SUBSCRIPT] = "Subscript Indexed",
    [FUNCTION_ELEMENT] = "Element",
    [FUNCTION_REGION] = "ImplicitRegion",
    [FUNCTION_SUM] = "sum Sum SUM add summation symsum quicksum",
    [FUNCTION_PRODUCT] = "prod product Product mul",
    [FUNCTION_RELATION] = "",
    [FUNCTION_TRANSCENDENTAL] =
        "sin Sin cos Cos tan Tan cot Cot sec Sec csc Csc sinh Sinh cosh Cosh tanh Tanh asin acos atan atan2 "
        "arcsin ArcSin arccos ArcCos arctan ArcTan exp Exp log Log log2 Log2 log10 Log10 ln floor Floor ceil "
        "Ceiling Round Sign Mod Gamma Zeta Erf Factorial Binomial Re Im Arg Conjugate GCD LCM "
        "Erfc Prime Fibonacci BesselJ BesselY LegendreP ChebyshevT ProductLog Boole UnitStep Total Det Tr "
        "Root "
        "ArcSinh ArcCosh ArcTanh ArcCot Quotient IntegerPart FractionalPart Rationalize RandomReal",
};

static const char *const RELATIONS[] = {
    [0] = "",
    [SIGN_NEGATIVE] = "Lt lt Less StrictLessThan",
    [SIGN_ZERO] = "Eq eq Equal Equality",
    [SIGNS_LE] = "Le le LessEqual LessThan",
    [SIGN_POSITIVE] = "Gt gt Greater StrictGreaterThan",
    [SIGNS_NE] = "Ne ne Unequal Unequality",
    [SIGNS_GE] = "Ge ge GreaterEqual GreaterThan",
};

static const char *const NEED_ARGUMENTS = "sqrt Sqrt cbrt abs Abs min Min max Max";
static const char *const NOT_ALGEBRAIC = "sin Sin cos Cos tan Tan cot sec csc sinh cosh tanh asin acos atan "
                                         "arcsin arccos arctan exp Exp log Log ln floor ceil";
static const char *const NOT_COEFFICIENTS = "pi Pi PI π nan NaN";
static const char *const PROSE = "if iff xor mod then else when unless otherwise holds forall exists given "
                                 "provided whenever while assuming "
                                 "satisfying but also plus minus times over squared equals always only "
                                 "minimize maximize minimise maximise";

int word_relation(const char *word, size_t length) {
    for (int signs = 1; signs < SIGNS_ANY; signs++)
        if (spelling_find(RELATIONS[signs], word, length) >= 0) return signs;
    return 0;
}

Function word_function(const char *word, size_t length) {
    for (int function = FUNCTION_SQRT; function <= FUNCTION_TRANSCENDENTAL; function++)
        if (spelling_find(FUNCTIONS[function], word, length) >= 0) return (Function)function;
    return word_relation(word, length) ? FUNCTION_RELATION : FUNCTION_NONE;
}

bool word_check_name(const char *name, Error *error) {
    const size_t length = strlen(name);
    if (spelling_find(NEED_ARGUMENTS, name, length) >= 0)
        return fail(error, "'%s' needs its argument in brackets", name);
    if (spelling_find(NOT_ALGEBRAIC, name, length) >= 0)
        return fail(error, "'%s' is not allowed: a formula is made of polynomials", name);
    if (spelling_find(NOT_COEFFICIENTS, name, length) >= 0)
        return fail(error, "'%s' is not a rational or algebraic number, as a coefficient must be", name);
    return true;
}

const char *word_remedy(const char *word) {
    if (spelling_find("ideal Ideal variety Variety", word, strlen(word)) >= 0)
        return "write its generators as equations, as in p = 0, q = 0";
    if (spelling_find("Xor xor Xnor Nand Nor Equivalent", word, strlen(word)) >= 0)
        return "write it with 'and', 'or' and 'not'";
    return "write out its value; or, if it is a variable, write '*' after it";
}

bool word_is_prose(const char *word, size_t length) { return spelling_find(PROSE, word, length) >= 0; }
