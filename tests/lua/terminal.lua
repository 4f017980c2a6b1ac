-- The prompt, on a real pseudo-terminal.
local t = require "harness"

local PROMPT, QUIT = "<quadchi> ", ">\4"
local HARD = "hard = {} for i = 1, 5 do hard[i] = random_form(9, { seed = i, affine = true }) end"

-- Types each line at a fresh prompt. An entry that starts with "<", ">", "=" or "!" is a step as it is.
local function session(entries, command)
    local script = {}
    for _, entry in ipairs(entries) do
        if not entry:find("^[<>!=]") then
            script[#script + 1], entry = PROMPT, ">" .. entry .. "\r"
        end
        script[#script + 1] = entry
    end
    table.move({ PROMPT, QUIT }, 1, 2, #script + 1, script)
    local shown, status = t.terminal(command or '"$Q"', script)
    t.same(status, 0, shown)
    return (shown:gsub("\27%[%?2004.", ""))
end

t.test("values, ans, locals and tables", function()
    local shown = session { "6 * 7", "ans + 1", "local n = 5", "n * 111", "{ 1, a = { 'b' } }", "1000 + 1;", "euler" }
    for _, part in ipairs { "\n42\n", "\n43\n", "\n555\n", '{1, a = {"b"}}', "?euler explains it" } do
        t.has(shown, part)
    end
    t.lacks(shown, "1001")
end)

t.test("an error returns to the prompt, with a suggestion", function()
    t.has(session { "eulr(1)", "<did you mean euler?", "1 +* 2", "<error", "20 + 2" }, "\n22\n")
end)

t.test("a saved history of version 1 is recalled whole", function()
    t.shell(("mkdir -p %s && cp tests/stored/history-1 %s"):format(t.path "old/quadchi", t.path "old/quadchi/history"))
    local up = "\27[A"
    session({ up:rep(4), up:rep(4), up:rep(4), "<4\r\n", up:rep(4), "<α or β" },
        ('env XDG_STATE_HOME=%s "$Q"'):format(t.path "old"))
    t.has(t.read(t.path "old/quadchi/history"), t.read "tests/stored/history-1")
end)

t.test("completion of globals, fields and methods", function()
    local shown = session {
        'P = penc\t{ "x^2", "y^2" }', "P:ind\t{ -1, -1 } + 700", "math.maxi\t", "P.va\t", "P:filtration()[2].j",
        "?euler_pr\t",
    }
    for _, part in ipairs { "702", "9223372036854775807", "{x, y}", "step function" } do
        t.has(shown, part)
    end
end)

t.test("multi-line input is one entry of the history, which outlives the run", function()
    session { "function f(n)", "<...> ", ">return n *\r", "<...> ", ">111 end\r" }
    t.has(session { "\27[A", "f(3)", "<333" }, "\n333\n")
end)

t.test("two prompts keep each other's history", function()
    session { "first = 1", "!echo 'other = 2' | \"$Q\" -i 2>/dev/null", "last = 3" }
    local history = t.read(t.path "state/quadchi/history")
    for _, entry in ipairs { "first = 1\n", "other = 2\n", "last = 3\n" } do
        t.has(history, entry)
    end
end)

t.test("? explains a name", function()
    t.has(session { "?inertia" }, "negative and zero eigenvalues")
end)

t.test("pasted prompts and their output are stripped", function()
    local shown = session { "\27[200~quadchi> n = 1 +\r    ...> 2\rquadchi> n\r3\rquadchi> n * 222\27[201~", "<666",
        PROMPT, ">> n * 3\r", "<9" }
    t.lacks(shown, "error")
end)

t.test("Ctrl-C clears the line and pending input", function()
    t.has(session { "for i = 1, 2 do", "<...> ", ">half typed", "<typed", ">\3", "400 + 4" }, "\n404\n")
end)

t.test("Ctrl-C stops a computation that shows progress, and leaves no worker", function()
    local shown = session {
        HARD .. " kept = poly 'x + 1'", "euler(hard, { method = 'paper' })", "<Ctrl-C stops", ">\3", "<interrupted",
        "kept ^ 2",
        [[io.popen("grep -l \"^PPid:.$PPID$\" /proc/*/status 2>/dev/null | wc -l"):read("n") .. " child"]], "<1 child",
        "euler 'x^2 >= 1' + 300",
    }
    t.has(shown, "x^2 + 2*x + 1")
    t.has(shown, "\n302\n")
end)

t.test("Ctrl-C stops one long call into FLINT", function()
    session { "M = matrix(random_form(700, { bound = 1 << 60 }));", "charpoly(M)", "<Ctrl-C stops", ">\3",
        "<interrupted", "#M", "<700" }
end)

t.test("Ctrl-C stops Lua, even inside pcall or a coroutine", function()
    for _, loop in ipairs { "while true do pcall(spin) end", "coroutine.wrap(spin)()" } do
        session { "function spin() print(500 + 5) while true do end end", loop, "<505", ">\3", "<interrupted" }
    end
end)

t.test("an interrupted script exits with 130", function()
    t.same(select(2, t.terminal([["$Q" -e 'print "go" while true do end']], { "<go", ">\3" })), 130)
end)

t.test("pictures have colour, unless they are told not to", function()
    local draw = [[ -e 'plot "x*y >= 1"']]
    t.has(t.terminal('"$Q"' .. draw, {}), "▀")
    for _, command in ipairs { 'env NO_COLOR=1 "$Q"', '"$Q" --ascii' } do
        assert(not t.terminal(command .. draw, {}):find("[^\n -~]"))
    end
end)

t.test("after Ctrl-Z the shell has a cooked terminal, and after fg the line is edited again", function()
    local shown = t.terminal("env PS1='shell$ ' sh -i", {
        "<shell$ ", '>"$Q"\r', PROMPT, ">11 * 7", "<11 * 7", "?raw", ">\26", "<shell$ ", "?cooked", ">fg\r",
        "<quadchi> 11 * 7", "?raw", ">\1" .. "1\r", "<777",
        PROMPT, ">" .. HARD .. " euler(hard, { method = 'paper' })\r", "<Ctrl-C stops", ">\26", "<shell$ ", ">fg\r",
        "<Ctrl-C stops", ">\3", "<interrupted", PROMPT, "?raw", QUIT, "<shell$ ", "?cooked", ">exit\r",
    })
    t.lacks(shown, "error")
end)

t.test("a signal that ends the prompt leaves the terminal cooked", function()
    t.terminal("env PS1='shell$ ' sh -i", {
        "<shell$ ", '>"$Q"\r', PROMPT, (">os.execute 'echo $PPID >%s'\r"):format(t.path "pid"), PROMPT, "?raw",
        ("!kill $(cat %s)"):format(t.path "pid"), "<shell$ ", "?cooked", ">exit\r",
    })
end)

t.test("a resized window is noticed, at the prompt and while code runs", function()
    -- Readline puts a space and a carriage return where a line wraps.
    local long, wrapped = ">-- " .. ("x"):rep(27) .. "y", "<xy \r"
    session { PROMPT, "=40", "<\27[K", long, wrapped, ">\r" }
    session { "print(600 + 6) io.read()", "<606", "=40", ">\r", PROMPT, long, wrapped, ">\r" }
end)
