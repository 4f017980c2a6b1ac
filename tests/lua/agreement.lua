-- The methods against each other, on degenerate systems.
-- Usage: quadchi agreement.lua [COUNT [SEED [VARIABLES [CONSTRAINTS]]]] gives a longer run.
local systems = require "systems"
local t = require "harness"

local count, seed = tonumber(arg[1] or 300), tonumber(arg[2] or 1)
local most_variables, most_constraints = tonumber(arg[3] or 3), tonumber(arg[4] or 3)
-- Only a long run may skip a slow instance, and it says how many.
local timeout = arg[1] and 2
local answers = { auto = 0, pencil = 0, direct = 0, paper = 0, sweep = 0 }

local function compare(spec, characteristic, methods)
    local S, first = set(spec), nil
    for _, method in ipairs(methods) do
        local ok, chi = pcall(characteristic, S, { method = method, timeout = timeout })
        if ok then
            first, answers[method] = first or chi, answers[method] + 1
            t.same(chi, first, ("%s on %s"):format(method, S))
        elseif not (method == "sweep" and chi:find("sweep") or timeout and chi:find("out of time")) then
            error(("%s on %s: %s"):format(method, S, chi))
        end
    end
end

math.randomseed(seed)
for batch = 1, count // 50 do
    t.test("all methods agree, batch " .. batch, function()
        for i = 1, 50 do
            local spec = systems.sparse(most_variables, most_constraints)
            local ordinary, methods = i % 4 > 0, { "auto", "direct", "sweep" }
            -- Three constraints and the infinitesimal ball may take hours in the space of weights.
            local few = select(2, spec[1]:gsub(" 0", "")) < 3
            methods[4] = (few or timeout or not ordinary or spec.space ~= "affine") and "pencil" or nil
            methods[5] = (few or timeout) and "paper" or nil
            compare(spec, ordinary and euler or euler_bm, methods)
        end
    end)
end

t.test("every method gave answers", function()
    for method, answered in pairs(answers) do
        assert(answered > count // 5, method)
        io.stderr:write(arg[1] and ("%s answered %d of %d\n"):format(method, answered, count) or "")
    end
end)
