-- The mean Euler characteristic of s random quadrics in RP^(s + 2m), against Burgisser's formula.
-- Usage: quadchi burgisser.lua [SEED [SAMPLES [S [M]]]]
-- It prints a line of JSON for each sample, and one for the mean.
local function argument(i, default, least)
    local value = math.tointeger(tonumber(arg[i] or default))
    return value and value >= least and value or error(("argument %d must be a whole number from %d"):format(i, least))
end
local seed, samples, s, m = argument(1, 1, 0), argument(2, 200, 1), argument(3, 2, 1), argument(4, 1, 0)

-- 2^(s/2) times the sum of binomial(-s/2, j) for j = 0..m.
local expected, term = 0, 2 ^ (s / 2)
for j = 0, m do
    expected, term = expected + term, term * (-s / 2 - j) / (j + 1)
end

math.randomseed(seed)
local sum, squares = 0, 0
for sample = 1, samples do
    local quadrics = { space = "projective" }
    for i = 1, s do
        quadrics[i] = eq(random_form(s + 2 * m + 1, { gaussian = true }))
    end
    local chi = euler(quadrics)
    sum, squares = sum + chi, squares + chi * chi
    print(('{"seed": %d, "sample": %d, "chi": %d}'):format(seed, sample, chi))
end

local mean = sum / samples
local spread = math.sqrt(math.max(0, squares / samples - mean * mean) / samples)
print(('{"seed": %d, "samples": %d, "s": %d, "m": %d, "mean": %.4f, "standard_error": %.4f, "expected": %.4f}')
    :format(seed, samples, s, m, mean, spread, expected))
