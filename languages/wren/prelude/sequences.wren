// Whatever can be iterated, and the lazy views of it. In the prelude, `Native.name(…)` is the intrinsic `name`.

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
