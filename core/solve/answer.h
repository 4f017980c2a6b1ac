/* What has been proved of a set, and how such knowledge combines. Only the fields of the question count. */
#pragma once

#include "base/range.h"
#include "numbers/steps.h"
#include "points/witness.h"
#include "reduce/problem.h"
#include "solve/kunneth.h"

/* As a sum of characteristics, it may start as {0}. */
typedef struct {
    Question question;
    /* How much is asked. Dimensions below the first range need not be told from its low end, nor those above
     * it from its high end; so emptiness asks for -1 to 0. Betti numbers are asked in the degrees below the
     * second. */
    Range wanted;
    slong degrees;

    bool has_chi;
    Steps chi;       /* a constant, unless the system has a real parameter */
    Range dimension; /* -1 for the empty set. For emptiness or a point, only the signs of its ends count. */
    Witness *point;  /* or NULL */
    BettiBounds betti;
} Answer;

typedef enum { VERDICT_UNKNOWN, VERDICT_EMPTY, VERDICT_INHABITED } Verdict;

/* The first asks the whole question, and the second for what is open in another answer. Each holds the answer
 * for the empty set, to which pieces may be added. */
Answer answer_new(Question question);
Answer answer_for_rest(const Answer *known);
/* Nothing is known yet of a normalised problem, whose set before its reductions is the subject
 * of `request`. */
Answer answer_unknown(const Answer *request, const Problem *problem);
void answer_clear(Answer *answer);

bool answer_is_settled(const Answer *answer);
Verdict answer_verdict(const Answer *answer);

/* Each narrows what is known. Bounds are taken over; a point is moved, if one is asked for, and left to be
 * cleared. */
void answer_learn_dimension(Answer *known, slong low, slong high);
void answer_learn_verdict(Answer *known, Verdict verdict);
void answer_learn_betti(Answer *known, BettiBounds bounds);
void answer_learn_betti_numbers(Answer *known, const slong *numbers, slong count); /* the others are 0 */
void answer_learn_point(Answer *known, Witness *point);
void answer_learn_column(Answer *known, const fmpz_mat_t m); /* its first column is a point */

/* These take over the second answer: another of the same set, or that of one more piece of a union. Betti
 * numbers need a piece that is open and closed in the union. Characteristics just add. */
void answer_meet(Answer *known, Answer *other);
void answer_unite(Answer *sum, Answer *piece);

/* Turns an answer for a problem's system into one for the set before its reductions. */
void answer_lift(Answer *answer, const Problem *problem);
