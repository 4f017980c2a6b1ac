#include "solve/job.h"

const char *const METHOD_NAMES[METHOD_COUNT] = {"auto", "paper", "direct", "pencil", "sweep"};

void job_note(Job *job, const char *step) {
    Trace *trace = &job->trace;
    for (slong i = job->depth ? trace->first_in_piece : FLINT_MAX(trace->count - 1, 0); i < trace->count; i++)
        if (strcmp(trace->names[i], step) == 0) return;
    if (trace->count < MOST_STEPS) trace->names[trace->count++] = step;
}

void job_use(Job *job, Method method) {
    job->trace.used[method] = true;
    job_note(job, METHOD_NAMES[method]);
}

static bool add_problem(Steps *sum, Job *job, Problem piece) {
    if (!job->depth && !job->trace.first_in_piece)
        job->trace.first_in_piece = FLINT_MAX(job->trace.count - 1, 0);
    job->depth++;
    const bool ok = job->solve(sum, job, piece);
    job->depth--;
    return ok;
}

bool job_add_piece(Steps *sum, Job *job, System piece, Question question, slong scale) {
    Problem problem = problem_new(piece, question);
    problem.scale = scale;
    return add_problem(sum, job, problem);
}

bool job_add_section(Steps *sum, Job *job, const System *s, const fmpz_mat_t rows, Question question,
                     slong scale) {
    Problem problem = problem_new(system_copy(s), question);
    problem.scale = scale;
    problem_impose(&problem, rows);
    return add_problem(sum, job, problem);
}
