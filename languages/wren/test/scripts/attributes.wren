#!version = 2
#hidden
#!tags(a, a = "twice")
class Annotated {
  #!pure
  static method(x) {}
}

System.print(Annotated.attributes.self[null]) // expect: {version: [2]}
System.print(Annotated.attributes.self["tags"]) // expect: {a: [null, twice]}
System.print(Annotated.attributes.methods) // expect: {static method(_): {null: {pure: [null]}}}
System.print(List.attributes) // expect: null
