local Planet = {}
Planet.__index = Planet

function Planet.new(name, moons)
  return setmetatable({ name = name, moons = moons }, Planet)
end

function Planet:describe()
  return string.format("%s has %d", self.name, self.moons)
end

local total = 0
for _, planet in ipairs({ Planet.new("Earth", 1), Planet.new("Mars", 2) }) do
  print(planet:describe())
  total = total + planet.moons
end
print(total .. " moons in all")
