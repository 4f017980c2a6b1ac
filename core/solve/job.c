#include "solve/job.h"

const char *const METHOD_NAMES[METHOD_COUNT] = {"auto", "paper", "direct", "pencil", "sweep", "critical"};

void job_note(Job *job, const char *step) {
    JobReport *report = job->report;
    for (slong i = job->depth ? report->first_in_piece : FLINT_MAX(report->note_count - 1, 0);
         i < report->note_count; i++)
        if (strcmp(report->notes[i], step) == 0) return;
    if (report->note_count < MOST_NOTES) report->notes[report->note_count++] = step;
}

void job_use(Job *job, Method method) {
    job->report->used[method] = true;
    job_note(job, METHOD_NAMES[method]);
}
