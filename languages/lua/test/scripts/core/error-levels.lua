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
