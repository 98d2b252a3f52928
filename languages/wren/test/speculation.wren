// What generated programs are built on. Their functions are called with `turn` rising, and change their ways with it.
class Shape {
  construct new(size) {
    _size = size
    _hits = 0
  }
  size { _size }
  size=(value) { _size = value }
  hit(amount) {
    _hits = _hits + 1
    return _hits % 7 + size + amount
  }
  +(other) { Shape.new(size + Cast.number(other)) }
  -(other) { size - Cast.number(other) }
  *(other) { this }
  <(other) { size < Cast.number(other) }
  iterate(place) { place == null ? 0 : place < 2 && place + 1 }
  iteratorValue(place) { place + Cast.number(size) }
  toString { "shape %(_size) %(_hits)" }
}

class Square is Shape {
  construct new(size) {
    super(size)
    _area = size * size
  }
  hit(amount) { super.hit(amount) + _area % 5 }
}

class Circle is Shape {
  construct new(size) { super(size) }
}

class Cast {
  static number(value) { value is Num ? value : value is Shape ? number(value.size) : value ? 1 : 0 }
  static index(value) {
    var index = number(value).abs.floor % 4
    return index.isNan ? 0 : index
  }
  static shape(value) {
    var kind = index(value)
    return kind == 0 ? Square.new(kind) : kind == 1 ? Circle.new(kind) : Shape.new(kind)
  }
  static repeat(count, action) {
    var sum = 0
    for (i in 0...count) sum = sum + number(action.call(i))
    return sum
  }
}

var Total = 0
var Items = [1, 2, 3, 4]
var Held = Shape.new(2)
var Table = {}

var Drive = Fn.new {|function|
  for (turn in 0...40) {
    var fiber = Fiber.new { function.call(turn, turn % 5) }
    var result = fiber.try()
    while (!fiber.isDone) result = fiber.try()
    System.print([result, Total, Items, Held, Table.count])
  }
}
