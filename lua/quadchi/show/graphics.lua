-- Real pictures, in the terminals that have them: by kitty's protocol, by iTerm2's, or as sixels.

local core = require "quadchi.core"
local native = require "quadchi.native"
local terminal = require "quadchi.show.terminal"

local graphics = {}

local ASPECT = 1280 / 900
-- A lecture's comment, its command and its keys stay on the screen with the picture.
local SPARE_ROWS, LEAST_ROWS, MOST_ROWS = 6, 8, 36
local USUAL_CELL = { width = 8, height = 16 }
local ASK_CELL_SIZE, ASK_REGISTERS = "\27[16t", "\27[?1;1;0S"
local KITTY_CHUNK = 4096
-- A terminal that does not tell its number of colour registers may have no more than this.
local VT340_REGISTERS = 16
-- xterm cuts off wider sixels. Terminals that scale a PNG get at least the other width, for sharp text.
local WIDEST_SIXELS, NARROWEST_PNG, WIDEST_PNG = 1000, 1280, 2560

local DIGITS = { ("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"):byte(1, -1) }

---@param bytes string
---@return string
function graphics.base64(bytes)
    local padding = -#bytes % 3
    local text = (bytes .. ("\0"):rep(padding)):gsub("...", function(three)
        local n = (">I3"):unpack(three)
        return string.char(DIGITS[(n >> 18) + 1], DIGITS[(n >> 12 & 63) + 1], DIGITS[(n >> 6 & 63) + 1],
            DIGITS[(n & 63) + 1])
    end)
    return text:sub(1, #text - padding) .. ("="):rep(padding)
end

local function png_of(picture, box)
    return require("quadchi.plot.formats").png(picture, math.max(NARROWEST_PNG, math.min(box.width, WIDEST_PNG)))
end

local ENCODERS = {}

function ENCODERS.kitty(picture, box)
    local data, chunks = graphics.base64(png_of(picture, box)), {}
    for start = 1, #data, KITTY_CHUNK do
        local keys = start == 1 and ("a=T,f=100,q=2,c=%d,r=%d,"):format(box.columns, box.rows) or ""
        chunks[#chunks + 1] = ("\27_G%sm=%d;%s\27\\"):format(keys, start + KITTY_CHUNK <= #data and 1 or 0,
            data:sub(start, start + KITTY_CHUNK - 1))
    end
    return table.concat(chunks)
end

function ENCODERS.iterm2(picture, box)
    local png = png_of(picture, box)
    return ("\27]1337;File=inline=1;size=%d;width=%d;height=%d;preserveAspectRatio=1:%s\a"):format(#png, box.columns,
        box.rows, graphics.base64(png))
end

local replies = {}

-- Each question is put once. The device attributes, which every terminal sends, end the reply.
local function ask(question)
    replies[question] = replies[question] or native.has_keyboard() and native.ask_terminal(question .. "\27[c")
    return replies[question] or ""
end

-- Only a terminal that takes sixels is asked this, since others may scroll at the question.
local function colour_registers()
    return tonumber(ask(ASK_REGISTERS):match("\27%[%?1;0;([1-9]%d?%d?%d?%d?)S")) or VT340_REGISTERS
end

function ENCODERS.sixel(picture, box)
    local rgb, width, height = require("quadchi.plot.formats").pixels(picture, math.min(box.width, WIDEST_SIXELS))
    return core.call("sixel", rgb, width, height, colour_registers())
end

local function detect()
    local name, program = terminal.setting "TERM" or "", terminal.setting "TERM_PROGRAM"
    -- A multiplexer inherits the variables of a terminal that it may no longer be in.
    if terminal.setting "TMUX" or name:find("^screen") or name:find("^tmux") or name == "linux" then
        return "text"
    elseif name == "xterm-kitty" or name == "xterm-ghostty" then
        return "kitty"
    elseif program == "iTerm.app" or program == "WezTerm"
        or not program and terminal.setting "LC_TERMINAL" == "iTerm2" then
        return "iterm2"
    end
    local attributes = ask(ASK_CELL_SIZE):match("\27%[%?%d+([%d;]*)c") or ""
    return (attributes .. ";"):find(";4;") and "sixel" or "text"
end

local function protocol(screen)
    local chosen = terminal.setting "QUADCHI_GRAPHICS"
    if chosen and chosen ~= "text" and not ENCODERS[chosen] then
        core.warn("QUADCHI_GRAPHICS is ignored: it must be kitty, iterm2, sixel or text")
        chosen = nil
    end
    return screen.colour and (chosen or detect()) or "text"
end

local function cell_size()
    local columns, rows, width, height = native.terminal_size(1)
    if width >= columns and height >= rows then
        return { width = width // columns, height = height // rows }
    end
    height, width = (replies[ASK_CELL_SIZE] or ""):match("\27%[6;([1-9]%d?%d?);([1-9]%d?%d?)t")
    return height and { width = tonumber(width), height = tonumber(height) } or USUAL_CELL
end

-- The cells that the picture takes, and their width in pixels.
local function box_in(screen)
    local cell = cell_size()
    local columns_a_row = ASPECT * cell.height / cell.width
    local rows = math.min(screen.rows - SPARE_ROWS, MOST_ROWS, math.floor((screen.columns - 1) / columns_a_row))
    return { rows = rows, columns = math.ceil(rows * columns_a_row), width = math.floor(rows * cell.height * ASPECT) }
end

---@param picture table a figure
---@return boolean shown false if the picture is to be drawn as text
function graphics.show(picture)
    local screen = terminal.describe()
    local encode = ENCODERS[protocol(screen)]
    local box = encode and box_in(screen)
    if not box or box.rows < LEAST_ROWS then
        return false
    end
    local ok, sequence = pcall(encode, picture, box)
    if not ok then
        core.warn("plot: drawn as text, since " .. tostring(sequence))
        return false
    end
    core.print(sequence)
    core.lines_printed = core.lines_printed + box.rows
    return true
end

return graphics
