-- The Betti numbers of the common zeros of two random quadrics in RP^n, as n grows.
-- Usage: quadchi random_betti.lua [SEED [SAMPLES [LARGEST_N]]]
-- Their sum is at most 2n, which is about that of the complex zeros. A random pair comes to little over half of it.
local settings = { 1, 20, 64 }
for i, word in ipairs(arg) do
    settings[i] = math.tointeger(tonumber(word)) or error("argument " .. i .. " must be a whole number")
end
local seed, samples, largest = table.unpack(settings)

math.randomseed(seed)
print("    n  mean sum  over n  least  most  connected")
for doubling = 2, math.floor(math.log(largest, 2)) do
    local n = 1 << doubling
    local sum, least, most, connected = 0, math.maxinteger, 0, 0
    for _ = 1, samples do
        local first, second = random_form(n + 1, { gaussian = true }), random_form(n + 1, { gaussian = true })
        local b = betti { eq(first), eq(second), space = "projective" }
        sum, least, most = sum + b:sum(), math.min(least, b:sum()), math.max(most, b:sum())
        connected = connected + (b[0] == 1 and 1 or 0)
    end
    print(("%5d %9.2f %7.3f %6d %5d %9d%%"):format(n, sum / samples, sum / samples / n, least, most,
        100 * connected // samples))
end
