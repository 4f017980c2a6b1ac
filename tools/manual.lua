-- Prints the reference from the help records. Usage: quadchi tools/manual.lua man|markdown

local manual = require "quadchi.manual.index"
local terminal = require "quadchi.show.terminal"

local INTRODUCTION = "These names are globals at the prompt and in scripts, and fields of the module quadchi in a "
    .. "stock Lua 5.4. The examples are as typed at the prompt; --> shows what a line gives."

local function roff(text)
    return (text:gsub("\\", "\\e"):gsub("%-", "\\-"):gsub("%^", "\\(ha"):gsub("~", "\\(ti"):gsub("^[.']", "\\&%0"))
end

local function roff_paragraph(text)
    for sentence in (text .. " "):gsub("([^.]%.) ", "%1\n"):gmatch("[^\n]+") do
        local words = {}
        for word in sentence:gmatch("%S+") do
            words[#words + 1] = roff(word)
        end
        print(table.concat(terminal.wrap(table.concat(words, " "), 78), "\n"))
    end
end

local function man()
    print('.\\" Made by `make manual` from lua/quadchi/manual.\n.TH QUADCHI 3 2026-12-19 quadchi "quadchi manual"')
    print(".SH NAME\nquadchi \\- Lua functions for sets defined by quadratic inequalities")
    print('.SH SYNOPSIS\n.B local quadchi = require \\(dqquadchi\\(dq\n.SH DESCRIPTION')
    roff_paragraph(INTRODUCTION)
    for _, section in ipairs(manual.sections) do
        print(".SS " .. roff(section.title))
        for _, record in ipairs(section.records) do
            print(".TP\n\\fB" .. roff(record.signature) .. "\\fR")
            roff_paragraph(record.text)
            print(".IP\n.EX\n" .. record.example:gsub("[^\n]+", roff) .. "\n.EE")
        end
    end
    print(".SH SEE ALSO\n.BR lua (1),\n.BR quadchi (1)")
end

local function markdown_paragraph(text)
    print("\n" .. table.concat(terminal.wrap(text:gsub("[*\\<~]", "\\%0"), 110), "\n"))
end

local function markdown()
    print("<!-- Made by `make manual` from lua/quadchi/manual. -->\n# Reference")
    markdown_paragraph(INTRODUCTION)
    for _, section in ipairs(manual.sections) do
        print("\n## " .. section.title)
        for _, record in ipairs(section.records) do
            print("\n### `" .. record.signature .. "`")
            markdown_paragraph(record.text)
            print("\n```lua\n" .. record.example .. "\n```")
        end
    end
end

local writer = ({ man = man, markdown = markdown })[arg[1]] or error("the argument must be man or markdown")
writer()
