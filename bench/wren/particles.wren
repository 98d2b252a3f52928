// Floats, fields, operators and short-lived objects: particles that attract each other.

class Vector {
  construct new(x, y) {
    _x = x
    _y = y
  }

  x { _x }
  y { _y }
  length { (_x * _x + _y * _y).sqrt }

  +(other) { Vector.new(_x + other.x, _y + other.y) }
  -(other) { Vector.new(_x - other.x, _y - other.y) }
  *(factor) { Vector.new(_x * factor, _y * factor) }
}

class Particle {
  construct new(index) {
    _place = Vector.new(index % 7, (index / 7).floor)
    _speed = Vector.new(0, 0)
  }

  place { _place }

  attract(other) {
    var gap = other.place - _place
    _speed = _speed + gap * (0.001 / (gap.length + 1))
  }

  move() { _place = _place + _speed }
}

var particles = (0...40).map {|index| Particle.new(index) }.toList
for (step in 0...2500) {
  for (particle in particles) {
    for (other in particles) if (other != particle) particle.attract(other)
  }
  for (particle in particles) particle.move()
}
System.print(particles.reduce(0) {|sum, particle| sum + particle.place.length })
