// Called by fibers.test.ts.
import "host" for fillAndSum as FillAndSum, callBack as CallBack
import "meta" for Meta

class Fibers {
  static walk(depth) {
    if (depth == 0) return Fiber.yield([1])
    walk(depth - 1)
    walk(depth - 1)
  }

  static leaves(depth) {
    var walker = Fiber.new { walk(depth) }
    var count = 0
    while (true) {
      var leaf = walker.call()
      if (walker.isDone) return count
      count = count + leaf[0]
    }
  }

  // Each stage adds one to what the stage before it yields.
  static pipeline(stages, count) {
    var last = Fiber.new {
      for (i in 0...count) Fiber.yield(i)
    }
    for (stage in 1..stages) {
      var source = last
      last = Fiber.new {
        while (true) Fiber.yield(source.call() + 1)
      }
    }
    return (1..count).reduce(0) {|sum, i| sum + last.call() }
  }

  static throughZig(count) {
    var fibers = (0..1).map {|i| Fiber.new { FillAndSum.call(count) } }.toList
    var values = fibers.map {|fiber| fiber.call() }.toList
    while (!fibers[0].isDone) {
      for (i in 0..1) values[i] = fibers[i].call(values[i] * (i + 2))
    }
    return values
  }

  static inCompiledCode(count) {
    var fibers = (1..count).map {|i| Fiber.new { Meta.compileExpression("Fiber.yield() + %(i)").call() } }.toList
    for (fiber in fibers) fiber.call()
    System.gc()
    for (i in 1..count) Meta.compileExpression("-%(i)").call()
    return fibers.reduce(0) {|sum, fiber| sum + fiber.call(0) }
  }

  static transferBack() {
    var steps = []
    var outer = Fiber.current
    var inner = null
    Fiber.new {
      inner = Fiber.new {
        steps.add("inner")
        outer.transfer()
        steps.add("inner again")
      }
      inner.call()
    }.call()
    steps.add("outer")
    inner.transfer()
    return steps
  }

  static transferOut() {
    var outer = Fiber.current
    return Fiber.new { CallBack.call(Fn.new { outer.transfer() }) }.try()
  }

  static fail() { Fiber.abort("deep down") }

  static failInside() {
    Fiber.new {
      Fiber.new { [fail()] }.call()
    }.call()
  }

  static descend(depth) { depth == 0 ? Fiber.yield() : descend(depth - 1) + 1 }

  static yieldAtDepth(depth) {
    var fiber = Fiber.new { descend(depth) }
    fiber.call()
    System.gc()
    return fiber.call(1)
  }

  static nestForever() { Fiber.new { nestForever() }.call() }

  static tryEndless() { Fiber.new { descend(-1) }.try() }
}
