import type { HirFunction } from "../../hir/index.ts";
import { CodeField, type FramePlan, type Point, planFrames } from "../../wasm-backend/index.ts";
import type { GuestFunction } from "./guest-function.ts";
import { costOfFunction, HostCost } from "./link/host-costs.ts";
import type { GuestMemory } from "./link/memory.ts";
import type { FunctionTable } from "./link/table.ts";

export type Tier = "baseline" | "standard" | "optimized";

export type ResumerField = typeof CodeField.callResumer | typeof CodeField.loopResumer;

/** One HIR function as compiled. Binaryen's rewrite of its code is the same version: the frames do not change. */
export interface Version {
  /** The address of its record, which names it in compiled code and in saved frames. */
  code: number;
  owner: GuestFunction;
  tier: Tier;
  plan: FramePlan;
  /** The functions whose bodies it holds. */
  inlined: Set<string>;
  /** The callees that were not offered for inlining, because they had hardly run. */
  coldCallees: Set<GuestFunction>;
  /** The table slots of the resumers that have been compiled. */
  resumers: Map<ResumerField, number>;
  /** By the id of the loop's point. */
  continuations: Map<number, Version>;
  /** How often a long-running call has been entered again since its code last changed. */
  reentries: number;
  /** What it has been charged against the memory limit. */
  hostBytes: number;
  isFreed: boolean;
}

export type VersionOrigin = Pick<Version, "owner" | "tier" | "inlined" | "coldCallees">;

/** The host's record of compiled code. Whatever a frame in guest memory claims is looked up here. */
export class Versions {
  readonly #memory: GuestMemory;
  readonly #table: FunctionTable;
  readonly #byCode = new Map<number, Version>();
  readonly #emptied = new Set<number>();

  constructor(memory: GuestMemory, table: FunctionTable) {
    this.#memory = memory;
    this.#table = table;
  }

  create(fn: HirFunction, { owner, tier, inlined, coldCallees }: VersionOrigin): Version {
    const version: Version = {
      owner,
      tier,
      inlined,
      coldCallees,
      plan: planFrames(fn),
      code: this.#memory.allocate(CodeField.size),
      resumers: new Map(),
      continuations: new Map(),
      reentries: 0,
      hostBytes: costOfFunction(fn),
      isFreed: false,
    };
    this.#memory.charge(version.hostBytes);
    this.#byCode.set(version.code, version);
    this.#memory.view.setUint32(version.code + CodeField.anchor, owner.scope.anchor(), true);
    return version;
  }

  /** Charges for a WebAssembly module of that size, for as long as the version lives. */
  noteModule(version: Version, size: number): void {
    if (version.isFreed) return;

    const bytes = HostCost.module + size * HostCost.moduleByte;
    version.hostBytes += bytes;
    this.#memory.charge(bytes);
  }

  /** `address` is that of the record or of a field in it. */
  find(address: number): Version | undefined {
    return this.#byCode.get((address & -CodeField.size) >>> 0);
  }

  /** Whether the record is that of code which was freed under a suspended fiber. */
  isGone(address: number): boolean {
    return this.#emptied.has((address & -CodeField.size) >>> 0);
  }

  point(address: number, id: number): Point | undefined {
    return this.find(address)?.plan.points[id];
  }

  setResumer(version: Version, field: ResumerField, code: unknown): void {
    const slot = version.resumers.get(field) ?? this.#table.allocate();
    version.resumers.set(field, slot);
    this.#table.set(slot, code);
    this.#memory.view.setUint32(version.code + field, slot, true);
  }

  free(version: Version): void {
    if (version.isFreed) return;

    version.isFreed = true;
    this.#memory.refund(version.hostBytes);
    for (const continuation of version.continuations.values()) this.free(continuation);
    for (const slot of version.resumers.values()) this.#table.free(slot);
    this.#byCode.delete(version.code);

    // Without an anchor a guest fiber may still hold a frame of it. The record stays, empty, so that the frame cannot
    // be taken for another function's.
    const { view, bytes } = this.#memory;
    const field = (offset: number): number => view.getUint32(version.code + offset, true);
    if (field(CodeField.wasCaptured) !== 0 && field(CodeField.anchor) === 0) {
      bytes.fill(0, version.code, version.code + CodeField.size);
      this.#emptied.add(version.code);
    } else {
      this.#memory.free(version.code);
    }
  }
}
