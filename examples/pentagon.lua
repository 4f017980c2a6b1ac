-- The shapes of a plane pentagon with sides of length 1 form a closed orientable surface of genus 4.
-- Pin the corners (0, 0) and (1, 0), and let the other three move.
local x, y = vars("x", 3), vars("y", 3)
local corners = { { 1, 0 }, { x[1], y[1] }, { x[2], y[2] }, { x[3], y[3] }, { 0, 0 } }

local bars = {}
for i = 1, 4 do
    local from, to = corners[i], corners[i + 1]
    bars[i] = eq((to[1] - from[1]) ^ 2 + (to[2] - from[2]) ^ 2, 1)
end

local chi = euler(bars)
print(("chi = %d, so the genus is %d"):format(chi, (2 - chi) // 2))
