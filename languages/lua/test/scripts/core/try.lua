-- `pcall`, with a message's place cut down to its line, since the path depends on where the tests are.
local function withoutPath(succeeded, ...)
  if succeeded then return succeeded, ... end
  return succeeded, (string.gsub((...), "^.-%.lua:", "line "))
end

return function(...) return withoutPath(pcall(...)) end
