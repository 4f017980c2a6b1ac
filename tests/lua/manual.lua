-- The help records, the documents made from them, and the examples.
local manual = require "quadchi.manual.index"
local statement = require "quadchi.repl.statement"
local t = require "harness"

-- Runs lines as the prompt would, and checks those that promise a value.
local function run_example(text)
    local lines, script, expected = statement.lines(text), {}, {}
    for i, line in ipairs(lines) do
        local code, value = line:match("^(.-)%s*%-%-> (.*)$")
        script[i] = code and ('io.write("=> ") print(%s)'):format(code) or line
        expected[#expected + 1] = value
    end
    local output, found = t.output(table.concat(script, "\n")), {}
    for value in output:gmatch("=> ([^\n]*)") do
        found[#found + 1] = value:gsub("\t", " ")
    end
    t.same(table.concat(found, "\n"), table.concat(expected, "\n"), text)
end

for _, record in ipairs(manual.records) do
    t.test("the example of " .. record.signature, function()
        run_example(record.example)
    end)
end

t.test("every public name and method has a record, and every record a name", function()
    local owners = { [false] = require "quadchi" }
    for kind, methods in pairs(require("quadchi.show.help").METHODS) do
        owners[kind] = methods
    end
    local documented = {}
    for _, record in ipairs(manual.records) do
        documented[record.is_topic or assert(owners[record.owner or false][record.name], record.name)] = true
    end
    for _, functions in pairs(owners) do
        for name, value in pairs(functions) do
            assert(documented[value], name)
        end
    end
end)

t.test("help by function, name, method, object and typo", function()
    for topic, part in pairs { euler_bm = "Borel-Moore", ['"P:index"'] = "pencil:index(",
        ['set "x <= 0"'] = "set{ constraint",
        ['"eulre"'] = "Did you mean euler?", ['"profile"'] = "euler_profile?", [""] = "read_matrix" } do
        t.has(t.output("help(" .. topic .. ")"), part)
    end
end)

t.test("the reference and its man page are up to date", function()
    assert(t.shell('"$Q" tools/manual.lua man') == t.read "man/quadchi.3", "run make manual")
    assert(t.shell('"$Q" tools/manual.lua markdown') == t.read "docs/reference.md", "run make manual")
end)

for _, path in ipairs { "README.md", "docs/tutorial.md" } do
    t.test("the sessions in " .. path .. " are real", function()
        local typed, shown = {}, {}
        for session in t.read(path):gmatch("```\n(quadchi> .-)```") do
            for line in session:gmatch("(.-)\n") do
                table.insert((line:find("^quadchi> ") or line:find("^ +%.%.%.> ")) and typed or shown, line)
            end
        end
        assert(#typed > 0)
        t.same(t.shell('"$Q" -i', table.concat(typed, "\n") .. "\n"), table.concat(shown, "\n") .. "\n")
    end)
end

t.test("every link between the pages leads to a file", function()
    local links = 0
    for path in t.shell("ls README.md docs/*.md docs/theory/*.md"):gmatch("%S+") do
        for target in t.read(path):gmatch("%]%(([%w_./-]+%.%a+)[#)]") do
            assert(io.open(path:match("^(.-)[^/]*$") .. target), path .. " links to " .. target):close()
            links = links + 1
        end
    end
    assert(links > 40, links)
end)

local EXAMPLES = {
    paper = "0 - 0      1       1    0  (-1, -1)", tour = "method      sweep",
    pentagon = "7  (2, 4, 2)           2      1",
    quadrics = "x*y = 0                    1       3", discs = "t = 2 + 1e-40  chi of the union = 2",
    beyond = "b0 = 1, b48 = 9, b49 = 9, b97 = 1",
    random_betti = "   64     66.90", necklace = "touching     chi = 0", rotations = "O(2) has 2 components",
    trust_region = "minimum:\t-2.52573241722", burgisser = '"samples": 200, "s": 2, "m": 1',
    mean_betti = "total  last sample",
}
for name in t.shell("ls examples"):gmatch("([%w_]+)%.lua") do
    t.test("examples/" .. name, function()
        local command = 'tree=$PWD; cd %s && "$Q" "$tree/examples/%s.lua"'
        local output, errors, status = t.shell(command:format(t.quote(t.path ""), name))
        t.same(errors .. status, 0)
        t.has(output, EXAMPLES[name])
    end)
end

t.test("that run of mean_betti left a CSV file, a LaTeX table and a plot, from under 25 lines", function()
    assert(t.read(t.path "mean_betti.csv"):find('^n,b0,b1,total,last sample\n3,[%d.]+,[%d.]+,[%d.]+,"?{'))
    t.has(t.read(t.path "mean_betti.tex"), "\\begin{array}{ccccc}")
    t.has(t.read(t.path "mean_betti.svg"), "Mean Betti numbers")
    assert(#statement.lines(t.read "examples/mean_betti.lua") < 25)
end)

t.test("the mean chi of random quadrics obeys Burgisser's formula", function()
    local mean, spread, expected = t.shell('"$Q" examples/burgisser.lua 5 1000 1 1')
        :match('"mean": (.-), "standard_error": (.-), "expected": (.-)}')
    t.same(expected, "0.7071")
    assert(math.abs(mean - expected) < 4 * spread and tonumber(spread) < 0.05)
end)
