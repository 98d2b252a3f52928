// Polymorphic calls, recursion and fibers: evaluates expression trees, and walks them with a generator.

class Constant {
  construct new(value) { _value = value }
  at(x) { _value }
  walk() { Fiber.yield(1) }
}

class Unknown {
  construct new() {}
  at(x) { x }
  walk() { Fiber.yield(2) }
}

class Pair {
  construct new(left, right) {
    _left = left
    _right = right
  }

  left { _left }
  right { _right }

  walk() {
    _left.walk()
    _right.walk()
  }
}

class Sum is Pair {
  construct new(left, right) { super(left, right) }
  at(x) { left.at(x) + right.at(x) }
}

class Product is Pair {
  construct new(left, right) { super(left, right) }
  at(x) { left.at(x) * right.at(x) % 1009 }
}

class Tree {
  static of(depth, seed) {
    if (depth == 0) return seed % 3 == 0 ? Unknown.new() : Constant.new(seed % 17)
    return (seed % 5 < 2 ? Product : Sum).new(of(depth - 1, seed * 2 + 1), of(depth - 1, seed * 3 + 2))
  }
}

var total = 0
var leaves = 0
for (seed in 1..60) {
  var tree = Tree.of(12, seed)
  for (x in 1..30) total = total + tree.at(x)

  var walker = Fiber.new { tree.walk() }
  while (!walker.isDone) leaves = leaves + (walker.call() || 0)
}
System.print("%(total) %(leaves)")
