import { spawn } from "node:child_process";
import { once } from "node:events";
import { lstatSync, mkdtempSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { fileParts, isInside, readBytes, readPackageText, readText, realPath, writeWhole } from "../index.ts";

describe("files", () => {
  let folder: string;

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "zyntax é "));
  });

  afterEach(() => rmSync(folder, { recursive: true }));

  it("reads a file in parts, until it changes under the reader", () => {
    const path = join(folder, "parts");
    writeFileSync(path, Uint8Array.of(1, 2, 3, 4, 5));
    const parts = fileParts(path);

    expect(parts.length).toBe(5);
    expect(parts.read(3, 2)).toEqual(Uint8Array.of(4, 5));
    expect(() => parts.read(3, 3)).toThrow("it ends before byte 6");

    writeFileSync(path, Uint8Array.of(0, 1, 2, 3, 4, 5));
    expect(() => parts.read(0, 1)).toThrow(`cannot read ${path}: it has changed since it was first read`);
  });

  it("replaces a file through a link, keeps its mode and leaves no draft", () => {
    writeFileSync(join(folder, "real"), "old", { mode: 0o600 });
    symlinkSync("real", join(folder, "link"));
    writeWhole(join(folder, "link"), Uint8Array.of(0, 255));

    expect(readBytes(join(folder, "real"))).toEqual(Uint8Array.of(0, 255));
    expect(lstatSync(join(folder, "link")).isSymbolicLink()).toBe(true);
    expect(statSync(join(folder, "real")).mode & 0o777).toBe(0o600);
    expect(readdirSync(folder)).toEqual(["link", "real"]);
  });

  it("names the path and the cause of a failure", () => {
    const absent = join(folder, "no", "file");

    expect(() => readText(absent)).toThrow(`cannot read ${absent}: no such file or folder`);
    expect(() => readText(folder)).toThrow("it is a folder");
    expect(() => writeWhole(absent, "")).toThrow(`cannot write ${absent}: no such file or folder`);
    expect(realPath(absent)).toBeUndefined();
  });

  it("tells what lies inside a folder", () => {
    expect(["/a", "/a/b", "/a/..b"].map((path) => isInside("/a", path))).toEqual([true, true, true]);
    expect(["/", "/ab", "/a/../b"].map((path) => isInside("/a", path))).toEqual([false, false, false]);
  });

  it("finds the package's own files", () => {
    expect(readPackageText("package.json")).toContain('"zyntax-wasm"');
    expect(readPackageText("grammars")).toBeUndefined();
  });
});

describe("standard streams", () => {
  const start = () => spawn(process.execPath, ["--import", "tsx", join(import.meta.dirname, "copy-stdin.ts")]);
  const bytes = Buffer.from(Array.from({ length: 1 << 20 }, (_, index) => index % 251));

  it("carry every byte to a slow reader", async () => {
    const child = start();

    child.stdin.end(bytes);
    await once(child.stdout, "readable");
    await setTimeout(100);

    expect((await buffer(child.stdout)).equals(bytes)).toBe(true);
  });

  it("report a reader that has gone", async () => {
    const child = start();

    child.stdout.destroy();
    child.stdin.end("text");

    expect(await text(child.stderr)).toBe("closed");
  });
});
