var list = [1, 2, 3, 4, 5, 6]
System.print([list[1..2], list[-1...3], list[6..-1], list[2...2], [0] * 2]) // expect: [[2, 3], [6, 5], [], [], [0, 0]]
list.insert(-1, 7)
System.print([list.removeAt(0), list.remove(4), list.remove(9), list.indexOf(7), list]) // expect: [1, 4, null, 4, [2, 3, 5, 6, 7]]
System.print(list.where {|n| n > 2 }.skip(1).map {|n| n * 2 }.take(2).join("-")) // expect: 10-12
System.print([list.all {|n| n }, list.any {|n| null }, list.count {|n| n < 4 }]) // expect: [7, null, 2]

// Equal elements end up where Wren's own sort puts them.
System.print(["bb", "a", "cc", "d", "ee", "f"].sort {|a, b| a.count < b.count }) // expect: [f, d, a, bb, cc, ee]

var map = {(1..2): "range", Num: "class", null: "null", ("k" * 60): "long"}
System.print([map[1..2], map[1...2], map[Num], map[null], map["k" * 60]]) // expect: [range, null, class, null, long]

var squares = {}
for (n in 0...100) squares[n] = n * n
for (n in 0...100) if (n % 10 != 0) squares.remove(n)
System.print([squares.count, squares.values.reduce {|a, b| a + b }, squares.containsKey(5)]) // expect: [10, 28500, false]

map[list] = 1 // expect runtime error: Key must be a value type.
