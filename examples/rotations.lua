-- The orthogonal group of the plane is two circles. The rotations are those whose adjugate is their transpose.
local R = matrix("r", 2, 2)
local O2 = eq(R.T * R, identity(2))
local SO2 = O2 & eq(R:adjugate(), R.T)
print(("O(2) has %d components, and SO(2) has %d"):format(components(O2), components(SO2)))

-- A rotation of space is fixed by its first two columns, as the third is their cross product.
local u, v, w = vector("u", 3), vector("v", 3), vector("w", 3)
local SO3 = eq(u:dot(u), 1) & eq(v:dot(v), 1) & eq(u:dot(v), 0) & eq(u:cross(v), w)
print(("SO(3) has chi = %d"):format(euler(SO3)))
