-- The share of random sparse systems that euler answers in time, by size.
-- Usage: quadchi stalls.lua [COUNT [SECONDS [SEED]]]
local count, seconds, seed = tonumber(arg[1] or 20), tonumber(arg[2] or 10), tonumber(arg[3] or 1)

local SIZES = {
    { 2, 8 }, { 2, 16 }, { 2, 30 }, { 3, 4 }, { 3, 6 }, { 3, 10 }, { 3, 16 },
    { 4, 3 }, { 4, 4 }, { 4, 6 }, { 4, 9 }, { 5, 3 }, { 5, 5 },
    { 3, 4, singular = true }, { 3, 6, singular = true }, { 3, 8, singular = true },
}
local RELATIONS, COEFFICIENTS = { le, le, le, ge, ge, ge, eq, lt }, { -2, -1, -1, 1, 1, 2, 3 }

package.path = arg[0]:gsub("bench/stalls.lua$", "?.lua;") .. package.path
local pick = require("systems").pick

-- About 2 + k/2 terms, of which a quarter are linear. In a singular system every quadric holds the origin.
local function constraint(x, singular)
    local sum = 0
    for _ = 1, #x // 2 + math.random(1, 2) do
        sum = sum + pick(COEFFICIENTS) * pick(x) * (math.random(4) == 1 and 1 or pick(x))
    end
    return pick(RELATIONS)(sum, singular and 0 or math.random(-2, 2))
end

print("| constraints | variables | answered | median, s |\n|---|---|---|---|")
for index, size in ipairs(SIZES) do
    math.randomseed(seed, index)
    local x, times, answered = vars("x", size[2]), {}, 0
    for i = 1, count do
        local spec = {}
        for j = 1, size[1] do
            spec[j] = constraint(x, size.singular)
        end
        local ok, report = pcall(euler, spec, { details = true, timeout = seconds })
        assert(ok or report:find("out of"), report)
        times[i], answered = ok and report.time or math.huge, answered + (ok and 1 or 0)
    end
    table.sort(times)
    print(("| %s | %d | %d of %d | %.2g |"):format(size[1] .. (size.singular and ", singular" or ""), size[2],
        answered, count, times[(count + 1) // 2]))
end
