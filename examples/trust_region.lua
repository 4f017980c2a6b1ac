-- The trust-region problem: minimise an indefinite quadratic f over the unit ball, in 50 variables.
local x, ball, f = vars("x", 50), -1, 0
for i = 1, 50 do
    ball = ball + x[i] ^ 2
    f = f + (i - 3) * x[i] ^ 2 + x[i] / 3 + (i < 50 and x[i] * x[i + 1] or 0)
end

-- The sublevel set is empty below the minimum. Its chi jumps there, and at the other critical values.
local profile = euler_profile({ ball, f - poly "t" }, "t")
print(profile)

local minimum = profile.breakpoints[1]
print("minimum:", minimum:decimal(30))
print("its degree:", minimum:minimal_polynomial():degree())
