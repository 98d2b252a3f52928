var Early = "early"
import "./lib/counter" for Counter, Start as First // expect: loading early
import "./lib/../lib/counter" for Start

System.print([Counter.next, First, Start]) // expect: [11, 10, 10]
System.print(Fiber.new {
  import "./lib/counter" for Missing
}.try().startsWith("Could not find a variable named 'Missing' in module")) // expect: true

import "./absent" // expect runtime error: Could not load module
