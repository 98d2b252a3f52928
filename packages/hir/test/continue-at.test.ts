import { expect, test } from "vitest";
import { continueAt, optimize, parseModule, printFunction } from "../index.ts";
import { programOf } from "./pass-cases.ts";

function continueLoop(calleeBody: string): string {
  const module = parseModule(`function @f(i32) -> () {
      stack size 4 align 4
    entry(n: i32):
      counter = slot 0
      i32.store counter, n
      jump loop
    loop:
      poll
      left: i32 = call @step(counter)
      branch left, loop, done
    done:
      return
    }
    function @step(i32) -> (i32) {
    entry(self: i32):
      ${calleeBody}
      old = i32.load self
      new = i32.add old, -1
      i32.store self, new
      return new
    }`);
  const program = programOf(module);
  const [fn] = module.functions;
  const rest = continueAt(fn, fn.blocks[1].instructions[0], program.callee);
  return printFunction(optimize(rest, { ...program, tier: "standard" }).function);
}

test("a slot that only callees borrow becomes a value in the rest of the loop", () => {
  expect(continueLoop("")).not.toContain("store");
});

test.each(["i32.store 2048, self", "call @host(self)"])("a slot stays where it is after '%s'", (capture) => {
  const text = continueLoop(capture);
  expect(text).toMatch(/i32\.store v0, /);
  expect(text).not.toContain("stack");
});
