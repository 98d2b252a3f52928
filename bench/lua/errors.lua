-- Validates records under pcall and xpcall. One in four fails, with a message, a table or a fault of the language's.
local function validate(order)
  if order.count == 0 then error("nothing ordered") end
  if order.count == 4 then error({ code = 404 }) end
  assert(order.count ~= 8, "out of stock")
  return order.count * order.price
end

local function submit(id)
  local count = id % 16
  return validate({ count = count, price = count ~= 12 and 3 or nil }) + 1
end

local function describe(failure) return failure end

local total, failures = 0, 0
for id = 1, 1500000 do
  local ok, result
  if id % 5 == 0 then ok, result = xpcall(submit, describe, id) else ok, result = pcall(submit, id) end
  if ok then total = total + result else failures = failures + 1 end
end
print(total, failures)
