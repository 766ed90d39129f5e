--[==[ Every kind of statement, ]] and most kinds of token. ]==]
local limit, seen <const> = 0x10, { 1.5e3; [2] = 'two\n', name = "caf\u{E9}", }
local function count(first, ...) return select('#', ...) + #first end
function seen.inner:method(...) return; end
;
seen.inner.value, seen[limit // 2] = -limit ^ 2, not nil == true
seen.inner:method "text" { false } [[long]] (function() end)
::again::
if limit < 1 or limit >= 9 and seen ~= nil then goto again elseif limit <= 2 then count() else limit = ~limit end
while limit > 0 do limit = limit - 1 break end
repeat local rest = limit % 3 until rest & 1 | 2 ~ 3 << 1 >> 1
for index = 1, 10, .5 do (print)(index * 2 / 3) end -- to the end of the line
for key, value in pairs(seen) do seen[key] = key .. '\65\x41\z
    ' .. value end
do local unset end
goto again
local text = [=[ a ]] b ]=]
return count(seen), (text)
