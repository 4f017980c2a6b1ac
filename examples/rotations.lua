-- The orthogonal group of the plane is two circles. The rotations are those whose adjugate is their transpose.
local R = matrix("r", 2, 2)
local O2 = eq(R.T * R, identity(2))
local SO2 = O2 & eq(R:adjugate(), R.T)
print(("O(2) has %d components, and SO(2) has %d"):format(components(O2), components(SO2)))

-- The same two lines give the rotations of space.
R = matrix("r", 3, 3)
local SO3 = eq(R.T * R, identity(3)) & eq(R:adjugate(), R.T)
print(("SO(3) has chi = %d"):format(euler(SO3)))
