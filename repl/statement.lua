-- Input for the prompt and for lectures: where a statement ends, and what it compiles to.

local statement = {}

statement.PROMPT, statement.CONTINUATION = "quadchi> ", "    ...> "

---@class Statement
---@field text string as it was typed
---@field code string as it is run
---@field chunk function?
---@field expression boolean?
---@field shows boolean? its values are to be printed
---@field problem string? the syntax error
---@field unfinished boolean? more lines may mend the error

-- Each statement is a chunk of its own, where a local would vanish at once.
local function globalised(text)
    return text:match("^%s*local%s+(function%s.*)$") or text:match("^%s*local%s+([%w_,%s]+=.*)$") or text
end

---@param text string
---@param name string of the chunk
---@param line? integer where the text starts in its file
---@return Statement
function statement.compile(text, name, line)
    local padding = ("\n"):rep((line or 1) - 1)
    local expression = text:match("^%s*return%f[^%w_](.*)$") or text
    local chunk, as_expression = load(padding .. "return " .. expression, name, "t", _G)
    if chunk then
        local silenced = expression:match("^(.-);%s*$")
        return { text = text, code = silenced or expression, chunk = chunk, expression = true, shows = not silenced }
    end
    local code = globalised(text)
    local block, problem = load(padding .. code, name, "t", _G)
    local unfinished = not block and (problem:find("near <eof>$") or as_expression:find("near <eof>$")) ~= nil
    return { text = text, code = code, chunk = block, problem = problem, unfinished = unfinished }
end

---@param text string
---@return string[]
function statement.lines(text)
    local lines = {}
    for line in (text:gsub("\r\n?", "\n"):gsub("\n$", "") .. "\n"):gmatch("(.-)\n") do
        lines[#lines + 1] = line
    end
    return lines
end

---The statement that starts at a line. It takes in the lines that could not stand alone, such as "& B".
---@param lines string[]
---@param first integer
---@param name string of the chunk; with "@", the lines keep their numbers
---@return Statement
---@return integer following the number of the line after it
function statement.take(lines, first, name)
    local function compile(from, to)
        return statement.compile(table.concat(lines, "\n", from, to), name, name:find("^@") and from or 1)
    end
    local function continues(last)
        local alone = compile(last + 1, last + 1)
        local joined = not alone.chunk and not alone.unfinished and compile(first, last + 1)
        return joined and (joined.chunk or joined.unfinished)
    end
    local last, found = first, compile(first, first)
    while last < #lines and (found.unfinished or found.chunk and continues(last)) do
        last = last + 1
        found = compile(first, last)
    end
    return found, last + 1
end

---The input in lines copied from a session: prompts go, and so does the output between them.
---@param lines string[]
---@param continuing boolean a statement is open, in which a line may start with the operator ">"
---@return string[]
function statement.without_prompts(lines, continuing)
    local typed = {}
    for _, line in ipairs(lines) do
        typed[#typed + 1] = line:match("^%s*quadchi> ?(.*)") or line:match("^%s*%.%.%.> ?(.*)")
            or not continuing and lines[1]:find("^> ") and line:match("^>>? (.*)") or line:match("^>> (.*)") or nil
    end
    return #typed > 0 and typed or lines
end

return statement
