// Runs for long enough to be specialised, by its calls and by its loop.
class Counter {
  construct new() { _total = 0 }
  total { _total }
  add(amount) { _total = _total + amount }
}

var counter = Counter.new()
var recent = [0, 0]
for (turn in 0...50000) {
  if (turn % 3 == 0) counter.add(recent[1])
  recent[turn & 1] = turn
}
System.print(counter.total)
