import "random" for Random

var random = Random.new(12345)
System.print([random.int(), random.int(100), random.float(), random.int(-5, 5)]) // expect: [1811369796, 77, 0.97470245430484, 1]
System.print(random.sample((1..9).toList, 3)) // expect: [6, 7, 2]

var list = [1, 2, 3, 4, 5]
Random.new([7, 8, 9]).shuffle(list)
System.print(list) // expect: [3, 4, 5, 1, 2]
System.print(Random.new().float() < 1) // expect: true
Random.new("seed") // expect runtime error: Sequence elements must all be numbers.
