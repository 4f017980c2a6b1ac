#include "solve/proof.h"

#include "base/runtime.h"
#include "solve/packing.h"

static void show_probable(const Answer *answer, slong sheets) {
    if (answer->question & ASK_CHARACTERISTIC) {
        if (steps_fit(&answer->chi)) progress_set_probable("%ld", steps_value(&answer->chi, 0) / sheets);
    } else if (answer->question == ASK_HOMOTOPY) {
        progress_set_probable("b0 = %ld", answer->betti.count ? answer->betti.low[0] : 0);
    } else if (answer->question == ASK_DIMENSION) {
        progress_set_probable("%ld", answer->dimension.low);
    } else {
        progress_set_probable("%s", answer_verdict(answer) == VERDICT_EMPTY ? "empty" : "not empty");
    }
}

Certainty proof_begin(const Job *job, const Problem *problem, const Answer *probable) {
    progress_begin("proving", 0);
    if (job->may_skip_proof) return CERTAINTY_PROBABLE;
    if (problem && problem == job->whole && answer_is_settled(probable)) {
        Text packed CLEARED_BY(text_clear) = {0};
        pack_answer(&packed, probable);
        Answer lifted CLEARED_BY(answer_clear) = unpack_answer(packed.data);
        answer_lift(&lifted, problem);
        show_probable(&lifted, job->sheets);
    }
    return CERTAINTY_PROVED;
}

void proof_end(Job *job, Certainty certainty) {
    progress_begin("computing", 0);
    job->report->unproved |= certainty != CERTAINTY_PROVED;
}
