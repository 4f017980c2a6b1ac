-- The shapes of a plane pentagon form a closed orientable surface, which changes only where the bars fit on a line.
-- Pin the first bar from (0, 0) to (first, 0), and let the other three corners move.
local function pentagon(first, ...)
    local corners = { vector{ first, 0 }, vector "x1 y1", vector "x2 y2", vector "x3 y3", vector{ 0, 0 } }
    local bars = {}
    for i, length in ipairs{ ... } do
        local bar = corners[i + 1] - corners[i]
        bars[i] = eq(bar:dot(bar), length ^ 2)
    end
    return set(bars)
end

local chi = euler(pentagon(1, 1, 1, 1, 1))
print(("With equal bars chi = %d, so the genus is %d."):format(chi, (2 - chi) // 2))

print "As the first bar grows beside four of lengths 2, 4, 8 and 8:"
local results = { columns = { "length", "betti", "components", "genus" } }
for length = 1, 21, 2 do
    local b = betti(pentagon(length, 2, 4, 8, 8))
    table.insert(results, { length = length, betti = b, components = b[0], genus = b[1] // (2 * b[0]) })
end
print(require "quadchi".rows(results))
