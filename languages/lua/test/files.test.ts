import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { ZyntaxRuntime } from "../../../packages/embed/index.ts";

const DENIED = 13;
const MISSING = 2;

/** Each gives what it has read or `true`, or else the number of the failure. */
const SCRIPT = readFileSync(join(import.meta.dirname, "fixtures", "files.lua"), "utf8");

let root: string;
const at = (path: string): string => `${root}/${path}`;

beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), "zyntax-files-"));
  for (const folder of ["input", "output", "input-private"]) mkdirSync(at(folder));
  writeFileSync(at("input/note"), "granted");
  writeFileSync(at("input-private/note"), "private");
});

afterEach(() => rmSync(root, { recursive: true }));

function guest(read?: string[], write: string[] = []): (name: string, ...paths: string[]) => unknown {
  const runtime = new ZyntaxRuntime(read && { files: { read: read.map(at), write: write.map(at) } });
  runtime.loadModule("lua", SCRIPT);
  return (name, ...paths) => runtime.call(name, paths.map(at));
}

test("without the option there are no files, and no standard input", () => {
  const run = guest();

  expect(run("read", "input/note")).toBe(DENIED);
  expect(run("write", "output/new")).toBe(DENIED);
  expect(run("remove", "input/note")).toBe(DENIED);
  expect(run("temporary")).toBe(DENIED);
  expect(run("input")).toBe("");
});

test("reading and writing are granted apart", () => {
  const run = guest(["input"], ["output"]);

  expect(run("read", "input/note")).toBe("granted");
  expect(run("write", "input/note")).toBe(DENIED);
  expect(run("remove", "input/note")).toBe(DENIED);
  expect(run("write", "output/new")).toBe(true);
  expect(readFileSync(at("output/new"), "utf8")).toBe("written");
  expect(run("read", "output/new")).toBe(DENIED);
  expect(run("rename", "output/new", "input-private/new")).toBe(DENIED);
  expect(run("rename", "output/new", "output/newer")).toBe(true);
  expect(run("remove", "output/newer")).toBe(true);
  expect(run("remove", "output")).toBe(DENIED);
});

test("a path cannot leave its folder, nor tell what exists outside", () => {
  const run = guest(["input"], ["output"]);

  expect(run("read", "input/../input/note")).toBe("granted");
  expect(run("read", "input/../input-private/note")).toBe(DENIED);
  expect(run("write", "output/../new")).toBe(DENIED);
  expect(run("read", "input/absent/note")).toBe(MISSING);
  expect(run("read", "input-private/absent/note")).toBe(DENIED);
});

test("a symbolic link is judged by where it leads", () => {
  symlinkSync(at("input/note"), at("input/near"));
  symlinkSync(at("input-private/note"), at("input/far"));
  symlinkSync(at("input-private"), at("output/folder"));
  symlinkSync(at("input-private/new"), at("output/dangling"));
  const run = guest(["input"], ["output"]);

  expect(run("read", "input/near")).toBe("granted");
  expect(run("read", "input/far")).toBe(DENIED);
  expect(run("chunk", "input/far")).toContain("cannot open");
  expect(run("write", "output/folder/new")).toBe(DENIED);
  expect(run("write", "output/folder/../new")).toBe(DENIED);
  expect(run("write", "output/dangling")).toBe(DENIED);
  expect(existsSync(at("input-private/new"))).toBe(false);
  expect(run("remove", "output/folder")).toBe(true);
  expect(existsSync(at("input-private/note"))).toBe(true);
});

test("a file is read by lines, numbers and counts, and has one position", () => {
  const run = guest(["output"], ["output"]);

  expect(run("revise", "output/new")).toEqual(["first", 16, 2.5, " re", 17, "first|0x10 2.5 reST|more"]);
  expect(run("temporary")).toBe(true);
});
