var word = "søme\u2603 and more"
System.print([word.count, word.bytes.count, word[1], word[0..3], word[5..0], word.indexOf("m", 4)]) // expect: [14, 17, ø, søm, ☃emøs, 13]
System.print(word.codePoints.take(3).toList) // expect: [115, 248, 109]
System.print([0xa4, 0x2603].map {|code| String.fromCodePoint(code) }.join() + "\0cut") // expect: ¤☃
System.print(",a,,b,".split(",")) // expect: [, a, , b, ]
System.print(["aaa".replace("aa", "b"), "øøxø".trim("ø"), " x ".trimEnd() + "|", "ab" * 3]) // expect: [ba, x,  x|, ababab]
System.print("x" * 50 == "x" * 25 + "x" * 25) // expect: true
System.print("""
  no %(escapes)\n
  """) // expect:   no %(escapes)\n

// Every expression is evaluated before any is turned into text.
var list = [1]
System.print("%(list) %(list.add(2)) %("in %("side")") %(null)") // expect: [1, 2] 2 in side null

class Mute {
  static toString { 1 }
}
System.print(Mute) // expect: [invalid toString]
System.print("%(Mute)") // expect runtime error: Right operand must be a string.
