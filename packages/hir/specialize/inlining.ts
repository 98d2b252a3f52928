/** Decides what is inlined. A guest function is measured in the sites that have run, which are what is copied. */
import type { HirFunction, Signature } from "../ir.ts";
import type { Frame } from "./frame.ts";
import { outlineOf } from "./outline.ts";
import { type Code, hasRun, isLinked, type Surroundings } from "./surroundings.ts";

/** No more work than passing the arguments, so inlined whether or not it is warm. */
const TINY_SITES = 3;
const MAX_SITES_OUTSIDE_LOOPS = 14;
const MAX_SITES_IN_LOOPS = 30;
/** Once the new function has this many values, only tiny functions are inlined, and after twice as many, none. */
const MAX_VALUES = 800;
const VALUES_PER_SITE = 8;
/** Past this, it is so large that its sites stay calls. */
const MAX_VALUES_WITH_CASES = 16_000;
/** A function that has few sites for its size, such as a long literal, is not small. */
const STEPS_PER_SITE = 8;

/** One copy of a recursive function in itself halves its calls, and each further one gains less and costs more. */
const MAX_RECURSIVE_COPIES = 1;
const MAX_RECURSIVE_SITES = 12;

/** The image has inlined what it could without knowing the arguments, and left larger functions out on purpose. */
const MAX_TEMPLATE_STEPS = 80;

/** The evaluator recurses for each frame, and runs on what a guest has left of the native stack. */
const MAX_DEPTH = 48;

export class Budget {
  readonly #made: HirFunction;
  readonly #surroundings: Surroundings;
  readonly #sizes = new Map<Code, number>();

  constructor(made: HirFunction, surroundings: Surroundings) {
    this.#made = made;
    this.#surroundings = surroundings;
  }

  admitsHandler(code: Code, signature: Signature, caller: Frame): boolean {
    return code.linkage === null && this.#made.types.length < MAX_VALUES_WITH_CASES && fits(code, signature, caller);
  }

  admits(code: Code, signature: Signature, caller: Frame, loopDepth: number): boolean {
    if (!fits(code, signature, caller)) return false;

    const copies = caller.copiesOf(code);
    if (code.linkage === null) {
      return code.fn.inline !== "never" && copies <= 1 && outlineOf(code.fn).size <= MAX_TEMPLATE_STEPS;
    }

    // A function that meets itself inside another is walking some structure, and would be copied for every level.
    if (copies > 0 && caller.root.code !== code) return false;
    return isLinked(this.#surroundings.memory, code) && this.#isWorthwhile(code, copies, loopDepth);
  }

  #isWorthwhile(code: Code, copies: number, loopDepth: number): boolean {
    const size = this.#sizeOf(code);
    const values = this.#made.types.length;
    if (copies > MAX_RECURSIVE_COPIES || (copies > 0 && size > MAX_RECURSIVE_SITES)) return false;
    if (size <= TINY_SITES) return values < 2 * MAX_VALUES;
    if (values + size * VALUES_PER_SITE > MAX_VALUES || !this.#surroundings.isWarm(code)) return false;
    return size <= (loopDepth > 0 ? MAX_SITES_IN_LOOPS : MAX_SITES_OUTSIDE_LOOPS);
  }

  #sizeOf(code: Code): number {
    let size = this.#sizes.get(code);
    if (size === undefined) {
      const outline = outlineOf(code.fn);
      const { memory } = this.#surroundings;
      const run = outline.sites.filter(
        (site) => site.op === "data" && hasRun(memory, code.address(site.symbol) + site.offset),
      );
      size = Math.max(run.length, outline.size / STEPS_PER_SITE - outline.sites.length);
      this.#sizes.set(code, size);
    }
    return size;
  }
}

/** A call with the wrong signature must still fail when it runs. */
function fits({ fn }: Code, signature: Signature, caller: Frame): boolean {
  const outline = outlineOf(fn);
  return outline.signature === signature && outline.isCopyable && caller.depth < MAX_DEPTH;
}
