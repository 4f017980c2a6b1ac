/* Branch and prune in the space of weights, shared among the threads. */
#pragma once

#include "sweep/budget.h"
#include "sweep/leaves.h"
#include "sweep/locate.h"

/* Adds, over the critical points and over +x and -x where the side conditions hold, the sign of the
 * determinant of M(w) on the tangent space. It succeeds only if every point meets all the
 * inequalities strictly, those on w included (S21). */
bool search_count(slong *sum, const Query *query, Budget *budget);

/* Appends nodes and lowers `drift`, so that in every system within that drift each singular point is the
 * solution of one of those nodes (S26). */
bool search_singular(NodeBalls *nodes, double *drift, const Query *query, Budget *budget);

/* For a query that traces: leaves that tile its weights, or half of them if it is mirrored. They are the
 * caller's to free whatever the outcome. */
bool search_leaves(Leaves *leaves, const Query *query, Budget *budget);
