import type { Source } from "../diagnostics/index.ts";
import { MAX_SOURCE_BYTES } from "../diagnostics/index.ts";
import type { ParseOptions } from "../peg/index.ts";
import { Jobs } from "./async/jobs.ts";
import { costOfSource, Engine, mostForSource } from "./engine/index.ts";
import { Environment } from "./host/environment.ts";
import { warningsTo } from "./host/output.ts";
import { Linker } from "./linker.ts";
import type { HeapOptions, TieredOptions } from "./options.ts";
import { LentObjects } from "./values/lent-objects.ts";
import { Scratch } from "./values/scratch.ts";

/** What the modules of one runtime share. */
export class Context {
  readonly engine: Engine;
  readonly linker: Linker;
  readonly environment: Environment;
  readonly scratch: Scratch;
  readonly lent = new LentObjects(this);
  readonly heapOptions: HeapOptions | undefined;
  readonly parseOptions: ParseOptions & { maxSourceBytes: number };
  readonly jobs = new Jobs();
  readonly warn: (message: string) => void;
  isDisposed = false;
  readonly #cleanUps: (() => void)[] = [];

  constructor(options: TieredOptions) {
    const { tier, limits, warmThreshold, hotThreshold, backgroundOptimization, profile } = options;
    const onWarning = warningsTo(options.onWarning);

    this.engine = new Engine({ tier, limits, warmThreshold, hotThreshold, backgroundOptimization, profile, onWarning });
    this.linker = new Linker(this.engine, onWarning);
    this.warn = onWarning;
    this.environment = new Environment(options);
    this.heapOptions = options.heap && { ...options.heap };
    this.parseOptions = { maxNesting: limits?.nesting, maxSourceBytes: limits?.sourceBytes ?? MAX_SOURCE_BYTES };
    this.scratch = new Scratch(this.engine.memory);
  }

  /** Throws if its tree would pass the memory limit. A source that is too long in any case is the parser's to refuse. */
  makeRoomToParse({ text }: Source): void {
    const { memory } = this.engine;
    if (mostForSource(text) <= memory.room || text.length > this.parseOptions.maxSourceBytes) return;
    memory.makeRoom(costOfSource(text, memory.limit));
  }

  /** Keeps `cleanUp` for a `settle` at which no guest is running, since one that is may use what it frees. */
  whenIdle(cleanUp: () => void): void {
    this.#cleanUps.push(cleanUp);
  }

  /** Keeps `cleanUp` until the outermost call that is running is over, however often that is suspended. */
  afterCall(cleanUp: () => void): void {
    const job = this.jobs.running.at(-1);
    if (job) job.atEnd(cleanUp);
    else this.whenIdle(cleanUp);
  }

  /** Called after each call into a guest. */
  settle(): void {
    this.environment.flushAll();
    if (this.#cleanUps.length !== 0) this.#cleanUp();
  }

  #cleanUp(): void {
    if (this.engine.isRunning) return;
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
  }
}
