local function descend() return 1 + descend() end
print(xpcall(error, descend)) -- expect: false	error in error handling
