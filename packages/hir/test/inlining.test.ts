import { expect, test } from "vitest";
import { type OptimizeOptions, optimize, parseModule } from "../index.ts";
import { programOf } from "./pass-cases.ts";

/** Too many instructions to be inlined for their size alone. */
const WORK = Array.from({ length: 16 }, (_, at) => `v${at + 1} = i32.rotl v${at}, n`).join("\n");

const leaf = (name: string): string => `function @${name}(i32, i32) -> (i32) {
  entry(v0: i32, n: i32):
    ${WORK}
    return v16
  }`;

const MODULE = parseModule(`function @main(i32) -> (i32) {
  entry(n: i32):
    first: i32 = call @before(n, n)
    jump loop(first)
  loop(left: i32):
    poll
    mixed: i32 = call @within(left, n)
    next: i32 = call @recursive(mixed)
    branch next, loop(next), done
  done:
    return mixed
  }
  function @recursive(i32) -> (i32) {
  entry(n: i32):
    branch n, deeper, done
  deeper:
    half = i32.shr_u n, 1
    rest: i32 = call @recursive(half)
    sum = i32.add rest, n
    return sum
  done:
    return 0
  }
  ${leaf("before")}
  ${leaf("within")}`);

function inlinedInto(index: number, options: Partial<OptimizeOptions> = {}): string[] {
  const { inlined } = optimize(MODULE.functions[index], { ...programOf(MODULE), tier: "optimized", ...options });
  return [...inlined].sort();
}

test("a recursive function is inlined only into itself", () => {
  expect(inlinedInto(0)).toEqual(["before", "within"]);
  expect(inlinedInto(1)).toEqual(["recursive"]);
});

test("code that runs once inlines only in its loops", () => {
  expect(inlinedInto(0, { runsOnce: true })).toEqual(["within"]);
});

test("a cold callee is left alone, and one that could not be inlined is not asked about", () => {
  const asked: string[] = [];
  const isCold = (symbol: string): boolean => asked.push(symbol) > 0 && symbol === "within";

  expect(inlinedInto(0, { isCold })).toEqual(["before"]);
  expect(asked.sort()).toEqual(["before", "within"]);
});
