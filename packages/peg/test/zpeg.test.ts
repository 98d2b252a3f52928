import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { FormatError, ZyntaxError } from "../../diagnostics/index.ts";
import { LanguageGrammar } from "../index.ts";
import { outline } from "./outline.ts";

const STORED = fileURLToPath(new URL("fixtures/sums-v1.zpeg", import.meta.url));
const json = readFileSync(STORED, "utf8");
const SAMPLE = "-f(α, [=[x]=]) ^ 2 < 3";

test("a stored file of version 1 loads", () => {
  const grammar = LanguageGrammar.load(STORED);
  expect(grammar).toMatchObject({
    name: "Sums",
    version: "2.1",
    fileExtensions: [".sums"],
    entryPoint: "main",
    support: null,
    builtins: { root: "$Math$sqrt", "@sum": "sum_all", "$@add": "add" },
    options: { defaultNumber: "i32" },
  });
  expect(outline(grammar.parse("1 + 2 * x").root)).toBe("Program{declarations:[(1 + (2 * x))]}");
});

test("a grammar is the same after saving and loading", () => {
  const folder = mkdtempSync(join(tmpdir(), "zpeg-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "sums.zpeg");

  const grammar = LanguageGrammar.compileZynFile(fileURLToPath(new URL("fixtures/sums.zyn", import.meta.url)));
  grammar.save(path);
  expect(LanguageGrammar.load(path).toJson()).toBe(grammar.toJson());
  expect(LanguageGrammar.fromModule(JSON.parse(grammar.toJson())).parseToJson(SAMPLE)).toBe(
    grammar.parseToJson(SAMPLE),
  );

  writeFileSync(path, grammar.toJson().slice(0, 100));
  expect(() => LanguageGrammar.load(path)).toThrow(`${path}: the .zpeg is cut short or damaged`);
});

test.each([
  ["program = { }", "this is not a .zpeg grammar"],
  ["[]", "this is not a .zpeg grammar"],
  [json.replace('"version":1', '"version":2'), "version 2, from a newer release"],
  [json.replace('"min":0', '"min":"0"'), "rules[0].body.item.items[1].item.min should be an integer"],
  [json.replace('"rule":"expression"', '"rule":"missing"'), "damaged: unknown rule 'missing'"],
  [json.replace('"rule":"expression"', '"rule":"a(b)"'), "should be a name"],
])("bad file %#", (text, message) => {
  expect(() => LanguageGrammar.fromJson(text)).toThrow(FormatError);
  expect(() => LanguageGrammar.fromJson(text)).toThrow(message);
});

test("a module that contains itself is refused", () => {
  const zpeg = JSON.parse(json);
  zpeg.rules[0].body.item = zpeg.rules[0].body;
  expect(() => LanguageGrammar.fromModule(zpeg)).toThrow("nested too deeply");
});

test("whatever replaces a value in a file, it stays data", () => {
  const mark = "globalThis.zpegRanCode=1";
  const replacements = [
    ...['"', "'", "`", "*/", "\n", "\\", ""].map((opening) => `${opening};${mark};//`),
    ...[
      `\${${mark}}`,
      `"+(${mark})+"`,
      "constructor",
      "__proto__",
      "toString",
      "",
      -1,
      0,
      1.5,
      2 ** 40,
      null,
      true,
      [],
      {},
    ],
  ];
  const values = [...json.matchAll(/(?<=":)("(\\.|[^"\\])*"|\d+|null|true|false)/g)];

  const property = fc.property(fc.constantFrom(...values), fc.constantFrom(...replacements), (found, replacement) => {
    const text = json.slice(0, found.index) + JSON.stringify(replacement) + json.slice(found.index + found[0].length);
    try {
      LanguageGrammar.fromJson(text).parse(SAMPLE);
    } catch (error) {
      expect(error).toBeInstanceOf(ZyntaxError);
    }
    expect(globalThis).not.toHaveProperty("zpegRanCode");
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});
