// Methods that only read a field, write one or give a constant, beside some that look as if they did.
class Base {
  construct new() { _a = "a" }
  a { _a }
  a=(value) { _a = value }
  [index] { _a }
  [index]=(value) { _a = value }
  -{ _a }
  +(other) { _a = other }
  isLeaf { false }
  weight { -1.5 }
  nothing() {}
}

var Shared = "shared"

class Derived is Base {
  construct new() {
    super()
    _b = "b"
  }
  b {
    return _b
  }
  b=(value) {
    _b = value
  }
  second(first, value) { _b = value }
  takeShared(value) { _b = Shared }
  takeThis(value) { _b = this }
  takeGetter(value) { _b = a }
  inherited { super.a }
  isLeaf { true }
  toString { _b }
}

var item = Derived.new()
System.print([item.a, item.b, item.inherited, item[0], -item]) // expect: [a, b, a, a, a]
System.print(item.a = 1) // expect: 1
System.print(item.b = 2) // expect: null
System.print([item.a, item.b]) // expect: [1, 2]
System.print([item[3] = 4, item.a, item + 5, item.a]) // expect: [4, 4, 5, 5]
System.print([item.second(6, 7), item.takeShared(8), item.takeGetter(9)]) // expect: [7, shared, 5]
System.print(item.takeThis(0) == item) // expect: true
item.b = "shown"
System.print(item) // expect: shown
System.print([item.isLeaf, Base.new().isLeaf, item.weight, item.nothing()]) // expect: [true, false, -1.5, null]

var items = [item, Base.new()]
var total = 0
for (turn in 0...3000) {
  var each = items[turn % 2]
  each.a = turn
  total = total + each.a + (each.isLeaf ? each.weight : 0)
}
System.print(total) // expect: 4496250
