-- Text that may or may not be UTF-8.

local strings = {}

---@param text string
---@return integer characters or bytes, if it is not UTF-8
function strings.width(text)
    return utf8.len(text) or #text
end

---@param text string
---@return string text with "?" for every byte beyond ASCII, if it is not UTF-8
function strings.valid_text(text)
    return utf8.len(text) and text or (text:gsub("[\128-\255]", "?"))
end

---@param text string
---@param width integer
---@return string
function strings.shorten(text, width)
    local length = utf8.len(text)
    if (length or #text) <= width then
        return text
    end
    return text:sub(1, length and utf8.offset(text, width - 2) - 1 or width - 3) .. "..."
end

return strings
