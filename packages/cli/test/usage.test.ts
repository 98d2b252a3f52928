import { expect, it } from "vitest";
import { zyntax } from "./executable.ts";

it("shows help and the version", () => {
  expect(zyntax("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("inspect") });
  expect(zyntax("run --help").stdout).toContain("--tier baseline|standard|optimized");
  expect(zyntax("help test").stdout).toContain("--filter TEXT");
  expect(zyntax("--version").stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

it.each([
  ["", "Usage: zyntax"],
  ["rnu a.calc", "did you mean 'run'?"],
  ["a.calc", "did you mean 'run a.calc'?"],
  ["run", "run needs a file"],
  ["run --teir baseline a.calc", "did you mean '--tier'?"],
  ["run --tier fast a.calc", "--tier takes one of baseline, standard, optimized, not 'fast'"],
  ["run --fuel", "--fuel needs a value"],
  ["run --fuel=-1 a.calc", "--fuel takes a positive whole number, not '-1'"],
  ["run --fuel 1 --fuel 2 a.calc", "--fuel is given twice"],
  ["run --sandbox=no a.calc", "--sandbox takes no value"],
  ["run --language cobol a.calc", "not 'cobol'"],
  ["run notes.txt", "cannot tell the language of notes.txt"],
  ["inspect a.calc", "inspect needs --emit"],
  ["test a.calc a.calc", "test takes one file"],
])("refuses 'zyntax %s' with status 64", (words, message) => {
  const run = zyntax(words, { "a.calc": "1", "notes.txt": "1" });

  expect(run).toEqual({ status: 64, stdout: "", stderr: expect.stringContaining(message) });
});

it.each([
  "run no.zig",
  "run no",
  "run --load no.zig a.calc",
  "run --grammar no.zyn a.calc",
  "check no.zig",
  "test no.zig",
])("gives status 66 for 'zyntax %s'", (words) => {
  expect(zyntax(words, { "a.calc": "1" })).toMatchObject({
    status: 66,
    stderr: expect.stringContaining("no such file"),
  });
});
