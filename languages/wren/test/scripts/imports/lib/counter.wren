import "../main" for Early

System.print("loading %(Early)")
var Start = 10

class Counter {
  static next { Start + 1 }
}
