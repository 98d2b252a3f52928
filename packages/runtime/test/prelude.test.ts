import { expect, test } from "vitest";
import parser from "../../../generated/wren.js";
import { rules } from "../../../languages/wren/rules/prepare.ts";
import { Source } from "../../diagnostics/index.ts";
import { compileChunk } from "../../embed/dynamic/compile.ts";
import { type Chunk, printModule, verifyModule } from "../../hir/index.ts";
import { LanguageGrammar } from "../../peg/index.ts";
import { readPackageText } from "../../platform/index.ts";
import { buildPrelude, Prelude } from "../index.ts";

const file = "languages/wren/prelude/core.wren";
const source = new Source(file, readPackageText(file) ?? "", true);
const compiled = compileChunk(LanguageGrammar.fromGenerated(parser), rules, source);
const prelude = new Prelude(buildPrelude(new Map([["core", compiled]])));

function describeChunk({ anchor, functions }: Chunk): unknown[] {
  const described = functions.map(({ symbol, name, captureNames, lower }) => {
    const hir = lower();
    verifyModule(hir);
    return [symbol, name, captureNames, hir.functions[0].linkage, printModule(hir)];
  });
  return [anchor, ...described];
}

test("a stored chunk is the one that was compiled, and is hidden from traces", () => {
  const chunk = prelude.chunk("core");
  expect(describeChunk(chunk)).toEqual(describeChunk(compiled));
  expect(chunk.moduleVariables).toContain("Sequence");
  expect(chunk.functions[1].lower().functions[0].site.source.isHidden).toBe(true);
});

test("a prelude names a file that it lacks", () => {
  expect(() => prelude.chunk("constructor")).toThrow("the prelude has no 'constructor'");
});
