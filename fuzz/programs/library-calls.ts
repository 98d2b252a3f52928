/** Writes calls of the built-in libraries with awkward arguments. Each prints its results or its error. */
import type { Random } from "../random.ts";

const CALLS = 150;

const words = (text: string) => text.trim().split(/\s+/);

/** In a call, `$` and a letter stand for an argument of one kind. `$k` is small, and is never replaced by another kind. */
type Kinds = Record<string, () => string>;

function writeCalls(random: Random, calls: string[], kinds: Kinds): string[] {
  const argument = (_: string, kind: string) => kinds[kind !== "k" && random.oneIn(12) ? "v" : kind]();
  return Array.from({ length: CALLS }, () => random.pick(calls).replace(/\$(\w)/g, argument));
}

const LUA_CALLS = words(`
  string.find($s,$p) string.find($s,$p,$i) string.find($s,$s,$i,true) string.match($s,$p,$i) string.gmatch($s,$p,$i)()
  string.gsub($s,$p,$r) string.gsub($s,$p,$r,$i) string.sub($s,$i,$i) string.byte($s,$i,$i) string.char($i,$i)
  string.rep($s,$k,$s) string.format($f,$i) string.format($f,$n) string.format($f,$s) string.pack($b,$i,$i)
  string.pack($b,$s,$n) string.unpack($b,$s,$i) string.packsize($b) tonumber($s) tonumber($s,$i) tostring($n)
  select($i,1,2,3) rawlen($v) rawequal($v,$v) utf8.char($i) utf8.codepoint($s,$i,$i) utf8.len($s,$i,$i)
  utf8.offset($s,$i,$i) table.concat($t,$s,$i,$i) table.unpack($t,$k,$k) table.remove($t,$i) table.move($t,$k,$k,$k)[2]
  after(table.insert,$t,$i,$n) after(table.sort,$t) math.floor($n) math.ceil($n) math.abs($n) math.fmod($n,$n)
  math.modf($n) math.tointeger($n) math.ult($i,$i) math.max($n,$n) math.min($n,$i) math.sqrt($n)
  $n//$n $n%$n $i<<$i $n|$i $s+$n $n<$n $i<=$n $n==$i $n..$s`);

const LUA_INTEGERS = "0 1 2 3 5 16 255 (-1) (-2) (-9) 2.0 (1<<31) (1<<32) (1<<48) math.maxinteger math.mininteger";
const LUA_FLOATS = "0.5 (-0.0) (-2.5) 1e15 1e100 1e-7 (2^53) (2^63) (-2^63) (1/0) (-1/0) 0.1 99.995";
const LUA_TEXT = [" ", ...words("a b ab 1 0 0x e - . ( ) % \\0 \\n \\xff \\u{e9} \\u{20ac} \\x80 abcdefgh")];
const LUA_PATTERN = words("a b . . %a %d %s %W [a-c] [^b] [%]] ( ) () (.) (a*) * + - ? ^ $ %1 %b() %f[%w] % [ \\0");
const LUA_PACKING = words("< > = ! !4 b B h i3 I7 i16 j J T f d s1 s z x Xi4 c2 c0 i0");

const LUA_PREAMBLE = `local function after(action, list, ...) action(list, ...) return table.unpack(list, 1, 5) end
local function show(...)
  local values = table.pack(...)
  for at = 1, values.n do
    local value = values[at]
    values[at] = type(value) == "table" and "table" or value ~= value and "nan" or ("%q"):format(value)
  end
  -- Older releases of 5.4 blame the wrong argument of table.remove.
  local line = table.concat(values, " "):gsub("#%d to 'remove'", "to 'remove'")
  print((line:gsub('^false "[^:]*:', "false "):gsub("[\\128-\\255]", string.byte)))
end`;

export function writeLuaCalls(random: Random): string {
  const word = (text: string) => random.pick(words(text));
  const run = (parts: string[]) => `("${Array.from({ length: random.below(6) }, () => random.pick(parts)).join("")}")`;
  const flags = () => random.pick(["", "", "-", "0", "+", "#", " ", "-0"]);
  const size = () => random.pick(["", "", "5", ".0", ".3", "12.10", "100"]);

  const kinds: Kinds = {
    i: () => word(LUA_INTEGERS),
    k: () => word("-1 0 1 2 3 6"),
    n: () => word(`${LUA_FLOATS} ${LUA_INTEGERS}`),
    s: () => run(LUA_TEXT),
    p: () => run(LUA_PATTERN),
    b: () => run(LUA_PACKING),
    f: () => `"%${flags()}${size()}${word("d i u c x X o e E f g G a s q %")}"`,
    r: () => word('"" "%0" "%1%1" "%2" "%%" "%" {a=1,b=false} string.upper'),
    t: () => word('{} {3,1,2} {"b","a",""} {1.5,1,-1,9}'),
    v: () => word('(nil) (true) ("3") ("x") 1.5 7'),
  };
  const calls = writeCalls(random, LUA_CALLS, kinds);
  return [LUA_PREAMBLE, ...calls.map((call) => `show(pcall(function() return ${spaced(call)} end))`), ""].join("\n");
}

/** A numeral would take the first dot of a concatenation. */
function spaced(call: string): string {
  return call.replace(/(\d)\.\.(?=[(\d])/, "$1 ..");
}

const WREN_CALLS = words(`
  $s[$n] $s[$r] $s.indexOf($s,$n) $s.contains($s) $s.startsWith($s) $s.endsWith($s) $s.split($s) $s.replace($s,$s)
  $s.trim($s) $s.trimEnd($s) $s*$k $s.bytes[$n] $s.codePoints[$n] $s.codePoints.toList $s.toList $s.iterate($n)
  $s.iteratorValue($n) String.fromCodePoint($n) String.fromByte($n) Num.fromString($s) $l[$n] $l[$r] ($l[$n]=$v)
  $l.insert($n,$v) $l.removeAt($n) $l.remove($v) $l.swap($n,$n) $l.indexOf($v) $l.sort() $l*$k $l+$l $l.join($s)
  $l.iterate($n) $l.iteratorValue($n) $l.skip($n).toList $l.take($n).toList List.filled($k,$v) $m[$v] ($m[$v]=$n)
  $m.remove($v) $m.containsKey($n) $m.iterate($n) $m.iteratorValue($n) $r.iterate($n) $r.take(3).toList $r.min
  $n%$n $n<<$n $n>>$n $n&$n $n.pow($n) $n.round $n.clamp($n,$n) $n.toString $v.type.supertype Fiber.new($v) Fn.new($v)`);

export function writeWrenCalls(random: Random): string {
  const word = (text: string) => random.pick(words(text));
  const text = words("a b ab 1 0x e - . \\0 \\t \\xff \\xc3 \\u00e9 \\U0001f600");

  const kinds: Kinds = {
    k: () => word("(-1) 0 1 3 0.5"),
    n: () => word("0 1 2 3 255 (-1) (-2) (-9) 0.5 (-0) 1114112 2147483648 4294967296 (-4294967297) 1e300 (1/0) (0/0)"),
    s: () => `"${Array.from({ length: random.below(5) }, () => random.pick(text)).join("")}"`,
    r: () => `(${kinds.n()}${word(".. ...")}${kinds.n()})`,
    l: () => word('[] [3,1,2] ["b","a"] [null,[1]]'),
    m: () => word('({}) ({1:2}) ({"a":1,null:2,(1..2):3})'),
    v: () => word('null true "x" 1 [] Num (1..2)'),
  };
  const calls = writeCalls(random, WREN_CALLS, kinds);
  return calls.map((call) => `System.print(Fiber.new { ${call} }.try())\n`).join("");
}
