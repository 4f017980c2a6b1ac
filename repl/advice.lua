-- What to add to Lua's own error messages, at the prompt, in scripts and in lectures.

local LONGEST_VARIABLE = 3

local QUOTES = 'a formula goes in quotes, as in betti "x^2 + y^2 = 1"'
local EXACT = "the number is exact: x:tonumber() is a float, and x:decimal(3) is text"

-- Patterns of messages, of which the first that fits counts.
local HINTS = {
    { "'%)' expected.* near '='$", QUOTES .. ", and an option in braces" },
    { "'}' expected.* near '='$", QUOTES },
    { "'then' expected near '='$", "Lua compares with ==" },
    { "near '!'$", "Lua writes != as ~=, and " .. QUOTES },
    { "malformed number near '[%d.]+%a[%w_]*'$", "Lua writes 2x as 2*x, and " .. QUOTES },
    { "near '<\\226>'$", QUOTES },
    { "number expected, got rat%)$", EXACT },
    { "number expected, got algebraic%)$", EXACT },
    { "number expected, got enclosure%)$", "x:tonumber() is a float, and x:decimal(3) is text" },
    { "number expected, got point%)$", "take one coordinate, as in p[1]:tonumber()" },
    { "number expected, got list of Betti numbers%)$", "take one, as in b[0], or b:sum(), or format them by %s" },
    { "arithmetic on a list of Betti numbers value", "take one, as in b[0], or b:sum()" },
    { "invalid value %(%a+%) at index %d+ in table for 'concat'$", "apply tostring to each entry first" },
    { "call a nil value %(global 'rows'%)$", 'first write rows = require "quadchi".rows' },
    { "each operand of .* not nil$", 'a variable must be declared first, as in x, y = vars "x y"' },
}

local function advice_on(message)
    for _, hint in ipairs(HINTS) do
        if message:find(hint[1]) then
            return hint[2]
        end
    end
    local called = message:match("call a nil value %(%a+ '([%w_]+)'%)$")
    local nearest = called and require("quadchi.show.help").nearest(called)
    if nearest and nearest ~= called then
        return ("did you mean %s?"):format(nearest)
    end
    local operand = message:match("arithmetic on a nil value %(global '([%w_]+)'%)$")
    if operand then
        return ('if %s is a variable, first write %s = vars "%s"'):format(operand, operand, operand)
    end
    local indexed = message:match("index a nil value %(global '(%a+)'%)$")
    if indexed and #indexed <= LONGEST_VARIABLE then
        return ('if %s is a list of n variables, first write %s = vars("%s", n)'):format(indexed, indexed, indexed)
    end
end

---@param message any
---@return string
return function(message)
    message = tostring(message)
    local advice = advice_on(message)
    return advice and message .. "; " .. advice or message
end
