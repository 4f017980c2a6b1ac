/* The rules of the grammar, which call one another. Each reads into a zero value, which is to be cleared
 * whatever the outcome, and stops on the token after its last unless it says otherwise. */
#pragma once

#include "read/formula/lexer.h"
#include "read/formula/value.h"

/* What holds between one pair of brackets. */
typedef struct {
    enum { COMMAS_GATHER, COMMAS_SEPARATE } commas; /* they separate the arguments of a call */
    int open_bars;                                  /* the strokes that opened it, if any did */
    enum { CHAIN_NONE, CHAIN_FROM_NUMBER, CHAIN_FROM_VARIABLES } chain; /* past a relation's first side */
    /* Of the side that is being read: the relation before it, and whether it has a product written with only
     * a blank. Few write that after a coefficient 0 or 1, or with a wide gap: a comma may be lost there. */
    int signs;
    bool has_seam;
    size_t lost_comma; /* an offset, or 0 */
} Scope;

typedef struct {
    Lexer lexer;
    ValueContext work;
    const Vocabulary *vocabulary;
    Scope scope;
    slong depth;
    SubscriptIndices indices;
    bool may_have_families; /* such as x_i >= 0 for i = 1..3 */
    uint64_t spent_letters; /* of sums that have ended */
    slong unused_depth;     /* above 0 while the names that are read do not count as occurring */
    double reread;          /* the work spent on text that is read more than once */
    double repeats;         /* the product of the lengths of the ranges that are running */
    Text vector;            /* the x of { x in R^3 : ... } */

} Parser;

#define OTHER_NORMS "only the Euclidean norm is read: write others as max(|x|, |y|) or |x| + |y|"

typedef bool Rule(Parser *parser, Value *value);

/* parse.c: logic, and what every rule needs. */

Rule parse_list, parse_condition;
bool fault_at(Parser *parser, size_t offset, const char *message);
/* Points an error that was already worded at an offset. */
bool located(Parser *parser, size_t offset, bool ok);
bool need_formula(Parser *parser, const Value *value);
/* Passes a token of that kind, or fails. */
bool expect(Parser *parser, TokenKind kind, const char *message);
/* Stays on the bracket that closes the one at `opened`. */
bool expect_close(Parser *parser, int bracket, size_t opened);
/* Applies a rule one level deeper; the second, in a scope of its own. */
bool nested(Parser *parser, Value *value, Rule *rule);
bool enclosed(Parser *parser, Value *value, Rule *rule, Scope scope);
/* Counts the work of that many terms, and fails if it passes the limit or the running ranges will make it. */
bool parser_spend(Parser *parser, double terms);
/* Goes back to a mark, within that limit. */
bool parser_rewind(Parser *parser, Mark mark);

/* chain.c: relations. */

Rule parse_chain;
/* Reads sums and ellipses between commas into the parts of `list`, whose first part is there already. */
bool parse_more_items(Parser *parser, Value *list, TokenKind comma);

/* arithmetic.c */

Rule parse_sum, parse_product, parse_signed;
bool parse_integer(Parser *parser, slong *integer);
bool starts_operand(const Parser *parser);

/* plain_term.c */

/* Adds the term after `sign`, if it is as plain as 12*x1*x_2^2 and another sign follows. Returns that sign;
 * `sign` itself if the term is not plain; and NULL after a failure. */
const char *add_plain_term(Parser *parser, Poly *sum, const char *sign);

/* operand.c */

Rule parse_primary;
/* The argument of \frac or of a limit. It stays on its last token. */
Rule parse_operand;
/* The variable of a name, which now occurs at `offset`; -1 after a failure. */
slong use_variable(Parser *parser, const char *name, size_t length, size_t offset);
bool set_variable(Parser *parser, Value *value, const char *name, size_t length, size_t offset);

/* call.c: functions. It stays on its last token. */

Rule parse_call;

/* series.c */

/* \sum_{i=1}^3 x_i, and sum(x[i], i = 1..3). */
Rule parse_big_sign, parse_series_call;
/* A condition for each index of a range that follows it: x_i >= 0, i = 1, ..., 3. */
bool family_follows(const Parser *parser);
Rule parse_family;

/* ellipsis.c */

/* Where the last few terms of a sum, a list or a chain start, the latest first. */
enum { RECENT_TERMS = 3 };
typedef struct {
    size_t start[RECENT_TERMS];
    slong count;
} RecentTerms;

static inline void recent_add(RecentTerms *recent, size_t start) {
    *recent = (RecentTerms){.start = {start, recent->start[0], recent->start[1]}, .count = recent->count + 1};
}

/* Appends to `terms` those that the ellipsis at `dots` leaves out, and the last, on which the lexer is. */
bool parse_ellipsis(Parser *parser, Value *terms, RecentTerms *recent, Rule *rule, size_t dots);

/* builder.c: set-builder notation and membership. */

bool builder_follows(const Parser *parser);
/* It stays on its closing brace. */
Rule parse_builder;
/* Turns `value` into the condition that it lies in what follows. */
Rule parse_membership;
/* Makes these the text's variables. */
bool list_variables(Parser *parser, const Value *variables, Ambient ambient);
