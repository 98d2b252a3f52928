import "meta" for Meta

var early = Fn.new {
  var local = 1
}

System.print(Meta.compileExpression("{1: early.arity}").call()) // expect: {1: 0}
Meta.eval("var evaluated")

// A file's module is named by its path, which the error of a foreign method gives away.
var name = Fiber.new {
  class Probe {
    foreign method
  }
}.try().split("'")[3]
var names = Meta.getModuleVariables(name)
System.print(names[23..-1]) // expect: [Meta, early, name, names, Late, evaluated]
System.print(names[0...23].where {|each| each.contains(" ") || Meta.compileExpression(each).call().name != each }.toList) // expect: [Object metaclass]

class Late {}
