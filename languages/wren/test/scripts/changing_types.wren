// Each site is hot with one type before it meets the others.
class Odd {
  construct new() {}
  +(other) { "plus" }
  ==(other) { "equal" }
  ! { "not" }
  is(other) { "is" }
  [index] { "element" }
  ..(other) { ["own", "range"] }
}

class Probe {
  static all(a, b) { [a + b, a == b, !a, a is Num] }
  static at(items, index) { items[index] }
  static walk(from, to) {
    var seen = []
    for (value in from..to) seen.add(value)
    return seen
  }
}

for (turn in 1..300) {
  Probe.all(turn, 1)
  Probe.at([1, 2], 1)
  Probe.walk(turn, turn + 1)
}
System.print(Probe.all(1, 1)) // expect: [2, true, false, true]
System.print(Probe.all("a", "b")) // expect: [ab, false, false, false]
System.print(Probe.all([1], 2..3)) // expect: [[1, 2, 3], false, false, false]
System.print(Probe.all(Odd.new(), 1)) // expect: [plus, equal, not, is]
System.print([Probe.at([1, 2], -1), Probe.at("xy", 0), Probe.at({1: 2}, 1), Probe.at(Odd.new(), 0)]) // expect: [2, x, 2, element]
System.print([Probe.walk(2, 0), Probe.walk(Odd.new(), 0)]) // expect: [[2, 1, 0], [own, range]]
System.print(Fiber.new { Probe.at([1, 2], 0.5) }.try()) // expect: Subscript must be an integer.
System.print(Fiber.new { Probe.at([1, 2], 4294967296) }.try()) // expect: Subscript out of bounds.
System.print(Fiber.new { Probe.all(1, "1") }.try()) // expect: Right operand must be a number.

// More classes than one site remembers.
var values = [1, "a", null, true, [], {}, 1..2, Fn.new {}, Odd, Probe, Odd.new(), Fiber.current]
for (turn in 1..50) values.each {|value| value.type }
System.print(values.map {|value| value.type }.join(" ")) // expect: Num String Null Bool List Map Range Fn Odd metaclass Probe metaclass Odd Fiber

var apply = Fn.new {|function| function.call(1) }
for (turn in 1..300) apply.call {|a| a }
System.print(apply.call { "fewer" }) // expect: fewer
System.print(Fiber.new { apply.call {|a, b| a } }.try()) // expect: Function expects more arguments.
