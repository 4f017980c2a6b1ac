-- The prompt, driven by kernel.py. A message is a list of strings, of which the first says what it is.
-- Each of ours is answered: a reply by the next request, and an output by an empty message, once all that was printed
-- before it has been passed on. That keeps the outputs of a cell in order.

local complete = require "quadchi.repl.complete"
local core = require "quadchi.core"
local help = require "quadchi.show.help"
local kinds = require "quadchi.kinds"
local latex = require "quadchi.show.latex"
local lists = require "quadchi.lists"
local mathjax = require "quadchi.repl.mathjax"
local prompt = require "quadchi.repl.prompt"
local session = require "quadchi.show.session"
local statement = require "quadchi.repl.statement"

local TYPESET = lists.places {
    "set", "pencil", "poly", "factorisation", "algebraic", "matrix", "matrix of polynomials", "vector", "table of rows",
}
-- In bytes of plain text. A browser takes seconds to typeset more, and no line of it would fit the page.
local LONGEST_TYPESET = 3000

local function exchange(host, message)
    local answer = host.exchange(("s4"):rep(#message):pack(table.unpack(message))) or ""
    local fields, at = {}, 1
    while at <= #answer do
        fields[#fields + 1], at = ("s4"):unpack(answer, at)
    end
    return fields
end

-- Strings, and the plain tables that may hold them, are never typeset.
local function typeset(...)
    local values, pieces, is_wanted = table.pack(...), {}, false
    for i = 1, values.n do
        local kind = kinds.of(values[i])
        local ok, tex = false, nil
        if TYPESET[kind] or kind == "rat" or math.type(values[i]) == "integer" then
            ok, tex = pcall(latex.latex, values[i])
        end
        if not ok then
            return nil
        end
        pieces[i] = tex
        is_wanted = is_wanted or TYPESET[kind]
    end
    return is_wanted and mathjax(table.concat(pieces, " \\qquad "))
end

---@return Notebook
local function outputs(host)
    local notebook = {}
    function notebook.complain(text)
        exchange(host, { "complaint", text })
    end
    function notebook.show_values(text, whole, ...)
        exchange(host, { "values", text, text == whole and #text <= LONGEST_TYPESET and typeset(...) or nil })
    end
    function notebook.show_picture(picture, page)
        exchange(host, { "picture", picture.title.unicode, require("quadchi.plot.formats").png(picture), page })
    end
    return notebook
end

local function lines_of(code)
    return statement.without_prompts(statement.lines(code), false)
end

-- These run none of the user's code.
local QUERIES = {}

function QUERIES.is_complete(code)
    return { prompt.is_unfinished(lines_of(code)) and "incomplete" or "complete" }
end

-- The word that is replaced, and its completions; or nothing, for a file's name.
function QUERIES.complete(line)
    local words, word = complete(line)
    return words and table.move(words, 1, #words, 2, { word }) or {}
end

-- Help on the name at the cursor, or else on the function in whose arguments the cursor is.
function QUERIES.inspect(before, after)
    local name = before:sub(-200):match("[%w_.:]*$") .. after:match("^[%w_]*")
    local called = before:sub(-2000):gsub("%b()", ""):match("([%w_.:]+)%s*%([^(]*$") or ""
    return { help.describe((name:gsub("^[.:]+", ""))) or help.describe((called:gsub("^[.:]+", ""))) or nil }
end

local function reply_to(host, request)
    if request[1] == "execute" then
        local outcome, message = prompt.run_lines(host, lines_of(request[2]))
        return { outcome, outcome == "error" and prompt.explain(message) or nil }
    end
    local outcome, reply = host.run(QUERIES[request[1]], table.unpack(request, 2))
    return outcome == "done" and reply or {}
end

-- os.execute ignores an interrupt while it waits, so a loop of them would never stop. At a pause the kernel sends it
-- again.
local function pause_after_commands(host)
    local execute = os.execute
    rawset(os, "execute", function(...)
        local results = table.pack(execute(...))
        exchange(host, { "pause" })
        return table.unpack(results, 1, results.n)
    end)
end

---Serves requests until the kernel hangs up.
---@param host table
---@return string outcome
---@return string? message
return function(host)
    if not host.take_connection() then
        return "usage", "--kernel is for Jupyter, which starts it through kernel.py: see man quadchi"
    end
    -- Or else what a child process prints would overtake io.write.
    io.stdout:setvbuf("no")
    core.notebook = outputs(host)
    pause_after_commands(host)
    session.start()
    local request = exchange(host, { "reply" })
    while request[1] do
        local reply = reply_to(host, request)
        table.insert(reply, 1, "reply")
        request = exchange(host, reply)
    end
    return "done"
end
