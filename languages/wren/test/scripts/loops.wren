// A range that is written in the loop is counted, and one in a variable is iterated. They must agree.
var ends = [-2, 0, 0.5, 1, 3]
var agree = true
for (from in ends) {
  for (to in ends) {
    var inclusive = []
    var exclusive = []
    for (value in from..to) inclusive.add(value)
    for (value in from...to) exclusive.add(value)
    agree = agree && inclusive.toString == (from..to).toList.toString && exclusive.toString == (from...to).toList.toString
  }
}
System.print(agree) // expect: true
System.print([(0.5..3).toList, (3...0.5).toList, (1...1).toList]) // expect: [[0.5, 1.5, 2.5], [3, 2, 1], []]

var getters = []
for (index in 0..9) {
  if (index == 1) continue
  if (index == 4) break
  getters.add(Fn.new { index })
  index = index * 10
}
System.print(getters.map {|getter| getter.call() }.toList) // expect: [0, 20, 30]

var growing = [1]
for (value in growing) if (value < 4) growing.add(value + 1)
System.print(growing) // expect: [1, 2, 3, 4]

for (value in 1.."2") {} // expect runtime error: Right hand side of range must be a number.
