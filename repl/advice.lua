-- What to add to Lua's own error messages, at the prompt, in scripts and in lectures.

local LONGEST_VARIABLE = 3

local function advice_on(message)
    local called = message:match("call a nil value %(%a+ '([%w_]+)'%)$")
    local nearest = called and require("quadchi.show.help").nearest(called)
    if nearest and nearest ~= called then
        return ("did you mean %s?"):format(nearest)
    end
    local operand = message:match("arithmetic on a nil value %(global '([%w_]+)'%)$")
    if operand then
        return ('if %s is a variable, first write %s = vars "%s"'):format(operand, operand, operand)
    end
    if message:find("each operand of .* not nil$") then
        return 'a variable must be declared first, as in x, y = vars "x y"'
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
