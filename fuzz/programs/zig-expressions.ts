/** Writes Zig that parses, with no regard for types. Mutation seldom gets so far into the checker's corners. */
import type { Random } from "../random.ts";

const DECLARATIONS = `const S = struct { a: i32 = 1, b: u8 = 2, fn get(self: S) i32 { return self.a; } };
const P = packed struct { a: u3, b: i5 };
const E = enum(u8) { a, b };
const U = union(E) { a: i32, b: void };
fn same(value: anytype) @TypeOf(value) { return value; }
fn twice(value: i32) i32 { return value *% 2; }`;

const VARIABLES = {
  int: "i32 = -5",
  byte: "u8 = 200",
  wide: "u128 = 7",
  size: "usize = 1",
  none: "u0 = 0",
  float: "f64 = 1.5",
  flag: "bool = true",
  array: "[3]u8 = .{ 1, 2, 3 }",
  text: '[]const u8 = "abc"',
  vector: "@Vector(4, i32) = @splat(2)",
  maybe: "?i32 = 3",
  result: "error{Bad}!i32 = 4",
  record: "S = .{}",
  bits: "P = .{ .a = 1, .b = -1 }",
  tag: "E = .b",
  either: "U = .{ .a = 1 }",
  pointer: "*const S = &.{}",
};

const words = (text: string) => text.trim().split(/\s+/);

const TYPES =
  words(`i32 u8 u0 u1 i128 usize f32 f64 bool void type noreturn anyerror anyopaque comptime_int comptime_float
  S P E U ?i32 ?*S *S [*]u8 []u8 [3]u8 [0]u8 [2:0]u8 @Vector(4,i32) @Vector(4,bool) error{Bad} anyerror!u8`);
const LITERALS =
  words(`0 1 -1 3 256 (1<<64) (1<<200) 0.5 1e400 true null undefined unreachable {} "" "a" .a .Add .{} .{1,2}
  .{.a=1} error.Bad E.a twice same S.get`);

/** `#` stands for an expression, `$` for a type and `'` for a variable. */
const FORMS = [
  ...words("+ - * / % +% -| *| << >> <<| & | ^ == != < >= and or orelse catch ++ ** ||").map((op) => `(# ${op} #)`),
  ...words(
    "(-#) (-%#) (~#) (!#) (&#) (#).* (#).? (#).a (#).len (#).ptr (#).get() (#)[#] (#)[#..] (#)[#..#] (#)[#..#:#]",
  ),
  ...words("(#)(#) same(#) twice(#) .{#,#} .{.a=#} S{.a=#} U{.b=#} [_]($){#,#} ([#]$){} @as($,#) @as($,#) @as($,.{#})"),
  ...words("@Vector(#,$) @unionInit($,#,#) @select($,#,#,#) @shuffle($,#,#,#) @mulAdd($,#,#,#) @call(.auto,#,.{#})"),
  ...words(
    "@reduce(.Add,#) @reduce(#,#) @Type(@typeInfo($)) @offsetOf($,#) @FieldType($,#) @hasField($,#) @hasDecl($,#)",
  ),
  ...words("sizeOf alignOf bitSizeOf typeName typeInfo").map((name) => `@${name}($)`),
  ...words(`abs clz ctz popCount byteSwap bitReverse sqrt floor TypeOf Type tagName errorName intFromBool intFromEnum
    intFromError intFromPtr errorFromInt constCast`).map((name) => `@${name}(#)`),
  ...words(`intCast truncate bitCast floatCast floatFromInt intFromFloat enumFromInt ptrCast ptrFromInt alignCast
    errorCast splat`).map((name) => `@as($, @${name}(#))`),
  ...words(`min max mod rem divFloor divExact shlExact shrExact addWithOverflow shlWithOverflow field memcpy memset
    TypeOf`).map((name) => `@${name}(#, #)`),
  "(try #)",
  "(comptime #)",
  "(if (#) # else #)",
  "(if (#) |inner| inner else #)",
  "(switch (#) { # => #, else => # })",
  "(switch (#) { #...# => #, else => # })",
  "(switch (#) { inline else => |inner| inner })",
  "(for (#) |item| { break item; } else #)",
  "(inline for (#..#) |item| { break item; } else #)",
  "(while (#) { break #; } else #)",
  "(struct { field: $ = # }{})",
  "(enum($) { one = #, two }).two",
];

const STATEMENTS = [
  "_ = same(#);",
  "const value = #; _ = &value;",
  "var value = #; _ = &value;",
  "var value: $ = #; _ = &value;",
  "const one, const two = #; _ = .{ one, two };",
  "' = #;",
  "'[#] = #;",
  "' += #;",
  '@import("std").debug.print("{any}", .{#});',
];

export function writeZigExpression(random: Random): string {
  const leaf = () =>
    random.pick(random.pick([Object.keys(VARIABLES), Object.keys(VARIABLES), LITERALS, LITERALS, TYPES]));
  const fill = (form: string, depth: number): string =>
    form.replace(/[#$']/g, (hole) => {
      if (hole === "'") return random.pick(Object.keys(VARIABLES));
      if (hole === "$") return random.pick(TYPES);
      return depth === 0 || (depth === 1 && !random.oneIn(4)) ? leaf() : fill(random.pick(FORMS), depth - 1);
    });

  const statement = fill(random.pick(STATEMENTS), 2);
  const keyword = random.pick(["var", "var", "const", "comptime var"]);
  const variables = Object.entries(VARIABLES)
    .filter(([name]) => statement.includes(name))
    .map(
      ([name, rest]) =>
        `${keyword} ${name}: ${random.oneIn(4) ? rest.replace(/=.*/, "= undefined") : rest}; _ = &${name};`,
    );
  return `${DECLARATIONS}\npub fn main() !void {\n${[...variables, statement].join("\n")}\n}\n`;
}
