class Shape {
  construct new(name) {
    _name = name
    __made = (__made || 0) + 1
  }
  static made { __made }
  static kind { "shape" }
  name { _name }
  name=(value) { _name = value }
  describe(prefix) { prefix + name }
}

class Square is Shape {
  construct new(side) {
    super("square")
    _name = "its own field"
    _side = side
    if (side > 0) return
    _side = "none"
  }
  static name { "the " + super.name }
  side { _side }
  grower { Fn.new {|by| _side = _side + by } }
  describe(prefix) { super(prefix) + " with " + _name }
  rename() { super.name = "box" }
}

var square = Square.new(2)
System.print(square.describe("a ")) // expect: a square with its own field
square.grower.call(3)
square.rename()
System.print([square.name, square.side, Square.new(0).side, Shape.made]) // expect: [box, 5, none, 2]
System.print([Square.name, Square.supertype, Square.type, Square.type.type]) // expect: [the Square, Shape, Square metaclass, Class]
System.print([square is Shape, Square is Shape, square]) // expect: [true, false, instance of Square]
System.print(Fiber.new { Square.kind }.try()) // expect: Square metaclass does not implement 'kind'.
System.print(Fiber.new {
  class Listing is List {}
}.try()) // expect: Class 'Listing' cannot inherit from built-in class 'List'.

// A method sees the module's variable, and not the local around its class.
var Label = "module"
{
  var Label = "local"
  class Reader {
    static label { Label }
  }
  System.print([Reader.label, Label]) // expect: [module, local]
}

square.area(1, 2) // expect runtime error: Square does not implement 'area(_,_)'.
