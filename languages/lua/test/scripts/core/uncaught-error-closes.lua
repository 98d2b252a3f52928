local guard <close> = setmetatable({}, { __close = function(_, cause)
  print("closed", cause.code) -- expect: closed	7
end })
error(setmetatable({ code = 7 }, { __tostring = function() return "described" end })) -- expect runtime error: described
