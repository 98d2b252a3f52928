import "meta" for Meta

var a = 2
Meta.eval("var b = a * 3")
System.print(Meta.compileExpression("a + b").call()) // expect: 8
System.print(Meta.compile("class Made {\n static value { 5 }\n}\nreturn Made").call().value) // expect: 5
System.print(Fiber.new { Meta.eval("var c = )") }.try()) // expect: Could not compile source code.

// Source that does not compile defines nothing.
Meta.eval("var c = 1")
Meta.getModuleVariables("nowhere") // expect runtime error: Could not find a module named 'nowhere'.
