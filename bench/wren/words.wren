// Strings, maps, closures and sorting: counts the words of a made-up text.

class Text {
  construct new() { _state = 1 }

  next(limit) {
    _state = _state * 48271 % 2147483647
    return _state % limit
  }

  word {
    var letters = ""
    for (index in 0..next(4)) letters = letters + "etaoinshrd"[next(10)]
    return letters
  }

  line { (1..12).map { word }.join(" ") }
}

var text = Text.new()
var counts = {}
for (number in 1..80000) {
  for (word in text.line.split(" ")) counts[word] = (counts[word] || 0) + 1
}

var ranked = counts.toList.where {|entry| entry.key.count > 2 }.toList
var frequencies = {}
for (entry in ranked) frequencies[entry.value] = true
var highest = frequencies.keys.toList.sort {|a, b| a > b }
System.print("%(counts.count) words, %(ranked.count) long ones, at most %(highest.take(3).join(", ")) times")
