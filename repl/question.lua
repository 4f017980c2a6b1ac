-- The questions that the command line asks of a file or a formula: --euler, --betti, --sample and --points.

local core = require "quadchi.core"
local lists = require "quadchi.lists"
local public = require "quadchi.public"

local JSON_DIGITS = 17

local function json_string(value)
    local text = tostring(value)
    local escaped = text:gsub(utf8.len(text) and '[%c"\\]' or '[%c"\\\128-\255]', function(character)
        return ("\\u%04x"):format(character:byte())
    end)
    return '"' .. escaped .. '"'
end

local function json_list(list, spell)
    return list and "[" .. table.concat(lists.map(list, spell), ", ") .. "]" or "null"
end

local function json_number(x)
    return (math.type(x) and public.rat(x) or x):decimal(JSON_DIGITS)
end

-- Each takes a report, and gives the answer as a line of text and as fields of JSON.
local ANSWERS = {}

function ANSWERS.euler(report)
    return report.chi, ('"chi": %d'):format(report.chi)
end

function ANSWERS.betti(report)
    local b = report.betti
    return table.concat(b, " ", 0), ('"betti": [%s]'):format(table.concat(b, ", ", 0))
end

local function spell_point(point, vars)
    return table.concat(lists.map(vars, function(name, i)
        return ("%s = %s"):format(name, point[i])
    end), ", ")
end

function ANSWERS.points(report, S)
    local points = report.points
    local function json_points(spell)
        return json_list(points, function(point)
            return json_list(point, spell)
        end)
    end
    local lines = lists.map(points, function(point)
        return spell_point(point, S.vars)
    end)
    return #points > 0 and table.concat(lines, "\n") or "empty", ('"count": %d, "points": %s, "decimals": %s'):format(
        #points, json_points(json_string), json_points(json_number))
end

function ANSWERS.sample(report, S)
    local point = report.sample
    local text = point and spell_point(point, S.vars)
    return text or "empty", ('"empty": %s, "sample": %s, "decimals": %s'):format(not point,
        json_list(point, json_string), json_list(point, json_number))
end

local function read_input(input)
    local file <close> = input ~= "-" and io.open(input)
    local is_file = input == "-" or file or not input:find("[<>=\\\128-\255^]")
    return is_file and public.read_set(input) or public.set(input)
end

---@param question "euler"|"betti"|"sample"|"points"
---@param input string a path or a formula
---@param options {json: boolean?}
return function(question, input, options)
    local S = read_input(input)
    local report = S[question](S, { details = true })
    local text, fields = ANSWERS[question](report, S)
    core.print(not options.json and text or
        ('{"input": %s, %s, "space": %s, "vars": %s, "method": %s, "reductions": %s, "proved": %s, '
            .. '"time": %.6f}'):format(
            json_string(input), fields, json_string(S.space), json_list(S.vars, json_string),
            json_string(report.method), json_list(report.reductions, json_string), report.proved, report.time))
end
