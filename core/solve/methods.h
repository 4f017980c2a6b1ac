#pragma once

#include "solve/euler.h"
