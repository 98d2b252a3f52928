/** The reference implementation of Lua, where it is installed. Each function gives `undefined` where it is not. */
import { spawnSync } from "node:child_process";

function lua(args: string[], input?: Uint8Array): string | undefined {
  const { error, stdout, stderr } = spawnSync("lua5.4", ["-E", ...args], {
    input,
    timeout: 20_000,
    maxBuffer: 2 ** 28,
  });
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ENOENT") return undefined;
  if (error) throw error;
  return `${stdout}${stderr}`;
}

export function hasReferenceLua(): boolean {
  return lua(["-v"]) !== undefined;
}

/** Only for generated programs: it has no sandbox. */
export function referenceOutput(path: string): string | undefined {
  return lua([path]);
}

/** Its complaint, which is empty if the source compiles. Nothing is run. */
export function referenceSyntaxError(source: Uint8Array): string | undefined {
  return lua(["-e", 'io.write((select(2, loadfile(nil, "t"))) or "")'], source);
}
