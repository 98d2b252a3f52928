/** What each step of a function has become, and where large results are best built. */
import { layoutOf, type Operand, type PointerType, type Step, type StepOf, sizeOf } from "../../typed-ast/index.ts";
import type { Value } from "../ir.ts";
import { shapeOf } from "./abi.ts";
import type { Typed } from "./arithmetic/scalars.ts";
import type { Emitter } from "./emitter.ts";
import { zeroOf } from "./parts.ts";
import {
  type Held,
  inMemory,
  inParts,
  type Location,
  locate,
  NOTHING,
  newTemporary,
  type Place,
  partsOf,
  placeOf,
  write,
} from "./storage.ts";
import type { Usage, Usages } from "./usage.ts";
import { Vectors } from "./vectors/vectors.ts";

export class Results {
  /** Where the function's result goes, if it is large. */
  readonly returned: Location | null;
  readonly usages: Usages;
  readonly #e: Emitter;
  readonly #held = new Map<Operand, Held>();
  readonly #locations = new Map<Operand, Location>();
  readonly #slots = new Map<Step, Location>();
  #vectors: Vectors | undefined;

  constructor(e: Emitter, usages: Usages, returned: Location | null) {
    this.#e = e;
    this.usages = usages;
    this.returned = returned;
  }

  get vectors(): Vectors {
    this.#vectors ??= new Vectors(this.#e);
    return this.#vectors;
  }

  /** A value that needs an address gets it here, so that every use has the same one. */
  define(step: Step, held: Held): void {
    const usage = this.usages.of(step);
    let settled = held;
    if (usage.needsAddress && step.op !== "local") {
      const location = locate(this.#e, step.type, held);
      this.#locations.set(step, location);
      if (!shapeOf(step.type).isSmall && held.kind !== "memory") settled = inMemory(location);
    } else if (held.kind === "pieces" && (shapeOf(step.type).isSmall || !isOnlyMoved(usage))) {
      settled = this.snapshot(step, held);
    }
    this.#held.set(step, settled);
  }

  /** The value in a form that depends on no other memory. */
  snapshot(step: Step, held: Held): Held {
    const { parts, isSmall } = shapeOf(step.type);
    if (isSmall || (parts && !this.usages.of(step).needsAddress)) return inParts(partsOf(this.#e, step.type, held));

    const location = this.homeOf(step);
    write(this.#e, step.type, held, location);
    return inMemory(location);
  }

  held(operand: Operand): Held {
    if (operand.op === "const") return { kind: "constant", value: operand.value };
    return this.#held.get(operand) ?? NOTHING;
  }

  parts(operand: Operand): Value[] {
    return partsOf(this.#e, operand.type, this.held(operand));
  }

  scalar(operand: Operand): Value {
    return this.parts(operand)[0];
  }

  typed(operand: Operand): Typed {
    return { type: operand.type, values: this.parts(operand) };
  }

  place(pointer: Operand): Place {
    return placeOf(this.#e, pointer.type, this.held(pointer));
  }

  /** Of the value's own bytes. */
  location(operand: Operand): Location {
    return this.#locations.get(operand) ?? locate(this.#e, operand.type, this.held(operand));
  }

  /** A variable is SSA variables, one for each part, unless it needs an address. */
  declare(step: StepOf<"local">): Place {
    const e = this.#e;
    const { parts } = shapeOf((step.type as PointerType).pointee);
    if (!parts || this.usages.of(step).needsAddress) return { kind: "address", ...this.#slotOf(step) };

    const variables = parts.map((part) => e.declare(part.type));
    // Without a value here, the one from the last time round a loop would stay live.
    for (const [index, part] of parts.entries()) e.set(variables[index], zeroOf(e, part.type));
    return { kind: "variables", parts, variables, offset: 0 };
  }

  /** Memory for a step's large result: where it is about to be moved to if that is safe, or else its own. */
  homeOf(step: Step): Location {
    return this.#destination(this.usages.of(step)) ?? newTemporary(this.#e, step.type);
  }

  /** The result of the function, or a variable that nothing has touched yet. Nothing else can be reading either. */
  #destination(usage: Usage): Location | null {
    const user = usage.firstUser;
    if (!user || usage.uses > 1 || user.run !== usage.run) return null;

    const { step } = user;
    if (step.op === "return") return this.returned;
    if (step.op === "store" && step.pointer.op === "local") {
      const local = this.usages.of(step.pointer);
      const isFresh = local.firstUser === user && local.depth === user.depth;
      return isFresh && (local.needsAddress || !shapeOf(step.value.type).parts) ? this.#slotOf(step.pointer) : null;
    }
    if (step.op !== "variant" && step.op !== "aggregate") return null;

    const whole = this.#destination(user);
    const offset = step.op === "aggregate" ? elementOffset(step, step.elements.indexOf(usage.step)) : 0;
    return whole && { base: whole.base, offset: whole.offset + offset };
  }

  /** It may be asked for before the `local` has run, by the step that makes the variable's first value. */
  #slotOf(local: StepOf<"local">): Location {
    let slot = this.#slots.get(local);
    if (!slot) {
      const { pointee, alignment } = local.type as PointerType;
      slot = newTemporary(this.#e, pointee, alignment ?? 1);
      this.#slots.set(local, slot);
    }
    return slot;
  }
}

export function elementOffset({ type }: StepOf<"aggregate">, index: number): number {
  return type.kind === "array" || type.kind === "vector" ? index * sizeOf(type.element) : layoutOf(type).offsets[index];
}

/** Whether the one use of a value puts it somewhere, whole. */
function isOnlyMoved({ uses, firstUser }: Usage): boolean {
  if (uses === 0) return true;
  const op = firstUser?.step.op;
  return uses === 1 && (op === "store" || op === "return" || op === "break" || op === "variant" || op === "aggregate");
}
