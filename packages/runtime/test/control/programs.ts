import { readFileSync } from "node:fs";
import zig from "../../../../languages/zig/index.ts";
import { LimitError, RuntimeError } from "../../../diagnostics/index.ts";
import {
  type Callable,
  Engine,
  type EngineOptions,
  type GuestModule,
  type RawFunction,
} from "../../../embed/engine/index.ts";
import { Layout, parseModule, STATE_ADDRESS } from "../../../hir/index.ts";
import { buildImage, Image, lowerNativeCode } from "../../index.ts";

const GUEST = readFileSync(`${import.meta.dirname}/guest.hir`, "utf8");
const image = new Image(
  buildImage("control", lowerNativeCode(`${import.meta.dirname}/root.zig`, zig, { keepsChecks: true })),
);

/** What guests catch in place of a JavaScript error. */
export const OVERFLOW = 500;
export const OTHER_FAILURE = 600;
/** The message of an error that they may not catch. */
export const FATAL = "fatal";

export interface Setting extends EngineOptions {
  isStressed?: boolean;
}

export function lineOf(text: string): number {
  return GUEST.split("\n").findIndex((line) => line.includes(text)) + 1;
}

/**
 * A program is written as names from root.zig and guest.hir, outermost first, such as "caught inFiber raise". Each but
 * the last takes the rest as its first argument.
 */
export class Programs {
  readonly engine: Engine;
  /** What `askHost` calls. */
  answer: (question: bigint) => bigint | undefined = (question) => question;

  readonly #guest: GuestModule;
  readonly #find: (name: string) => Callable;

  constructor(setting: Setting = {}) {
    const onWarning = (message: string): never => {
      throw new Error(message);
    };
    const engine = new Engine({ onWarning, ...setting });
    const { memory } = engine;
    this.engine = engine;

    const externs: Record<string, RawFunction> = {
      "system.allocPages": (count) => memory.allocatePages(Number(count)),
      "system.freePages": (address) => void memory.free(Number(address)),
      "test.ask": (question) => this.answer(BigInt(question)),
      "host.outOfMemory": () => {
        throw memory.exhausted();
      },
    };
    const loaded = engine.loadImage(
      image,
      ({ symbol, signature }) =>
        engine.service(symbol.replace("engine.", "")) ?? engine.hostFunction(signature, externs[symbol]),
    );
    this.#guest = engine.createModule();
    this.#find = (name) => this.#guest.function(name) ?? loaded.callable(`host.${name}`);
    this.reload();

    const { initialBytes, minBytes, growthPercent, isStressed } = Layout.State;
    for (const field of [initialBytes, minBytes]) memory.view.setUint32(STATE_ADDRESS + field, 1 << 20, true);
    memory.view.setUint32(STATE_ADDRESS + growthPercent, 100, true);
    memory.view.setUint32(STATE_ADDRESS + isStressed, Number(setting.isStressed ?? false), true);
    for (const name of ["startRuntime", "prepare"]) engine.entry(this.#find(name))(0n, 0n, 0n);

    const box = engine.entry(this.#find("box"));
    engine.bridgeErrors({
      toError: (value) => {
        const number = memory.view.getBigInt64(Number(BigInt.asUintN(32, value)) + Layout.Cell.value, true);
        return new RuntimeError(`raised ${number}`);
      },
      toValue: (error) =>
        error.message === FATAL
          ? undefined
          : (box(BigInt(error instanceof LimitError ? OVERFLOW : OTHER_FAILURE)) as bigint),
    });
  }

  /** Loads guest.hir, in place of any earlier copy. */
  reload(): void {
    this.#guest.add(parseModule(GUEST, "guest.hir"), () => this.#find(""));
  }

  compose(program: string): Callable {
    const parts = program.split(" ").map(this.#find);
    return parts.reduceRight((inner, outer) => {
      // A tail call leaves no frame, so a trace shows only the parts.
      const glue = `
        function @glue(i64) -> (i64) {
        entry(n: i64):
          result: i64 = call_indirect tail (i32, i64) -> (i64) ${outer.slot}, ${inner.slot}, n
          return result
        }`;
      const module = this.engine.createModule();
      module.add(parseModule(glue), () => inner);
      return module.callable("glue") as Callable;
    });
  }

  run(program: string, argument = 0): number {
    return Number(this.engine.entry(this.compose(program))(BigInt(argument)));
  }
}
