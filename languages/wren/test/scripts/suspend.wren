System.print("before") // expect: before
Fiber.new { Fiber.suspend() }.call()
System.print("after")
