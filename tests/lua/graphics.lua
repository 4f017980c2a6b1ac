-- Real pictures in terminals: what is detected, and that the escape sequences decode to the picture.
local core = require "quadchi.core"
local graphics = require "quadchi.show.graphics"
local t = require "harness"

local DRAW = [["$Q" -e 'plot "x*y >= 1"']]
local ASKED = "<\27[c"

local function draw(variables, script, command)
    return (t.terminal(("env -u QUADCHI_GRAPHICS %s %s"):format(variables, command or DRAW), script or {}))
end

local function from_base64(text)
    return (t.shell("base64 --decode", text))
end

-- The colour of each pixel, from 0 at the top left, with channels from 0 to 100; and the size.
local function from_sixels(sequence)
    local width, height, data = sequence:match('\27P[%d;]*q"1;1;(%d+);(%d+)(.-)\27\\')
    local palette, pixels, top, registers = {}, {}, 0, 0
    data = data:gsub("#(%d+);2;(%d+);(%d+);(%d+)", function(index, ...)
        palette[index] = { ... }
        registers = math.max(registers, index + 1)
        return ""
    end)
    for band in data:gmatch("[^-]+") do
        for index, runs in band:gmatch("#(%d+)([^$]*)") do
            local x = 0
            for count, sixel in runs:gmatch("!?(%d*)([?-~])") do
                for _ = 1, tonumber(count) or 1 do
                    for row = 0, 5 do
                        if sixel:byte() - 63 >> row & 1 == 1 then
                            pixels[(top + row) * width + x] = palette[index]
                        end
                    end
                    x = x + 1
                end
            end
        end
        top = top + 6
    end
    return pixels, tonumber(width), tonumber(height), registers
end

local function worst_error(width, height, colour_at)
    local rgb, worst = {}, 0
    for i = 1, width * height do
        rgb[i] = string.char(colour_at((i - 1) % width, (i - 1) // width))
    end
    local pixels = from_sixels(core.call("sixel", table.concat(rgb), width, height, 256))
    t.same(pixels[width * height], nil)
    for i, bytes in ipairs(rgb) do
        for channel = 1, 3 do
            worst = math.max(worst, math.abs(2.55 * pixels[i - 1][channel] - bytes:byte(channel)))
        end
    end
    return worst
end

t.test("base64 of every length", function()
    for _, bytes in ipairs { "", "\0", "\255\254", "abc", "\0\0\0\0", ("\251\239\190"):rep(9) .. "\n" } do
        t.same(from_base64(graphics.base64(bytes)), bytes)
    end
end)

t.test("sixels decode to the pixels: few colours exactly, and many closely", function()
    assert(worst_error(37, 13, function(x, y)
        return x // 5 * 30, y % 3 * 100, x == y and 255 or 0
    end) < 1.3)
    assert(worst_error(128, 65, function(x, y)
        return 2 * x, 3 * y, x == 70 and 255 or 40
    end) < 20)
    t.raises("do not fit", core.call, "sixel", "abc", 2, 1, 256)
end)

t.test("kitty and iTerm2 are sent a whole PNG that fits the window", function()
    local shown, chunks, more = draw "TERM=xterm-kitty", {}, {}
    for flag, chunk in shown:gmatch("\27_G[^;]-m=(%d);(.-)\27\\") do
        assert(#chunk <= 4096)
        chunks[#chunks + 1], more[#more + 1] = chunk, flag
    end
    assert(table.concat(more):find("^1+0$"))
    t.has(shown, "a=T,f=100,q=2,c=52,r=18,")
    local png = from_base64(table.concat(chunks))
    assert(png:find("^\137PNG.*IEND....$"))
    local size, data = draw("TERM_PROGRAM=iTerm.app"):match("\27%]1337;File=inline=1;size=(%d+);.-:(.-)\a")
    assert(from_base64(data) == png and tonumber(size) == #png)
end)

t.test("a terminal is asked about sixels and its registers, and keys typed meanwhile are kept", function()
    for reply, expected in pairs { ["\27[?1;0;24S"] = 24, ["\27[?1;3;0S"] = 16, [""] = 16 } do
        local shown = draw("", { ASKED, ">\27[6;10;5t\27[?62;4;22c", "<\27[?1;1;0S\27[c",
            ">40 + " .. reply .. "4\27[?62;4;22c", "<\27\\", "<quadchi> ", ">\r", "<44", "<quadchi> ", ">\4" },
            DRAW .. " -i")
        local pixels, width, height, registers = from_sixels(shown)
        t.same(("%d by %d in %d"):format(width, height, registers), "256 by 180 in " .. expected)
        assert(pixels[0] and pixels[width * height - 1])
    end
end)

t.test("text is the fallback", function()
    t.has(draw("", { ASKED, ">\27[?64;1;42c" }), "▀")
    t.has(draw "", "▀")
    for _, variables in ipairs { "TERM=xterm-kitty TMUX=1", "TERM=xterm-kitty QUADCHI_GRAPHICS=text", "TERM=linux" } do
        local shown = draw(variables)
        t.has(shown, "▀")
        t.lacks(shown, ASKED:sub(2))
    end
    t.lacks(draw "TERM=xterm-kitty NO_COLOR=1", "\27")
    t.lacks(t.shell("TERM=xterm-kitty QUADCHI_GRAPHICS=kitty " .. DRAW), "\27")
    t.has(draw "TERM=linux QUADCHI_GRAPHICS=pixels", "must be kitty, iterm2, sixel or text")
end)
