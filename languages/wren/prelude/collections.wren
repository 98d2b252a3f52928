// The built-in sequences. Only what calls back into Wren is here: each class gets its primitives as it is defined.

class List is Sequence {
  addAll(values) {
    for (value in values) add(value)
    return values
  }

  +(values) {
    var both = toList
    both.addAll(values)
    return both
  }

  sort() { sort {|a, b| a < b } }

  sort(precedes) {
    if (!(precedes is Fn)) Fiber.abort("Comparer must be a function.")

    // Programs can see where equal elements end up. This is the quicksort that puts them where Wren's does: it pivots
    // on the last element of a part, and takes the lower part first.
    var pending = [0, count - 1]
    while (pending.count > 0) {
      var last = pending.removeAt(-1)
      var first = pending.removeAt(-1)
      while (first < last) {
        var pivot = this[last]
        var border = first
        for (index in first...last) {
          if (precedes.call(this[index], pivot)) {
            swap(index, border)
            border = border + 1
          }
        }
        swap(last, border)

        pending.add(border + 1)
        pending.add(last)
        last = border - 1
      }
    }
    return this
  }

  toString { "[%(join(", "))]" }
}

class String is Sequence {
  bytes { StringByteSequence.new(this) }
  codePoints { StringCodePointSequence.new(this) }
}

class StringByteSequence is Sequence {
  construct new(text) { _text = text }

  count { Native.byteCount(_text) }
  [index] { Native.byteAt(_text, index) }
  iterate(cursor) { Native.nextByte(_text, cursor) }
  iteratorValue(cursor) { Native.byteAt(_text, cursor) }
}

class StringCodePointSequence is Sequence {
  construct new(text) { _text = text }

  count { _text.count }
  [index] { Native.codePointAt(_text, index) }
  iterate(cursor) { _text.iterate(cursor) }
  iteratorValue(cursor) { Native.codePointAt(_text, cursor) }
}

class Map is Sequence {
  keys { MapKeySequence.new(this) }
  values { MapValueSequence.new(this) }

  iteratorValue(cursor) { MapEntry.new(Native.keyAt(this, cursor), Native.valueAt(this, cursor)) }

  toString {
    var pairs = []
    for (entry in this) pairs.add("%(entry.key): %(entry.value)")
    return "{%(Native.join(pairs, ", "))}"
  }
}

class MapKeySequence is Sequence {
  construct new(table) { _table = table }

  iterate(cursor) { _table.iterate(cursor) }
  iteratorValue(cursor) { Native.keyAt(_table, cursor) }
}

class MapValueSequence is Sequence {
  construct new(table) { _table = table }

  iterate(cursor) { _table.iterate(cursor) }
  iteratorValue(cursor) { Native.valueAt(_table, cursor) }
}

class MapEntry {
  key { _key }
  value { _value }

  construct new(key, value) {
    _key = key
    _value = value
  }

  toString { "%(_key):%(_value)" }
}

class Range is Sequence {}
