// Output, and what a class's attributes come in.

class System {
  static write(value) {
    Native.write(value.toString)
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
