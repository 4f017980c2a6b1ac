-- From where space is seen. The directions are rational and exactly orthonormal, so rays are exact too.

local lists = require "quadchi.lists"
local number = require "quadchi.objects.number"
local paths = require "quadchi.plot.paths"

local camera = {}

camera.DEFAULT_VIEWPOINT = { 0.382, 0.858, 0.342 }

---@class Camera
---@field exact rat[][] the viewer's right, up and backward directions
---@field axes number[][] the same, rounded

-- The cosine and sine of a nearby angle, from the tangent of its half.
local function rational_angle(angle)
    local p, q = math.floor(1000 * math.cos(angle / 2) + 0.5), math.floor(1000 * math.sin(angle / 2) + 0.5)
    return number.rat(p * p - q * q, p * p + q * q), number.rat(2 * p * q, p * p + q * q)
end

---The third axis points up; seen along it, the first points right.
---@param viewpoint number[] a direction from the centre to the eye
---@return Camera
function camera.new(viewpoint)
    local x, y, z = table.unpack(viewpoint)
    local cos, sin = rational_angle(x == 0 and y == 0 and -math.pi / 2 or math.atan(y, x))
    local level, rise = rational_angle(math.atan(z, math.sqrt(x * x + y * y)))
    local exact =
        { { -sin, cos, number.rat(0) }, { -rise * cos, -rise * sin, level }, { level * cos, level * sin, rise } }
    local axes = lists.map(exact, function(axis)
        return lists.map(axis, number.methods.tonumber)
    end)
    return { exact = exact, axes = axes }
end

---@param eye Camera
---@param point number[]
---@return number[] point by how far it is to the right, up, and towards the viewer
function camera.project(eye, point)
    return lists.map(eye.axes, function(axis)
        return paths.dot(axis, point)
    end)
end

---@param eye Camera
---@param seen number[] what camera.project gave
---@return number[] point
function camera.unproject(eye, seen)
    return lists.map(seen, function(_, i)
        return seen[1] * eye.axes[1][i] + seen[2] * eye.axes[2][i] + seen[3] * eye.axes[3][i]
    end)
end

return camera
