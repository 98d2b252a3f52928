/** What tests of the runtime and of each language share. */
import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { CompileError, RuntimeError, type TieredOptions, TieredRuntime, ZyntaxRuntime } from "../index.ts";

/** Every way that code can run. The last promotes at once, in the middle of calls and loops. */
export const MODES: [name: string, options: TieredOptions][] = [
  ["baseline", { tier: "baseline" }],
  ["standard", { tier: "standard" }],
  ["optimized", { tier: "optimized" }],
  ["promoting", { warmThreshold: 1, hotThreshold: 2, backgroundOptimization: false }],
];

export function fixture(name: string): string {
  return join(import.meta.dirname, "fixtures", name);
}

/** What `action` throws, which has to be a `kind`. */
export function thrown<E extends Error>(kind: new (...args: never[]) => E, action: () => unknown): E {
  try {
    action();
  } catch (error) {
    if (error instanceof kind) return error;
    throw error;
  }
  return expect.unreachable(`no ${kind.name} was thrown`);
}

interface Failure {
  kind: "compile" | "runtime";
  line: number;
  message: string;
}

interface Expectations {
  output: string[];
  exitStatus: number;
  failure?: Failure;
}

const EXPECTATION = /(?:\/\/|--|#) expect(?: (compile error|runtime error|exit))?:(?: (.*))?$/;

function expectationsOf(text: string): Expectations {
  const expectations: Expectations = { output: [], exitStatus: 0 };

  text.split(/\r?\n/).forEach((line, index) => {
    const match = EXPECTATION.exec(line);
    if (!match) return;

    const [, kind, message = ""] = match;
    if (kind === undefined) expectations.output.push(message);
    else if (kind === "exit") expectations.exitStatus = Number(message);
    else expectations.failure = { kind: kind === "compile error" ? "compile" : "runtime", line: index + 1, message };
  });
  return expectations;
}

function checkFailure(path: string, { kind, line, message }: Failure, run: () => unknown): void {
  if (kind === "compile") {
    const [diagnostic] = thrown(CompileError, run).diagnostics;
    const place = [diagnostic, ...(diagnostic.notes ?? [])].find(({ file }) => file === path);
    expect([place?.line, diagnostic.message]).toEqual([line, expect.stringContaining(message)]);
    return;
  }

  const error = thrown(RuntimeError, run);
  const frame = error.frames.find(({ file }) => file === path);
  expect([frame?.line, error.message]).toEqual([line, expect.stringContaining(message)]);
}

function checkScript(path: string, { output, exitStatus, failure }: Expectations, options: TieredOptions): void {
  let printed = "";
  const print = (text: string) => {
    printed += text;
  };

  const runtime = new TieredRuntime({ ...options, stdout: print, stderr: print });
  const run = () => {
    const { text, exitStatus } = runtime.runFile(path);
    if (text !== undefined) print(`${text}\n`);
    return exitStatus;
  };

  if (failure) checkFailure(path, failure, run);
  else expect(run()).toBe(exitStatus);

  expect(printed === "" ? [] : printed.replace(/\n$/, "").split("\n")).toEqual(output);
  runtime.dispose();
}

/**
 * Runs each script under `folder` as the command would, in every mode. Its comments say what must happen:
 *
 *     expect: TEXT                  the next line of output, from either stream or from the result
 *     expect runtime error: TEXT    a failure on this line, whose message contains TEXT
 *     expect compile error: TEXT    the same, before anything runs
 *     expect exit: N                the exit status
 *
 * A file with none of these is taken to be one that a script imports.
 */
export function describeScripts(folder: string): void {
  const languages = new ZyntaxRuntime();
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();

  for (const name of names.filter((each) => languages.languageForExtension(extname(each)))) {
    const path = join(folder, name);
    const expectations = expectationsOf(readFileSync(path, "utf8"));
    const { output, exitStatus, failure } = expectations;
    if (output.length === 0 && exitStatus === 0 && !failure) continue;

    describe(name, () => {
      const modes = failure?.kind === "compile" ? MODES.slice(0, 1) : MODES;
      it.each(modes)("%s", (_, options) => checkScript(path, expectations, options));
    });
  }
}
