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
  static text(value) { value.toString.count > 50 ? value.toString[0...45] : value.toString }
  static descend(depth, value) { depth == 0 ? value : descend(depth - 1, value + 1) + 1 }
  static sum(a, b, c, d, e, f) { number(a) + number(b) - number(c) + number(d) - number(e) + number(f) }
  static count(amount) { __count = (__count || 0) + number(amount) }
  static repeat(count, action) {
    var sum = 0
    for (i in 0...count) sum = sum + number(action.call(i))
    return sum
  }
}

class UpTo is Sequence {
  construct new(count) {
    _fiber = Fiber.new {
      for (k in 1..count) Fiber.yield(k)
      return false
    }
  }
  iterate(place) { _fiber.call() }
  iteratorValue(place) { place }
}

var Total = 0
var Step = 1
var Items = [1, 2, 3, 4]
var Held = Shape.new(2)
var Table = {}
var Maker = Shape
var Scale = Fn.new {|value| value * 2 }
var Kept = Fn.new { 1 }

var Log = []
var Note = Fn.new {|value|
  if (Log.count < 200) Log.add(Cast.text(value))
}

var Drive = Fn.new {|function|
  for (turn in 1..40) {
    var fiber = Fiber.new { function.call(turn, turn % 5) }
    while (!fiber.isDone) Note.call(fiber.try())
    System.print([Log, Total, Items, Held, Table.count])
    Log.clear()
  }
}
