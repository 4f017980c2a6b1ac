#include "solve/job.h"

const char *const METHOD_NAMES[METHOD_COUNT] = {"auto", "paper", "direct", "pencil", "sweep"};

void job_note(Job *job, const char *step) {
    Answer *answer = job->answer;
    for (slong i = job->depth ? answer->first_in_piece : FLINT_MAX(answer->note_count - 1, 0);
         i < answer->note_count; i++)
        if (strcmp(answer->notes[i], step) == 0) return;
    if (answer->note_count < MOST_NOTES) answer->notes[answer->note_count++] = step;
}

void job_use(Job *job, Method method) {
    job->answer->used[method] = true;
    job_note(job, METHOD_NAMES[method]);
}

static bool add_problem(Steps *sum, Job *job, Problem piece) {
    if (!job->depth && !job->answer->first_in_piece)
        job->answer->first_in_piece = FLINT_MAX(job->answer->note_count - 1, 0);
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
