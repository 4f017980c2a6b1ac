/* Constraints that depend on independent directions define a product; on the sphere, the cones over them do.
 * The factors keep everything. */
#pragma once

#include "sets/system.h"

/* A partition (see base/partition.h) of the formula's constraints into such groups. */
slong *independent_groups(const System *s);

/* The constraints of the group whose least member is `group`, still in the whole space. */
System group_system(const System *s, slong *groups, slong group);
