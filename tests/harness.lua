-- Assertions, scratch files, and ways to run the program.

local t = { program = arg[-1], build = os.getenv("QUADCHI_BUILD") or "build" }

-- Sanitizers reserve terabytes of addresses and hold freed memory back, so tests of memory skip them.
t.sanitized = os.getenv("QUADCHI_SANITIZED") ~= nil

function t.quote(word)
    return "'" .. word:gsub("'", "'\\''") .. "'"
end

local scratch = io.popen("mktemp -d"):read("l")
t.cleaner = setmetatable({}, {
    __gc = function()
        os.execute("rm -rf " .. t.quote(scratch))
    end,
})

function t.path(name)
    return scratch .. "/" .. name
end

function t.file(name, bytes)
    assert(assert(io.open(t.path(name), "wb")):write(bytes)):close()
    return t.path(name)
end

function t.read(path)
    local file <close> = assert(io.open(path, "rb"))
    return file:read("a")
end

function t.test(name, body)
    local ok, problem = xpcall(body, debug.traceback)
    print(ok and "ok " .. name:gsub("%c", " "):sub(1, 60) or ("FAILED %s: %s"):format(name, problem))
end

-- Compares what prints.
function t.same(actual, expected, context)
    if tostring(actual) ~= tostring(expected) then
        error(("%s\nexpected: %s\n     got: %s"):format(context or "", tostring(expected), tostring(actual)), 2)
    end
end

function t.has(text, part)
    if not text:find(part, 1, true) then
        error(("expected to find: %s\nin: %s"):format(part, text), 2)
    end
end

function t.lacks(text, part)
    if text:find(part, 1, true) then
        error(("expected not to find: %s\nin: %s"):format(part, text), 2)
    end
end

function t.raises(part, f, ...)
    local ok, message = pcall(f, ...)
    if ok or not tostring(message):find(part, 1, true) then
        error(("expected an error with: %s\ngot: %s"):format(part, tostring(message)), 2)
    end
end

-- Runs a shell command, in which $Q is the program. Gives its output, its errors and its status.
function t.shell(command, input)
    local _, _, status = os.execute(("export Q=%s XDG_STATE_HOME=%s LC_ALL=C.UTF-8; (%s) <%s >%s 2>%s"):format(
        t.quote(t.program), t.quote(t.path "state"), command, t.quote(t.file("stdin", input or "")),
        t.quote(t.path "stdout"), t.quote(t.path "stderr")))
    return t.read(t.path "stdout"), t.read(t.path "stderr"), status
end

-- The output of Lua code, which must succeed in silence.
function t.output(code)
    local output, errors, status = t.shell('"$Q" -', code)
    t.same(errors .. status, 0)
    return output
end

function t.alternating_sum(b)
    local sum = 0
    for i = 0, #b do
        sum = sum + (i % 2 == 0 and b[i] or -b[i])
    end
    return sum
end

-- chi of a set by one route, and the steps that it names. With a parameter: the values between and at the breaks, the
-- steps, and the breaks.
function t.by_route(route, spec, parameter)
    local sets = require "quadchi.objects.set"
    local system = sets.system(sets.coerce(spec, "the set", { parameter = parameter }), parameter)
    local values, _, steps, why = require("quadchi.core").call("ask", "euler", system.code, "auto", route)
    assert(not why, why)
    local breaks = table.remove(values, 1)
    return parameter and table.concat(values, " ") or values[1], table.concat(steps, "; "), breaks
end

local PLAIN_TERMINAL = "unset NO_COLOR TMUX TERM_PROGRAM LC_TERMINAL ENV; TERM=xterm INPUTRC=/dev/null "
    .. "QUADCHI_GRAPHICS=text"

-- Runs a shell command on a pseudo-terminal, under tests/terminal/driver.c. Gives all that was shown.
function t.terminal(command, script)
    local steps = {}
    for i, step in ipairs(script) do
        steps[i] = t.quote(step)
    end
    local shown, problem, status = t.shell(("%s %s/terminal %s %s"):format(PLAIN_TERMINAL,
        t.quote(t.build), t.quote("exec " .. command), table.concat(steps, " ")))
    -- On a slow machine any computation may show its progress, and erase it.
    shown = shown:gsub("\r", ""):gsub("\27%[K%d+ s: [^\27\n]*", "\0"):gsub("\0+\27%[K", ""):gsub("\0", "")
    if problem ~= "" then
        error(problem .. shown, 2)
    end
    return shown, status
end

return t
