-- The shapes of a plane pentagon with sides of length 1 form a closed orientable surface of genus 4.
-- Pin the corners (0, 0) and (1, 0), and let the other three move.
local corners = { vector{ 1, 0 }, vector "x1 y1", vector "x2 y2", vector "x3 y3", vector{ 0, 0 } }

local bars = {}
for i = 1, 4 do
    local bar = corners[i + 1] - corners[i]
    bars[i] = eq(bar:dot(bar), 1)
end

local chi = euler(bars)
print(("chi = %d, so the genus is %d"):format(chi, (2 - chi) // 2))
