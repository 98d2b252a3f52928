local print = print
local limit <const> = 3

local function isolated(_ENV)
  answer = limit * 2
  return function() return answer end
end

local env = {}
print(isolated(env)(), env.answer, answer) -- expect: 6	6	nil

do
  local _ENV <const> = nil
  print(missing) -- expect runtime error: attempt to index a nil value
end
