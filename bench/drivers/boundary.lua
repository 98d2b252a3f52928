-- Both sides of boundary-lua.js. Each loop returns the number of calls that it has made.
function add(a, b) return a + b end
function length(text) return #text end
function area(box) return box.width * box.height end
function greeting() return "hello, world" end
function square(side) return { width = side, height = side } end
function adder() return function(a, b) return a + b end end

function callHost(count)
  local total = 0
  while total < count do total = hostAdd(total, 1) end
  return total
end

function callDeclared(count)
  local total = 0
  while total < count do total = declaredAdd(total, 1) end
  return total
end

function passString(count)
  local total = 0
  while total < count do total = total + hostLength("hello, world") // 12 end
  return total
end

function passObject(count)
  local total = 0
  while total < count do total = total + hostArea({ width = 1, height = 1 }) end
  return total
end

function callLua(count)
  local total = 0
  for _ = 1, count do total = add(total, 1) end
  return total
end

function callZig(count)
  local total = 0
  for _ = 1, count do total = zigAdd(total, 1) end
  return total
end
