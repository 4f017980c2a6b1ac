-- The output of latex(), for a browser. MathJax expands no macro inside text, so each \mbox is taken apart into
-- runs of plain characters and symbols of math mode.

-- What may come next in a box, and what it becomes. FONT stands for the box's font.
local PIECES = {
    { "^%$([^$]+)%$", "{%1}" },
    { "^\\[#$%%&_ ]", "%0" },
    { "^\\%^{}", "\\text{^}" },
    { "^\\ldots", "{\\ldots}" },
    { "^[^\\${}]+", "\\FONT{%0}" },
}

-- From the first character in a box: the new spelling, and the place after the box.
local function unbox(tex, at)
    local after_font = tex:match("^\\itshape ()", at)
    local font, pieces = after_font and "textit" or "text", {}
    at = after_font or at
    while tex:sub(at, at) ~= "}" do
        local before = at
        for _, piece in ipairs(PIECES) do
            local _, last = tex:find(piece[1], at)
            if last then
                pieces[#pieces + 1] = tex:sub(at, last):gsub(piece[1], (piece[2]:gsub("FONT", font)))
                at = last + 1
                break
            end
        end
        if at == before then
            return nil
        end
    end
    return "{" .. table.concat(pieces) .. "}", at + 1
end

---@param tex string
---@return string? tex nothing if some text would not show as it is, such as a character that LaTeX lacks
return function(tex)
    if tex:find("[U+", 1, true) then
        return nil
    end
    local pieces, at = {}, 1
    while at do
        local first, last = tex:find("\\mbox{", at, true)
        if not first then
            return table.concat(pieces) .. tex:sub(at)
        end
        pieces[#pieces + 1] = tex:sub(at, first - 1)
        pieces[#pieces + 1], at = unbox(tex, last + 1)
    end
end
