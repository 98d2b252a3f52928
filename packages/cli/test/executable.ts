import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { packagePath } from "../../platform/index.ts";

/** The tests run the built command, which `npm test` makes first. */
export const EXECUTABLE = packagePath("dist/zyntax.cjs");

export interface Run {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Runs the command in a new folder that holds `files`. Whatever happens, it must show no JavaScript stack. */
export function zyntax(words: string, files: Record<string, string> = {}, input = ""): Run {
  const cwd = mkdtempSync(join(tmpdir(), "zyntax-cli-"));

  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);

    const args = [EXECUTABLE, ...words.split(" ").filter(Boolean)];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd,
      input,
      encoding: "utf8",
      timeout: 50_000,
    });

    expect(stderr).not.toMatch(/\.c?js:\d+/);
    return { status, stdout, stderr };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
