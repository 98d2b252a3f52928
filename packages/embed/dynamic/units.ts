/** The chunks that are loaded in one runtime. Each stays until the collector finds that nothing can run it. */
import { type Chunk, type ChunkFunction, type Import, Layout } from "../../hir/index.ts";
import { isPreludeChunk } from "../../runtime/index.ts";
import { type Callable, costOfSource, type Engine, type GuestFunction, type GuestModule } from "../engine/index.ts";
import { Registry } from "./registry.ts";

/** A function that was compiled from source. */
export interface UnitFunction {
  readonly chunk: Chunk;
  readonly declaration: ChunkFunction;
  /** Compiles it, if it has not run yet. */
  code(): GuestFunction | undefined;
}

interface Unit {
  readonly module: Pick<GuestModule, "discard">;
  readonly slots: number[];
  /** What its source and tree have been charged against the memory limit. */
  readonly hostBytes: number;
}

export class Units {
  readonly #engine: Engine;
  readonly #units = new Registry<Unit>();
  readonly #bySlot = new Map<number, UnitFunction>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Gives the unit's number, and the address of its top level's prototype. No body is compiled before its first call. */
  load(chunk: Chunk, link: (wanted: Import) => Callable): { id: number; prototype: number } {
    const { memory } = this.#engine;
    const image = isPreludeChunk(chunk) ? this.#engine.loadImage(chunk.image, link) : undefined;
    const module = this.#engine.createModule(chunk.anchor, image);
    const unit: Unit = { module, slots: [], hostBytes: image ? 0 : costOfSource(chunk.source.text, memory.limit) };
    const id = this.#units.add(unit);
    memory.charge(unit.hostBytes);

    try {
      for (const declaration of chunk.functions.slice(image ? 1 : 0)) {
        const { slot } = module.declare(declaration.symbol, () => declaration.lower(), link);
        if (image) memory.view.setUint32(image.address(declaration.prototype) + Layout.Prototype.code, slot, true);
        unit.slots.push(slot);
        this.#bySlot.set(slot, { chunk, declaration, code: () => module.function(declaration.symbol) });
      }
      module.add({ functions: [], imports: [], data: [...chunk.data] }, link);
    } catch (error) {
      this.release(id);
      throw error;
    }
    return { id, prototype: module.address(chunk.functions[0].prototype) as number };
  }

  /** Gives a unit's number to other code that the collector is to free. */
  adopt(code: Pick<GuestModule, "discard">): number {
    return this.#units.add({ module: code, slots: [], hostBytes: 0 });
  }

  functionAt(slot: number): UnitFunction | undefined {
    return this.#bySlot.get(slot);
  }

  /** The code of that function's closures. It searches, so it is for debugging. */
  slotOf(declaration: ChunkFunction): number | undefined {
    for (const [slot, known] of this.#bySlot) if (known.declaration === declaration) return slot;
    return undefined;
  }

  release(id: number): void {
    const unit = this.#units.remove(id);
    for (const slot of unit?.slots ?? []) this.#bySlot.delete(slot);
    unit?.module.discard();
    this.#engine.memory.refund(unit?.hostBytes ?? 0);
  }
}
