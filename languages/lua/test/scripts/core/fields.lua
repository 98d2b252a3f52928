local try = require("try")

-- A site that is warm must see every later change to the tables on its way.
local function name(object) return object.name end
local function warm(object)
  for _ = 1, 300 do name(object) end
  return name(object)
end

local Base = { name = "base" }
local Middle = setmetatable({}, { __index = Base })
local metatable = { __index = Middle }
local object = setmetatable({}, metatable)
print(warm(object)) -- expect: base
Base.name = "changed"
print(warm(object)) -- expect: changed
Middle.name = "middle"
print(warm(object)) -- expect: middle
object.name = false
print(warm(object)) -- expect: false
object.name, Middle.name, Base.name = nil, nil, nil
print(warm(object)) -- expect: nil
setmetatable(Base, { __index = function(_, key) return key .. "?" end })
print(warm(object), warm(Base)) -- expect: name?	name?
metatable.__index = { name = "other" }
print(warm(object)) -- expect: other
setmetatable(object, nil)
print(warm(object)) -- expect: nil

local deep = { name = "deep" }
for _ = 1, 20 do deep = setmetatable({}, { __index = deep }) end
print(warm(deep)) -- expect: deep

local total = 0
for i = 1, 400 do
  local shaped = { ["key" .. i % 40] = 0, count = i }
  shaped.count = shaped.count + 1
  shaped.extra = 1
  total = total + shaped.count + shaped.extra
end
print(total) -- expect: 81000

local dictionary = { name = "dictionary" }
for i = 1, 200 do dictionary["key" .. i] = i end
print(warm(dictionary)) -- expect: dictionary
for i = 1, 200 do dictionary["key" .. i] = nil end
dictionary.name = nil
for i = 1, 400 do dictionary["other" .. i] = i end
print(warm(dictionary)) -- expect: nil

local function rename(target, value) target.name = value end
local watcher = {}
for i = 1, 300 do rename(setmetatable({ name = i % 2 == 0 or nil }, watcher), i) end
local seen = {}
function watcher.__newindex(_, key, value) seen[#seen + 1] = key .. "=" .. value end
rename(setmetatable({}, watcher), 1)
rename(setmetatable({ name = nil }, watcher), 2)
rename(setmetatable({ name = 0 }, watcher), 3)
print(table.concat(seen, " ")) -- expect: name=1 name=2

local function shout(text) return text:upper() end
for _ = 1, 300 do shout("a") end
function string.upper(text) return text .. "!" end
print(shout("a")) -- expect: a!

local function readGlobal() return setting end
setting = 1
for _ = 1, 300 do readGlobal() end
setting = nil
setmetatable(_G, { __index = function(_, key) return "no " .. key end })
print(readGlobal()) -- expect: no setting

local circle = {}
setmetatable(circle, { __index = circle, __newindex = circle })
print(try(name, circle)) -- expect: false	line 4: '__index' chain too long; possible loop
print(try(rename, circle, 1)) -- expect: false	line 51: '__newindex' chain too long; possible loop
print(try(name, nil)) -- expect: false	line 4: attempt to index a nil value (local 'object')
