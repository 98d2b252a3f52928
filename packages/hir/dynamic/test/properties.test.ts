import fc from "fast-check";
import { expect, test } from "vitest";
import type { EngineOptions } from "../../../embed/engine/index.ts";
import { resolve } from "../../../typed-ast/index.ts";
import { readTree } from "../../../typed-ast/test/read-tree.ts";
import { findLoops, lowerChunk, verifyModule } from "../../index.ts";
import { generateProgram } from "./generate.ts";
import { interpret } from "./interpret.ts";
import { run } from "./mock-image.ts";

const programs = fc
  .noShrink(fc.infiniteStream(fc.noBias(fc.nat())))
  .map((numbers) => generateProgram(() => numbers.next().value));
const flips = fc.noShrink(fc.noBias(fc.array(fc.boolean(), { minLength: 60, maxLength: 60 })));

function flipper(answers: boolean[]): () => boolean {
  let at = 0;
  return () => answers[at++] ?? false;
}

test.each<[string, EngineOptions, number]>([
  ["baseline", {}, 150],
  ["promoted at once", { tier: undefined, warmThreshold: 1, hotThreshold: 2 }, 25],
])(
  "a lowered program does what its tree says: %s",
  (name, engine, numRuns) => {
    const property = fc.property(programs, flips, fc.boolean(), (text, answers, capturesCells) => {
      const program = readTree(text);
      const rules = { hasSeveralResults: true, hasTailCalls: true, capturesCells };
      expect(run(program, rules, { engine, flip: flipper(answers) })).toEqual(
        interpret(program.root, flipper(answers)),
      );
    });
    fc.assert(property, { seed: name.length, numRuns });
  },
  120_000,
);

test("every graph is valid and reducible, and each of its loops starts with a poll", () => {
  const property = fc.property(programs, (text) => {
    for (const fn of lowerChunk(resolve(readTree(text), { hasSeveralResults: true })).functions) {
      const module = fn.lower();
      verifyModule(module);
      for (const { header } of findLoops(module.functions[0]).loops) expect(header.instructions[0].op).toBe("poll");
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
}, 120_000);
