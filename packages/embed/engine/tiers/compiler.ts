/** Makes units of code at each tier, and installs them. When to is decided in tiering.ts. */
import { continueAt, type HirFunction, optimize } from "../../../hir/index.ts";
import {
  CodeField,
  type Encoded,
  encodeUnit,
  type Form,
  type PollPoint,
  type UnitFunction,
} from "../../../wasm-backend/index.ts";
import type { GuestFunction, Installed, Scope } from "../guest-function.ts";
import type { TableUse } from "../link/linker.ts";
import type { Machine } from "../run/machine.ts";
import type { ResumerField, Tier, Version } from "../version.ts";

/** How much of its callees' code, in instructions, an optimised function takes along so as to call them directly. */
const MAX_CLOSURE_SIZE = 4000;
/** A load of this many functions is a program or a library, likely to stay, and may use the ration of hot code. */
const LARGE_LOAD = 64;

/** A callee of up to this many instructions is as cheap to inline as to call, whether or not it has run. */
const TRIVIAL_SIZE = 24;

/** Whether a function has run often enough to be worth inlining. */
export type Profile = (fn: GuestFunction) => boolean;

/** For code that is compiled before it has run. */
export const NO_PROFILE: Profile = () => true;

interface Member {
  version: Version;
  form: Form;
  /** A private member is a copy of code that is installed from another unit. */
  isPrivate: boolean;
}

/** An encoded unit. It can be installed twice: as it is, and as Binaryen rewrites it. */
export interface Build {
  tier: Tier;
  members: Member[];
  encoded: Encoded;
  use: TableUse;
  /** Whether instantiating it fills its functions' slots. */
  fillsSlots: boolean;
  assumes: Set<string>;
  /** What it has put into each function's slot, once it has. */
  installed: Map<GuestFunction, Installed> | null;
}

export class Compiler {
  /** Set once other guest code may run at a poll. */
  isTimeSliced = false;
  readonly #machine: Machine;
  readonly #pinned: Tier | undefined;

  constructor(machine: Machine, pinned: Tier | undefined) {
    this.#machine = machine;
    this.#pinned = pinned;
  }

  /** Functions that are loaded together. Above baseline nothing will promote them, so they call each other directly. */
  load(functions: GuestFunction[], scope: Scope, tier: Tier, isFirstCall = false): Build {
    const members = functions.map((fn) => body(this.#version(fn, fn.hir, tier, NO_PROFILE)));
    const use = functions.length >= LARGE_LOAD && this.#machine.linker.mayImportTable("hot") ? "hot" : "load";
    return this.#build(members, scope, tier, isFirstCall ? "firstCall" : use, tier !== "baseline");
  }

  promotion(fn: GuestFunction, tier: Tier, profile: Profile): Build {
    const root = body(this.#version(fn, fn.hir, tier, profile));
    const members = tier === "optimized" ? this.#withCallees(root, profile) : [root];
    return this.#build(members, fn.scope, tier, tier === "optimized" ? "hot" : "load", tier === "optimized");
  }

  /** The rest of a call that is stopped at the head of a loop, at the top tier. */
  continuation(from: Version, point: PollPoint, profile: Profile): Build {
    const { owner, plan } = from;
    const rest = continueAt(plan.fn, point.instruction, (symbol) => owner.scope.function(symbol)?.hir);
    const version = this.#version(owner, rest, "optimized", profile);
    const members = this.#withCallees({ version, form: "continuation", isPrivate: false }, profile);
    return this.#build(members, owner.scope, "optimized", "hot", true);
  }

  /** A version that is optimised already. */
  single(version: Version, form: Form, use: TableUse): Build {
    return this.#build([{ version, form, isPrivate: false }], version.owner.scope, version.tier, use, true);
  }

  resumer(version: Version, field: ResumerField): Build {
    const { tier, owner } = version;
    const root: Member = { version, form: field === CodeField.loopResumer ? "loops" : "calls", isPrivate: false };
    // A loop that allocates or switches fibers goes on in the resumer of its calls.
    const isHot = tier === "optimized" && version.plan.points.some(({ kind }) => kind === "loop");
    return this.#build([root], owner.scope, tier, isHot ? "hot" : "load", false);
  }

  /** Whether any of an installed build's code is still what runs. */
  isCurrent(build: Build): boolean {
    return build.members.some((member) => this.#accepts(build, member));
  }

  /** `polished` is Binaryen's version of the unit. A second installation skips whatever has moved on since the first. */
  install(build: Build, polished?: Uint8Array<ArrayBuffer>): void {
    const { linker, table, versions } = this.#machine;
    if (!this.isCurrent(build)) return;

    const exports = linker.link(build.encoded, build.use, polished);
    this.#machine.profiler?.sample("compilingMs");
    const installed = new Map<GuestFunction, Installed>();
    versions.noteModule(build.members[0].version, build.encoded.bytes.length);
    for (const [index, member] of build.members.entries()) {
      if (!this.#accepts(build, member)) continue;

      const { version, form } = member;
      const { owner } = version;
      version.reentries = 0;
      if (form !== "body") {
        versions.setResumer(version, form === "calls" ? CodeField.callResumer : CodeField.loopResumer, exports[index]);
        continue;
      }

      if (build.fillsSlots) table.updateMirrors(owner.slot);
      else table.set(owner.slot, exports[index]);
      owner.installed = { version, assumes: build.assumes, isPolished: polished !== undefined };
      installed.set(owner, owner.installed);
      if (build.installed === null) owner.versions.push(version);
    }
    build.installed = installed;
  }

  /** Frees the new versions of a build that will not be installed. */
  discard(build: Pick<Build, "members">): void {
    for (const { version, form, isPrivate } of build.members) {
      if (!isPrivate && (form === "body" || form === "continuation")) this.#machine.versions.free(version);
    }
  }

  /** Whether it counts its calls and iterations. Dynamic code starts at baseline even when a higher tier is pinned. */
  counts({ tier, owner }: Version): boolean {
    if (this.#pinned === undefined) return tier !== "optimized";
    return owner.isDynamic && tier === "baseline" && this.#pinned !== "baseline";
  }

  #accepts(build: Build, { version, form, isPrivate }: Member): boolean {
    if (isPrivate || version.isFreed) return false;
    if (form !== "body" || build.installed === null) return true;
    return version.owner.installed !== null && version.owner.installed === build.installed.get(version.owner);
  }

  /** Adds the callees that have proved hot, breadth first. One that is not at the top tier yet gets there too. */
  #withCallees(root: Member, profile: Profile): Member[] {
    const { scope } = root.version.owner;
    const members = [root];
    const seen = new Set(root.form === "body" ? [root.version.owner] : []);
    const canCallBySlot = this.#machine.linker.mayImportTable("hot");
    let room = MAX_CLOSURE_SIZE;

    for (const { version } of members) {
      for (const point of version.plan.points) {
        if (point.kind !== "call" || point.instruction.op !== "call") continue;

        const callee = scope.function(point.instruction.symbol);
        if (!callee?.installed || !callee.isLoaded || callee.earned !== "optimized" || seen.has(callee)) continue;
        seen.add(callee);

        const isPrivate = callee.installedTier === "optimized";
        if (isPrivate && canCallBySlot && isLongRunning(callee.installed.version)) continue;
        if (sizeOf(isPrivate ? callee.installed.version.plan.fn : callee.hir) > room) continue;

        const copy = isPrivate ? callee.installed.version : this.#version(callee, callee.hir, "optimized", profile);
        room -= sizeOf(copy.plan.fn);
        members.push({ version: copy, form: "body", isPrivate });
      }
    }
    return members;
  }

  #version(owner: GuestFunction, hir: HirFunction, tier: Tier, profile: Profile): Version {
    const { versions } = this.#machine;
    const { scope } = owner;
    const coldCallees = new Set<GuestFunction>();
    if (tier === "baseline") return versions.create(hir, { owner, tier, inlined: new Set(), coldCallees });

    const callee = (symbol: string): HirFunction | undefined => scope.function(symbol)?.hir;
    const isCold = (symbol: string): boolean => {
      const fn = scope.function(symbol);
      if (fn === undefined || profile(fn) || sizeOf(fn.hir) <= TRIVIAL_SIZE) return false;
      coldCallees.add(fn);
      return true;
    };
    const runsOnce = hir !== owner.hir;
    const { isTimeSliced } = this;
    const { function: fn, inlined } = optimize(hir, { tier, callee, isCold, runsOnce, isTimeSliced, data: scope.data });
    return versions.create(fn, { owner, tier, inlined, coldCallees });
  }

  #build(members: Member[], scope: Scope, tier: Tier, use: TableUse, isDirect: boolean): Build {
    const mayImportTable = this.#machine.linker.mayImportTable(use);
    // Exporting a function makes V8 compile a wrapper for its signature, which an element segment does not.
    const fillsSlots = mayImportTable && tier === "baseline" && members[0]?.form === "body";

    const assumes = new Set<string>();
    const functions = members.map(({ version, form, isPrivate }): UnitFunction => {
      const { plan, code, owner } = version;
      for (const symbol of version.inlined) assumes.add(symbol);
      if (isDirect) assumes.add(plan.fn.symbol);

      const counters = this.counts(version) ? owner.counters : null;
      const linkage = isPrivate ? "private" : fillsSlots ? { slot: owner.slot } : "export";
      const isWatched = owner.isDynamic && version.tier !== "baseline";
      return { plan, form, code, counters, linkage, isWatched, isDirect: isDirect && form === "body" };
    });

    try {
      const encoded = encodeUnit(functions, scope, { mayImportTable, hasCalleeTable: tier === "baseline" });
      return { tier, members, encoded, use, fillsSlots, assumes, installed: null };
    } catch (error) {
      this.discard({ members });
      throw error;
    }
  }
}

function body(version: Version): Member {
  return { version, form: "body", isPrivate: false };
}

/** A direct call would save it next to nothing, and a copy of it would start again in V8's first tier. */
function isLongRunning({ plan }: Version): boolean {
  return plan.points.some(
    (point) =>
      point.kind === "loop" ||
      (point.kind === "call" && point.instruction.op === "call" && point.instruction.symbol === plan.fn.symbol),
  );
}

function sizeOf(fn: HirFunction): number {
  return fn.blocks.reduce((size, block) => size + block.instructions.length + 1, 0);
}
