/* A relation between two values, as a formula in the signs of polynomials. */
#pragma once

#include "read/formula/value.h"

/* Adds to `whole` the condition that left - right has one of the signs. It uses up `left`. */
bool relation_add(const ValueContext *work, Formula *whole, Value *left, int signs, const Value *right);
