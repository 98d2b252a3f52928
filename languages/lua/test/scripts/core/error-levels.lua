local function lineIn(_, message)
  return message:match(":(%d+): ") or "none"
end

local function blame(level)
  error("failed", level)
end

local function through(level)
  blame(level)
end

-- A protected call is a level, which has no place.
print(lineIn(pcall(blame, 1)), lineIn(pcall(blame, 2)), lineIn(pcall(blame, 3))) -- expect: 6	none	14
print(lineIn(pcall(through, 2)), lineIn(pcall(through, 3)), lineIn(pcall(through, 4))) -- expect: 10	none	15
print(lineIn(xpcall(blame, tostring, 2)), lineIn(xpcall(blame, tostring, 3))) -- expect: none	16
print(lineIn(pcall(error, "failed", 1)), lineIn(pcall(error, "failed", 2))) -- expect: none	17

-- Each site keeps its own line, however often it raises and whatever is collected meanwhile.
local function fail(which)
  if which == 1 then error("first") end
  if which == 2 then return error("second") end
  return which.field
end

local lines = {}
for round = 1, 300 do
  lines[lineIn(pcall(fail, 1)) .. lineIn(pcall(fail, 2)) .. lineIn(pcall(fail, 3))] = true
  if round % 100 == 0 then collectgarbage() end
end
print(next(lines), next(lines, (next(lines)))) -- expect: 212223	nil

local right = 0
for line = 1, 100 do
  local chunk = load(("\n"):rep(line - 1) .. "error('here')", "=chunk")
  if lineIn(pcall(chunk)) == tostring(line) then right = right + 1 end
  if line % 10 == 0 then collectgarbage() end
end
print(right) -- expect: 100
