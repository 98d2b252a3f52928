import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { zyntax } from "./executable.ts";

const folder = mkdtempSync(join(tmpdir(), "zyntax-compile-"));
afterAll(() => rmSync(folder, { recursive: true }));

const FILES = { "Math.zig": "pub fn add(a: i32, b: i32) i32 { return a + b; }", "bad.zig": "pub fn f() i32 {}" };

it("writes a plugin that needs no imports, and keeps it when a later compile fails", () => {
  const output = join(folder, "math.zrtl");

  expect(zyntax(`compile Math.zig -o ${output} --emit zrtl`, FILES)).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(zyntax(`compile bad.zig -o ${output}`, FILES).status).toBe(65);

  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(output)));
  expect((exports.$Math$add as (a: number, b: number) => number)(40, 2)).toBe(42);
  expect(readdirSync(folder)).toEqual(["math.zrtl"]);
});

it.each([
  ["compile Math.zig", 64, "needs -o"],
  ["compile Math.zig -o out --emit wasm", 64, "wasm is not supported"],
  ["compile Math.zig -o out", 64, "zbc is not supported"],
  ["compile Math.zig -o ./Math.zig --emit zrtl", 64, "would overwrite"],
  ["compile none.zig -o out.zrtl", 66, "none.zig"],
])("refuses %s", (words, status, message) => {
  expect(zyntax(words, FILES)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
