// One definition, run many times: each class has its own superclass, place for its fields, and static fields.
class Root {
  construct new() {}
  trail { "root" }
  wide(a, b, c, d, e) { a + b + c + d + e }
}

var extend = Fn.new {|base, depth|
  class Layer is base {
    construct new() {
      super()
      _depth = __depth
    }
    static depth=(value) { __depth = value }
    trail { "%(super.trail) %(_depth)" }
    wide(a, b, c, d, e) { super(a, b, c, d, e + _depth) }
  }
  Layer.depth = depth
  return Layer
}

var layered = (1..12).reduce(Root, extend).new()
System.print(layered.trail) // expect: root 1 2 3 4 5 6 7 8 9 10 11 12
System.print(layered.wide(1, 2, 3, 4, 5)) // expect: 93

class Broken is (Root.type) {} // expect runtime error: Class 'Broken' cannot inherit from built-in class 'Root metaclass'.
