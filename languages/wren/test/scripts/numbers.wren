System.print([1e14, 99999999999999, 0.1 + 0.2, 1 / 3, 1e-5, -0, 0 / 0, -1 / 0]) // expect: [1e+14, 99999999999999, 0.3, 0.33333333333333, 1e-05, -0, nan, -infinity]
System.print([7 % 3, -7 % 3, 7 % -3, -4 % 2, 5.5 % 2, 1 % 0, 1e20 % 7, 3 % Num.infinity]) // expect: [1, -1, 1, -0, 1.5, nan, 2, 3]
System.print([-1 & 0xff, 2.9 | 0, 1 << 31, 1 << 33, ~0, 4294967301 ^ 0, -8 >> 28]) // expect: [255, 2, 2147483648, 2, 4294967295, 5, 15]
System.print([2.5.round, (-2.5).round, (-1.5).fraction, (-1.5).truncate, 9.clamp(1, 4), 2.pow(10)]) // expect: [3, -3, -0.5, -1, 4, 1024]
System.print([Num.nan == Num.nan, 0 == -0, Object.same(0, -0), Num.infinity.isInteger]) // expect: [false, true, false, false]
System.print([" 12 ", "-.5e1", "0x1f", "1e", "1 2", "", "-inf"].map {|text| Num.fromString(text) }.toList) // expect: [12, -5, 31, null, null, null, -infinity]
Num.fromString("1e999") // expect runtime error: Number literal is too large.
