// The core library, as far as it calls back into Wren. In the prelude, `Native.name(…)` is the intrinsic `name`.

// Whatever can be iterated, and the lazy views of it.

class Sequence {
  isEmpty {
    if (iterate(null)) return false
    return true
  }

  count {
    var total = 0
    var cursor = null
    while (cursor = iterate(cursor)) {
      iteratorValue(cursor)
      total = total + 1
    }
    return total
  }

  count(test) {
    var total = 0
    for (value in this) if (test.call(value)) total = total + 1
    return total
  }

  contains(wanted) {
    for (value in this) if (wanted == value) return true
    return false
  }

  // These two give the verdict that settled the matter, or else the last one.

  all(test) {
    var verdict = true
    for (value in this) if (!(verdict = test.call(value))) break
    return verdict
  }

  any(test) {
    var verdict = false
    for (value in this) if (verdict = test.call(value)) break
    return verdict
  }

  each(action) {
    for (value in this) action.call(value)
  }

  reduce(seed, combine) {
    for (value in this) seed = combine.call(seed, value)
    return seed
  }

  reduce(combine) {
    var cursor = iterate(null) || Fiber.abort("Can't reduce an empty sequence.")
    var total = iteratorValue(cursor)
    while (cursor = iterate(cursor)) total = combine.call(total, iteratorValue(cursor))
    return total
  }

  map(change) { MapSequence.new(this, change) }
  where(test) { WhereSequence.new(this, test) }
  skip(count) { SkipSequence.new(this, Native.checkCount(count)) }
  take(count) { TakeSequence.new(this, Native.checkCount(count)) }

  join() { join("") }

  join(separator) {
    var texts = []
    for (value in this) texts.add(value.toString)
    return Native.join(texts, separator)
  }

  toList {
    var values = []
    for (value in this) values.add(value)
    return values
  }
}

class MapSequence is Sequence {
  construct new(source, change) {
    _source = source
    _change = change
  }

  iterate(cursor) { _source.iterate(cursor) }
  iteratorValue(cursor) { _change.call(_source.iteratorValue(cursor)) }
}

class SkipSequence is Sequence {
  construct new(source, skipped) {
    _source = source
    _skipped = skipped
  }

  iterate(cursor) {
    var steps = cursor ? 0 : _skipped
    while ((cursor = _source.iterate(cursor)) && steps > 0) steps = steps - 1
    return cursor
  }

  iteratorValue(cursor) { _source.iteratorValue(cursor) }
}

class TakeSequence is Sequence {
  construct new(source, wanted) {
    _source = source
    _wanted = wanted
  }

  iterate(cursor) {
    _left = cursor ? _left - 1 : _wanted
    if (_left > 0) return _source.iterate(cursor)
  }

  iteratorValue(cursor) { _source.iteratorValue(cursor) }
}

class WhereSequence is Sequence {
  construct new(source, test) {
    _source = source
    _test = test
  }

  iterate(cursor) {
    while (true) {
      cursor = _source.iterate(cursor)
      if (!cursor || _test.call(_source.iteratorValue(cursor))) return cursor
    }
  }

  iteratorValue(cursor) { _source.iteratorValue(cursor) }
}

// The built-in sequences. Each gets its primitives as it is defined.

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

// Output, and what a class's attributes come in.

class System {
  static write(value) {
    Native.writeText(value.toString)
    return value
  }

  static print(value) {
    Native.writeLine(value.toString)
    return value
  }

  static print() { Native.writeLine("") }

  static writeAll(values) {
    for (value in values) write(value)
  }

  static printAll(values) {
    writeAll(values)
    print()
  }
}

class ClassAttributes {
  construct new(ofClass, ofMethods) {
    _ofClass = ofClass
    _ofMethods = ofMethods
  }

  self { _ofClass }
  methods { _ofMethods }

  toString { "attributes:%(self) methods:%(methods)" }
}
