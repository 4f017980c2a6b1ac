/* Answers any question of a set: reductions first, and then routes. Where these return false, the question is
 * not settled, and the job's error says why; the answer still holds what was proved. */
#pragma once

#include "solve/answer.h"
#include "solve/job.h"

/* `answer` comes from answer_new, and is to be cleared whatever the outcome. It takes over the system, which
 * may lie in any space. Only a characteristic takes a real parameter, and a point takes no infinitesimal. */
bool solve_set(Answer *answer, Job *job, System system);

/* The rest are for the routes, which recur through them. They take over a system or a problem that is not
 * const. */

/* Answers for one piece of the set at hand. */
bool solve_piece(Answer *answer, Job *job, Problem piece);
Verdict solve_emptiness(Job *job, const System *s);
/* The same in polynomial time. */
Verdict quick_emptiness(const System *s);

/* A characteristic, of which the report gets only the methods. */
bool solve_characteristic(slong *chi, Job *job, const System *s, Question question);

/* These three return false only where a characteristic is not found: the other questions go on
 * with bounds. */

/* Narrows what is known of a set by another problem that has the same answer. */
bool solve_instead(Answer *known, Job *job, Problem other);
/* Unites the answer for a piece with the sum. A characteristic is multiplied by `scale` first. */
bool add_piece(Answer *sum, Job *job, System piece, Question question, slong scale);
/* The same for the part of a system where some linear forms, the rows, vanish. */
bool add_section(Answer *sum, Job *job, const System *s, const fmpz_mat_t rows, Question question,
                 slong scale);
