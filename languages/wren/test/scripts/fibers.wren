var totals = Fiber.new {|first|
  var total = first
  while (total < 10) total = total + Fiber.yield(total)
  return "done"
}
System.print([totals.call(1), totals.call(2), totals.call(9), totals.isDone]) // expect: [1, 3, done, true]
System.print(Fiber.new { totals.call() }.try()) // expect: Cannot call a finished fiber.

// A yield crosses the core library.
var each = Fiber.new { [2, 1].sort {|a, b| Fiber.yield("%(a)<%(b)") } }
System.print([each.call(), each.call(false)]) // expect: [2<1, [1, 2]]

// An error aborts each caller up to the one that was tried.
var inner = Fiber.new { Fiber.abort(["any value"]) }
var outer = Fiber.new { inner.call() }
System.print([outer.try(), inner.error, outer.isDone]) // expect: [[any value], [any value], true]
System.print(Fiber.new { inner.call() }.try()) // expect: Cannot call an aborted fiber.

var main = Fiber.current
System.print(Fiber.new { main.call() }.try()) // expect: Cannot call root fiber.
var other = Fiber.new {|value| main.transfer(value + main.transfer("there")) }
System.print([other.transfer(1), other.transfer(2)]) // expect: [there, 3]

var waiting = (1..1000).map {|n| Fiber.new { Fiber.yield() + n } }.toList
waiting.each {|fiber| fiber.call() }
System.gc()
System.print(waiting.reduce(0) {|sum, fiber| fiber.call(sum) }) // expect: 500500

Fiber.new {
  Fiber.abort("in a fiber") // expect runtime error: in a fiber
}.call()
