/* Why a question stays open, where no route has given a reason of its own. */
#pragma once

#include "solve/answer.h"
#include "solve/job.h"

bool refuse(Error *error, const Answer *known, Method method, const System *s);
