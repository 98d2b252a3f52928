import { type ChildProcess, fork } from "node:child_process";

export interface Job {
  target: string;
  path: string;
}

export type Verdict = { isAccepted: boolean } | { finding: string };

/** The slowest honest input takes a few seconds, and a busy machine several times that. */
const HANG_MS = 60_000;
/** V8's compiler and collector stay on the one thread, so that a run takes one core. */
const NODE_FLAGS = ["--import", "tsx", "--v8-pool-size=1"];

/** Checks inputs in a child process, so that a crash or a hang is a verdict like any other. */
export class Watcher {
  readonly #script: URL;
  readonly #hangMs: number;
  #child: ChildProcess | undefined;

  constructor(script = new URL("checker.ts", import.meta.url), hangMs = HANG_MS) {
    this.#script = script;
    this.#hangMs = hangMs;
  }

  check(job: Job): Promise<Verdict> {
    this.#child ??= fork(this.#script, { execArgv: NODE_FLAGS });
    const child = this.#child;

    return new Promise((resolve) => {
      const finish = (verdict: Verdict) => {
        clearTimeout(timer);
        child.off("message", finish).off("exit", onExit);
        resolve(verdict);
      };
      const abandon = (finding: string) => {
        this.stop();
        finish({ finding });
      };
      const onExit = (status: number | null, signal: string | null) => abandon(`crash: ended with ${signal ?? status}`);
      const timer = setTimeout(() => abandon(`hang: no answer in ${this.#hangMs} ms`), this.#hangMs);

      child.on("message", finish).on("exit", onExit);
      child.send(job);
    });
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }
}
