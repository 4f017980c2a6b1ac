-- The command line: options, scripts and exit statuses.

local core = require "quadchi.core"
local native = require "quadchi.native"
local public = require "quadchi.public"
local textfile = require "quadchi.input.textfile"

local USAGE = [[
Usage: quadchi [OPTION]... [FILE.lua [ARG]...]
       quadchi [OPTION]... --euler|--betti|--sample|--points SET [--json]
       quadchi [OPTION]... --demo [LECTURE]
The shape of a set defined by quadrics, or by any polynomials in few variables.
Every answer is proved.
With no FILE, start the prompt; a FILE of - is standard input.
A SET is a formula, or a file of them.

  -e CODE              run CODE
  -i                   enter the prompt afterwards
  --euler SET          print its Euler characteristic
  --betti SET          print its Betti numbers modulo 2, from b0 up
  --sample SET         print a point of it, or "empty"
  --points SET         print all the points of a finite one
  --json               print that answer as one line of JSON
  --no-proof           let answers rest on random primes, with a chance of
                       error below 2^-64
  --demo [LECTURE]     step through a Lua file, or a built-in lecture: paper
                       (the default), or beyond, on what chi cannot see
  --kernel             serve a notebook; Jupyter starts this, see man quadchi
  --threads N          use N threads (default: the cores that are allowed)
  --timeout SECONDS    limit each computation's time
  --max-memory SIZE    limit its memory, as in 500M (default: what is free)
  --ascii              draw without colour or Unicode
  -h, --help           show this text
  -v, --version        show the version, and the libraries in use

At the prompt, help() lists the functions and ?euler explains one.
Exit status: 0 success, 1 error, 2 wrong usage, 130 interrupted.]]

local VERSION = [[
quadchi %s
Libraries: %s
LAPACK: %s
Vectors: %d doubles
License GPL-3.0-or-later: free software, with no warranty.]]

local STATUS = { done = 0, error = 1, usage = 2, interrupted = 130 }

local FLAGS = {
    ["-i"] = "interactive", ["--json"] = "json", ["--demo"] = "demo", ["--ascii"] = "ascii",
    ["-h"] = "help", ["--help"] = "help", ["-v"] = "version", ["--version"] = "version", ["--kernel"] = "kernel",
    ["--no-proof"] = "no_proof",
}

local QUESTION = { "a file or a formula", tostring }

-- For each option with a value: what it needs, and a reader that gives nothing for anything else.
local VALUES = {
    ["-e"] = { "code", tostring },
    ["--euler"] = QUESTION,
    ["--betti"] = QUESTION,
    ["--sample"] = QUESTION,
    ["--points"] = QUESTION,
    ["--max-memory"] = { "a size such as 500M or 2G", core.parse_size },
    ["--threads"] = {
        "a whole number from 1 to 256",
        function(text)
            local count = math.tointeger(tonumber(text))
            return count and count >= 1 and count <= 256 and count
        end,
    },
    ["--timeout"] = {
        "a positive number of seconds",
        function(text)
            return (tonumber(text) or 0) > 0 and tonumber(text)
        end,
    },
}

local function read_option(options, words, i)
    local name, attached = words[i]:match("^(%-%-[^=]+)=(.*)$")
    if words[i]:find("^%-e.") then
        name, attached = "-e", words[i]:sub(3)
    end
    name = name or words[i]
    if FLAGS[name] and not attached then
        options[FLAGS[name]] = true
        return i + 1
    elseif not VALUES[name] then
        core.fail("unknown option '%s'", words[i])
    end
    local text = attached or words[i + 1]
    if VALUES[name] == QUESTION then
        if options.question and options.question ~= name then
            core.fail("%s and %s are two questions: ask one at a time", options.question, name)
        elseif text == "--json" and not attached then
            options.json = true
            i = i + 1
            text = words[i + 1]
        end
        options.question = name
    end
    options[name] = text and VALUES[name][2](text) or core.fail("%s needs %s", name, VALUES[name][1])
    options.code[#options.code + 1] = name == "-e" and text or nil
    return i + (attached and 1 or 2)
end

local function read_options(words)
    local options, i = { code = {} }, 1
    while words[i] and not (options.script and not options.demo) do
        if words[i]:find("^%-.") and words[i] ~= "--" then
            i = read_option(options, words, i)
        elseif options.script then
            break
        else
            i = words[i] == "--" and i + 1 or i
            options.script, i = words[i] and i, i + 1
        end
    end
    if options.json and not options.question then
        core.fail("--json goes with --euler, --betti, --sample or --points")
    elseif options.question and (options.script or options.demo) then
        core.fail("%s takes one file or formula: put a formula in quotes", options.question)
    end
    return options
end

local function load_script(path, mode, ...)
    local text, name = textfile.read(path or "-")
    return load(text:find("^#") and text:gsub("^#[^\n]*", "") or text, "@" .. name, mode or "t", ...)
end

local function run_script(path, ...)
    local chunk, problem = load_script(path, "t", _G)
    return (chunk or core.fail("%s", problem))(...)
end

-- Standard functions, changed so that files are decoded, output errors are seen, and Ctrl-C reaches
-- coroutines.
local function install_globals(host)
    for name, value in pairs(public) do
        _G[name] = value
    end
    _G.dofile = run_script
    function _G.loadfile(...)
        local ok, chunk, problem = pcall(load_script, ...)
        return ok and chunk or nil, ok and problem or not ok and chunk or nil
    end
    function _G.print(...)
        local pieces = table.pack(...)
        for i = 1, pieces.n do
            pieces[i] = tostring(pieces[i])
        end
        core.print(table.concat(pieces, "\t"))
    end
    for _, name in ipairs { "create", "wrap" } do
        local original = coroutine[name]
        _G.coroutine[name] = function(body)
            return original(type(body) == "function" and function(...)
                host.watch_coroutine()
                return body(...)
            end)
        end
    end
end

local function run_batch(options, words)
    for _, code in ipairs(options.code) do
        local chunk, problem = load(code, "=(command line)", "t", _G);
        (chunk or core.fail("%s", problem))()
    end
    if options.question then
        require("quadchi.repl.question")(options.question:sub(3), options[options.question], options)
    elseif options.script and not options.demo then
        run_script(words[options.script], table.unpack(words, options.script + 1))
    elseif #options.code == 0 and not options.demo and not options.interactive then
        run_script("-")
    end
end

local function report(outcome, message)
    if outcome ~= "done" then
        io.stdout:flush()
        local advised = require "quadchi.repl.advice"
        io.stderr:write("quadchi: ", outcome == "interrupted" and outcome or advised(message), "\n")
    end
    return STATUS[outcome]
end

---@param host table the functions of repl/*.c
---@param words string[] the command line, from 0
---@return integer status
return function(host, words)
    local ok, options = pcall(read_options, words)
    if not ok then
        return report("usage", options .. "\nTry 'quadchi --help'.")
    elseif options.help then
        return report(host.run(core.print, USAGE))
    elseif options.version then
        return report(host.run(core.print, VERSION:format(native.version, native.libraries())))
    end
    local settings = core.settings
    settings.threads, settings.ascii = options["--threads"] or settings.threads, options.ascii
    settings.timeout, settings.max_memory = options["--timeout"], options["--max-memory"]
    settings.no_proof = options.no_proof
    host.limit_memory(settings.max_memory and settings.max_memory + 1024 * collectgarbage("count") or 0)
    install_globals(host)
    _G.arg = table.move(words, 0, #words, -(options.script or 0), {})
    if options.kernel then
        return report(require("quadchi.repl.notebook")(host))
    end

    local idle = #options.code == 0 and not (options.script or options.demo or options.question)
    options.interactive = options.interactive or idle and native.terminal_size(0) ~= nil
    local status = report(host.run(run_batch, options, words))
    if options.demo and status == 0 then
        status = report(require("quadchi.repl.demo")(host, options.script and words[options.script]))
    end
    if options.interactive then
        require("quadchi.repl.prompt").run(host, idle)
        return 0
    end
    return status
end
