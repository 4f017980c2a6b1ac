-- The trust-region problem: minimise an indefinite quadratic f over the unit ball, in 50 variables.
local n = 50
local x = vector("x", n)
local A = matrix(n, n, function(i, j)
    return i == j and i - 3 or math.abs(i - j) == 1 and 1 / 2 or 0
end)
local f = x.T * A * x + x:sum() / 3

-- The sublevel set is empty below the minimum. Its chi jumps there, and at the other critical values.
local profile = euler_profile({ le(x.T * x, 1), le(f, "t") }, "t")
print(profile)

local minimum = profile.breakpoints[1]
print("minimum:", minimum:decimal(30))
print("its degree:", minimum:minimal_polynomial():degree())
