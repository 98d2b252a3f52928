local counter, where = require("modules.counter")
print(counter.name, where:match("modules/counter.lua$")) -- expect: modules.counter	modules/counter.lua
print(require("modules.counter") == counter, package.loaded["modules.counter"] == counter) -- expect: true	true
print(require("modules.nested").counter == counter) -- expect: true

package.preload.ready = function(...) print(...) end
print(require("ready")) -- expect: ready	:preload:
-- expect: true	:preload:

table.insert(package.searchers, function(name) return name == "made" and function() return 7 end or nil end)
print((require("made"))) -- expect: 7

print(package.searchpath("a.b", "?.x;lib/?")) -- expect: nil	no file 'a/b.x'
-- expect: 	no file 'lib/a/b'

require("absent") -- expect runtime error: module 'absent' not found:
