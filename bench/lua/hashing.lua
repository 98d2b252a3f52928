-- 64-bit hashes and generators, with their state in a local, an upvalue and a table.
local function fnv1a(text)
  local hash = 0xcbf29ce484222325
  for i = 1, #text do hash = (hash ~ text:byte(i)) * 0x100000001b3 end
  return hash
end

local state = 0x2545f4914f6cdd1d
local function xorshift()
  state = state ~ (state << 13)
  state = state ~ (state >> 7)
  state = state ~ (state << 17)
  return state
end

local SplitMix = {}
SplitMix.__index = SplitMix

function SplitMix:next()
  self.state = self.state + 0x9e3779b97f4a7c15
  local z = self.state
  z = (z ~ (z >> 30)) * 0xbf58476d1ce4e5b9
  z = (z ~ (z >> 27)) * 0x94d049bb133111eb
  return z ~ (z >> 31)
end

local text, digest = ("the quick brown fox "):rep(10), 0
for i = 1, 20000 do digest = digest ~ fnv1a(text .. i) end
print(digest)

for _ = 1, 3000000 do digest = digest + xorshift() end
print(digest)

local generator, buckets = setmetatable({ state = 1 }, SplitMix), {}
for _ = 1, 2000000 do
  local bucket = generator:next() % 1021 + 1
  buckets[bucket] = (buckets[bucket] or 0) + 1
end
print(buckets[1], buckets[1021])
