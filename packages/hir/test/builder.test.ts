import { expect, test } from "vitest";
import { Source } from "../../diagnostics/index.ts";
import {
  Dominators,
  FunctionBuilder,
  findLoops,
  liveAcross,
  liveIn,
  optimize,
  parseFunction,
  printFunction,
  verify,
} from "../index.ts";
import { Machine } from "./evaluate.ts";

const site = { function: "f", source: new Source("f", ""), offset: 0, caller: null };
const newBuilder = (): FunctionBuilder => new FunctionBuilder("f", { params: ["i32"], results: ["i32"] }, site);

test("only a variable that a loop changes becomes its parameter", () => {
  const b = newBuilder();
  const [count, step] = [b.declare("i32"), b.declare("i32")];
  const [loop, done] = [b.newBlock(), b.newBlock()];
  b.set(count, b.params[0]);
  b.set(step, b.compute("i32.mul", b.i32(2), b.i32(3)));
  b.jump(loop);

  b.switchTo(loop);
  b.set(count, b.compute("i32.sub", b.get(count), b.get(step)));
  b.branch(b.get(count), loop, done);
  b.switchTo(done);
  b.return([b.get(step)]);

  expect(printFunction(b.finish())).toBe(`function @f(i32) -> (i32) {
b0(v0: i32):
  jump b1(v0)
b1(v1: i32):
  v2 = i32.sub v1, 6
  branch v2, b1(v2), b2
b2:
  return 6
}
`);
});

test("code after a terminator or behind a constant branch is dropped, and an unset variable is zero", () => {
  const b = newBuilder();
  const variable = b.declare("i32");
  const [never, end] = [b.newBlock(), b.newBlock()];
  b.branch(b.i32(0), never, end);
  b.call("g", [], [], site);

  b.switchTo(never);
  expect(b.isReachable).toBe(false);
  b.set(variable, b.i32(1));
  b.jump(end);
  b.seal(end);
  b.switchTo(end);
  b.return([b.get(variable)]);

  expect(printFunction(b.finish())).toBe("function @f(i32) -> (i32) {\nb0(v0: i32):\n  jump b1\nb1:\n  return 0\n}\n");
});

test("a function with 30,000 blocks is built, analysed and optimised", () => {
  const b = newBuilder();
  const total = b.declare("i32");
  const exit = b.newBlock();
  b.set(total, b.i32(1));

  for (let index = 0; index < 15_000; index++) {
    const [add, next] = [b.newBlock(), b.newBlock()];
    b.branch(b.compute("i32.gt_u", b.params[0], b.i32(index)), add, exit);
    b.switchTo(add);
    b.set(total, b.compute("i32.add", b.get(total), b.params[0]));
    b.jump(next);
    b.switchTo(next);
  }
  b.jump(exit);
  b.switchTo(exit);
  b.return([b.get(total)]);

  const fn = b.finish();
  verify(fn);
  expect(liveIn(fn)[1]).toEqual([b.params[0]]);
  const optimized = optimize(fn, { tier: "optimized", callee: () => undefined, data: () => undefined }).function;
  expect(new Machine({ functions: [optimized], imports: [], data: [] }).run("f", [100]).results).toEqual([10_001]);
}, 60_000);

test("dominators, loops and liveness of a nest", () => {
  const fn = parseFunction(`function @f(i32, i32) -> (i32) {
    entry(n: i32, kept: i32):
      table = data @table
      jump outer
    outer:
      jump inner(n)
    inner(i: i32):
      next: i32 = call @g(i, table)
      branch next, inner(next), latch
    latch:
      branch i, outer, done
    done:
      return kept
  }`);
  const [entry, outer, inner] = fn.blocks;
  const call = inner.instructions[0];

  expect(new Dominators(fn).parent.map((block) => block?.id)).toEqual([undefined, 0, 1, 2, 3]);
  expect(findLoops(fn).loops.map(({ header, depth, blocks }) => [header, depth, blocks.length])).toEqual([
    [outer, 1, 3],
    [inner, 2, 1],
  ]);
  expect(liveAcross(fn).get(call)).toEqual([...entry.params, ...inner.params]);
});
