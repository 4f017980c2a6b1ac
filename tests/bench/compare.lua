-- Compares the sweep with the exact methods on symmetric, touching and nearly touching systems, and counts
-- those that it declines. Usage: quadchi compare.lua [COUNT [FIRST_SEED]]

package.path = arg[0]:gsub("[^/]*$", "") .. "../?.lua;" .. package.path
local borderline = require "borderline"

local count, first = tonumber(arg[1] or 10000), tonumber(arg[2] or 1)
local EXACT_SECONDS = 10

local seeds = {}
for _, family in ipairs(borderline.FAMILIES) do
    seeds[family] = { agreed = {}, declined = {}, unchecked = {} }
end
for seed = first, first + count - 1 do
    local family, outcome = borderline.compare(seed, EXACT_SECONDS)
    table.insert(seeds[family][outcome], seed)
end
print("| family | agreed | declined | no exact answer in time | first seeds declined |\n|---|---|---|---|---|")
for _, family in ipairs(borderline.FAMILIES) do
    local of = seeds[family]
    print(("| %s | %d | %d | %d | %s |"):format(family, #of.agreed, #of.declined, #of.unchecked,
        table.concat(of.declined, " ", 1, math.min(#of.declined, 8))))
end
