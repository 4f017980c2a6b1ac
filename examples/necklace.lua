-- Five discs sit on the corners of a regular pentagon. Every centre and radius is exact.
local cos = (sqrt(5) - 1) / 4
local sin = sqrt(1 - cos ^ 2)
local turn = matrix{ { cos, -sin }, { sin, cos } }
local p, first = vector "x y", vector{ 1, 0 }

local function necklace(radius)
    local union = set "false"
    for k = 0, 4 do
        local offset = p - turn ^ k * first
        union = union | le(offset:dot(offset), radius ^ 2)
    end
    return union
end

local side = turn * first - first
local touching, tiny = sqrt(side:dot(side)) / 2, rat "1e-30"
print("apart        chi = " .. euler(necklace(touching - tiny)))
print("touching     chi = " .. euler(necklace(touching)))
print("all meeting  chi = " .. euler(necklace(1)))
plot(necklace(touching))
