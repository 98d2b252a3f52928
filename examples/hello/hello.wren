class Planet {
  construct new(name, moons) {
    _name = name
    _moons = moons
  }

  moons { _moons }
  toString { "%(_name) has %(_moons)" }
}

var planets = [Planet.new("Venus", 0), Planet.new("Earth", 1), Planet.new("Mars", 2)]
var total = 0
for (planet in planets) {
  if (planet.moons > 0) System.print(planet)
  total = total + planet.moons
}
System.print("%(total) moons in all")
