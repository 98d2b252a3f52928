import { spawnSync } from "node:child_process";
import { join } from "node:path";

/** Far longer than any program here takes at its slowest tier. */
const TIMEOUT_MS = 120_000;

/** These would slow every start of Node alike, and flatter each ratio. */
const ENVIRONMENT = { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined };

/** One way of running one program. */
export interface Contender {
  name: string;
  command: string[];
  /** Standard output, then standard error. */
  expected: string;
  cwd?: string;
  /** For a program whose output has times in it. */
  read?(output: string): { answer: string; ms?: number };
}

export interface Timing {
  /** The whole process. */
  processMs: number;
  /** The number that the process wrote to descriptor 3, if it timed itself. */
  reported?: number;
}

export type Result = Timing | { failure: string };

export function inRepository(...parts: string[]): string {
  return join(import.meta.dirname, "..", ...parts);
}

export function node(script: string, ...args: string[]): string[] {
  return [process.execPath, inRepository(script), ...args];
}

export function zyntax(...args: string[]): string[] {
  return node("dist/zyntax.cjs", ...args);
}

function runOnce({ command: [program, ...args], expected, cwd, read }: Contender): Result {
  const start = performance.now();
  const run = spawnSync(program, args, {
    cwd,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    env: ENVIRONMENT,
    timeout: TIMEOUT_MS,
  });
  const processMs = performance.now() - start;

  if (run.error) return { failure: run.error.message };
  if (run.status !== 0) return { failure: `status ${run.status ?? run.signal}: ${run.stderr.split("\n")[0]}` };

  const output = run.stdout + run.stderr;
  const { answer, ms } = read?.(output) ?? { answer: output };
  if (answer !== expected) return { failure: `wrong answer: ${JSON.stringify(output)}` };

  return { processMs, reported: run.output[3] ? Number(run.output[3]) : ms };
}

/** Each one's best times. They run in turns, so that a busy spell slows all of them. A failure is printed. */
export function race(label: string, contenders: Contender[], rounds: number): Map<string, Timing> {
  const best = new Map<string, Timing>();
  const failed = new Set<string>();

  for (let round = 0; round < rounds; round++) {
    for (const contender of contenders.filter(({ name }) => !failed.has(name))) {
      const result = runOnce(contender);

      if ("failure" in result) {
        console.error(`FAILED ${label}, ${contender.name}: ${result.failure}`);
        process.exitCode = 1;
        failed.add(contender.name);
        best.delete(contender.name);
        continue;
      }

      const before = best.get(contender.name) ?? result;

      best.set(contender.name, {
        processMs: Math.min(before.processMs, result.processMs),
        reported: result.reported && Math.min(before.reported ?? Infinity, result.reported),
      });
    }
  }

  return best;
}
