-- The one place that reads a user's file: any usual encoding and line end becomes UTF-8 with LF.

local core = require "quadchi.core"

local textfile = {}

local MARKS = {
    { "\255\254\0\0", "<I4" }, { "\0\0\254\255", ">I4" }, { "\255\254", "<I2" }, { "\254\255", ">I2" },
    { "\239\187\191" },
}

local function from_units(bytes, first, unit, name)
    local size, pieces, at = string.packsize(unit), {}, first
    while at <= #bytes do
        local code = at + size - 1 <= #bytes and unit:unpack(bytes, at) or -1
        at = at + size
        local low = code >= 0xD800 and code < 0xDC00 and at + size - 1 <= #bytes and unit:unpack(bytes, at)
        if low and low >= 0xDC00 and low < 0xE000 then
            code, at = 0x10000 + (code - 0xD800 << 10) + low - 0xDC00, at + size
        end
        if code < 0 or code > 0x10FFFF or code >= 0xD800 and code < 0xE000 then
            core.fail("%s: byte %d is not valid UTF-%d", name, at - size, 8 * size)
        end
        pieces[#pieces + 1] = utf8.char(code)
    end
    return table.concat(pieces)
end

local function to_utf8(bytes, name)
    for _, mark in ipairs(MARKS) do
        if bytes:sub(1, #mark[1]) == mark[1] then
            return mark[2] and from_units(bytes, #mark[1] + 1, mark[2], name) or bytes:sub(#mark[1] + 1)
        end
    end
    -- Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
    local zero = bytes:sub(1, 64):find("\0", 1, true)
    local is_wide = zero and (zero <= 2 or bytes:sub(zero + 1, zero + 64):find("\0", 1, true))
    return is_wide and from_units(bytes, 1, zero % 2 == 0 and "<I2" or ">I2", name) or bytes
end

-- A file of known size comes in one chunk, which spares a copy.
local function chunk_size(file)
    local start = file:seek()
    local size = start and file:seek("end")
    if size then
        file:seek("set", start)
    end
    return size and size <= core.limits.file_bytes and size - start or 0
end

local function read_all(file, name)
    local chunks, total, first = {}, 0, chunk_size(file)
    while true do
        local chunk, problem = file:read(total == 0 and first > 0 and first or 1 << 16)
        if problem then
            core.fail("cannot read %s: %s", name, problem)
        elseif not chunk then
            return #chunks == 1 and chunks[1] or table.concat(chunks)
        end
        chunks[#chunks + 1], total = chunk, total + #chunk
        if total > core.limits.file_bytes then
            core.fail("%s passes the limit of 1 GB", name)
        end
    end
end

---@param path string "-" for standard input
---@return string text
---@return string name for messages
function textfile.read(path)
    local name, bytes = path == "-" and "stdin" or path
    if path == "-" then
        bytes = read_all(io.stdin, name)
    else
        local file <close>, problem = io.open(path, "rb")
        bytes = read_all(file or core.fail("cannot open %s", problem), name)
    end
    local text = to_utf8(bytes, name)
    if text:find("\0", 1, true) then
        core.fail("%s is not a text file", name)
    end
    return text:find("\r", 1, true) and text:gsub("\r\r?\n", "\n"):gsub("\r", "\n") or text, name
end

return textfile
