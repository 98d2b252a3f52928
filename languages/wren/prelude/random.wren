// The module "random". The same seed gives the same numbers as in Wren on Linux.

class Random {
  construct new() { _generator = Native.unpredictableGenerator() }

  construct new(seed) {
    if (seed is Num) {
      _generator = Native.generatorFromNumber(seed)
      return
    }

    if (!(seed is Sequence)) Fiber.abort("Seed must be a number or a sequence of numbers.")
    _generator = Native.generatorFromList(seed.take(16).toList)
  }

  float() { Native.randomFloat(_generator) }
  float(limit) { float() * limit }
  float(low, limit) { float(limit - low) + low }

  int() { Native.randomWord(_generator) }
  int(limit) { float(limit).floor }
  int(low, limit) { int(limit - low) + low }

  sample(values) { sample(values, 1)[0] }

  // Floyd's algorithm: each round draws from one more element, and takes that one if its draw is taken.
  sample(values, wanted) {
    var size = values.count
    if (wanted > size) Fiber.abort("Not enough elements to sample.")

    var taken = {}
    var chosen = []
    for (newest in (size - wanted)...size) {
      var drawn = int(newest + 1)
      var index = taken[drawn] ? newest : drawn
      taken[index] = true
      chosen.add(values[index])
    }
    return chosen
  }

  shuffle(values) {
    var size = values.count
    var index = 0
    while (index < size - 1) {
      var other = int(index, size)
      var value = values[other]
      values[other] = values[index]
      values[index] = value
      index = index + 1
    }
  }
}
