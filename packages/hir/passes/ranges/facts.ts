import type { HirFunction, Value } from "../../ir.ts";
import { clamp, full, highest, intersect, lowest, type Range } from "./range.ts";

/** Some value is at most `limit + slack`, as whole numbers. Each value has a list of these, newest first. */
interface Bound {
  limit: Value;
  slack: bigint;
  isSigned: boolean;
  next: Bound | undefined;
}

/** How many bounds one proof may look at. Real ones, such as `j - 1 < j <= i < length`, need a handful. */
const PROOF_STEPS = 40;

/** What is known about integers at one point of a walk of the dominator tree: ranges, and bounds by other values. */
export class Facts {
  readonly #fn: HirFunction;
  readonly #ranges: (Range | undefined)[];
  readonly #bounds: (Bound | undefined)[];
  readonly #undo: { value: Value; range: Range | undefined; bound: Bound | undefined }[] = [];
  readonly #marks: number[] = [];
  #stepsLeft = 0;

  constructor(fn: HirFunction) {
    this.#fn = fn;
    this.#ranges = fn.types.map(() => undefined);
    this.#bounds = fn.types.map(() => undefined);
  }

  /** What is learned from here on is forgotten at the matching `leave`. */
  enter(): void {
    this.#marks.push(this.#undo.length);
  }

  leave(): void {
    for (const { value, range, bound } of this.#undo.splice(this.#marks.pop() as number).reverse()) {
      this.#ranges[value] = range;
      this.#bounds[value] = bound;
    }
  }

  isInteger(value: Value): boolean {
    return this.#fn.types[value][0] === "i";
  }

  range(value: Value): Range {
    return this.#ranges[value] ?? full(this.#fn.types[value] === "i64" ? 64 : 32);
  }

  narrow(value: Value, range: Range): void {
    const old = this.range(value);
    const narrowed = intersect(old, range);
    if (narrowed === old) return;
    this.#save(value);
    this.#ranges[value] = narrowed;
  }

  /** Records that `value <= limit + slack`. */
  bound(value: Value, limit: Value, slack: bigint, isSigned: boolean): void {
    const low = this.range(value);
    const high = this.range(limit);
    const all = full(low.bits);
    this.narrow(value, clamp(low, isSigned, lowest(all, isSigned), highest(high, isSigned) + slack));
    this.narrow(limit, clamp(high, isSigned, lowest(low, isSigned) - slack, highest(all, isSigned)));
    if (low.min === low.max || high.min === high.max) return;

    for (let known = this.#bounds[value], steps = 0; known && steps < PROOF_STEPS; known = known.next, steps++) {
      if (known.limit === limit && known.isSigned === isSigned && known.slack <= slack) return;
    }
    this.#save(value);
    this.#bounds[value] = { limit, slack, isSigned, next: this.#bounds[value] };
  }

  /** Whether `value <= limit + slack` is certain. */
  proves(value: Value, limit: Value, slack: bigint, isSigned: boolean): boolean {
    this.#stepsLeft = PROOF_STEPS;
    return this.#search(value, limit, slack, isSigned, []);
  }

  #search(value: Value, limit: Value, slack: bigint, isSigned: boolean, path: Value[]): boolean {
    if (value === limit) return slack >= 0n;
    const range = this.range(value);
    if (highest(range, isSigned) <= lowest(this.range(limit), isSigned) + slack) return true;

    for (let bound = this.#bounds[value]; bound !== undefined && this.#stepsLeft-- > 0; bound = bound.next) {
      // Between values that are not negative, the signed and the unsigned order are the same.
      const applies = bound.isSigned === isSigned || (range.min >= 0n && this.range(bound.limit).min >= 0n);
      if (!applies || path.includes(bound.limit)) continue;
      if (this.#search(bound.limit, limit, slack - bound.slack, isSigned, [...path, value])) return true;
    }
    return false;
  }

  #save(value: Value): void {
    this.#undo.push({ value, range: this.#ranges[value], bound: this.#bounds[value] });
  }
}
