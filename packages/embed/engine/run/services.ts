/** The library `extern "engine"`, on which the runtime builds its roots, errors and fibers. */
import type { Frame } from "../../../diagnostics/index.ts";
import type { Site, ValueType } from "../../../hir/index.ts";
import { ACTION_SIGNATURE, Address, CONTROL_SERVICES, type ControlExport } from "../../../wasm-backend/index.ts";
import type { Callable } from "../link/table.ts";
import { type RawFunction, writeTransfer } from "../raw-values.ts";
import { makeHostFunction } from "./crossings.ts";
import type { Fiber } from "./fiber.ts";
import { asGuest } from "./guest-fibers.ts";
import type { Machine } from "./machine.ts";
import { frameOf, framesOfFiber, visitCalls } from "./traces.ts";

export class Services {
  readonly #machine: Machine;
  readonly #linked = new Map<string, Callable | undefined>();
  #control: Record<ControlExport, unknown> | undefined;
  #stacks: number[] = [];
  #found: Frame | undefined;
  /** The last function's name and the last file's. Encoding one costs more than finding its frame. */
  readonly #encoded = [0, 1].map(() => ({ text: "", bytes: new Uint8Array() }));
  foundSite: Site | undefined;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  link(name: string): Callable | undefined {
    if (!this.#linked.has(name)) this.#linked.set(name, this.#make(name));
    return this.#linked.get(name);
  }

  #make(name: string): Callable | undefined {
    const machine = this.#machine;
    const host = (params: ValueType[], results: ValueType[], run: (...args: number[]) => unknown): Callable =>
      makeHostFunction(machine, { params, results }, run as RawFunction, {});

    switch (name) {
      case "unwind":
      case "protect":
      case "runFiber":
        return { slot: this.#place(this.#controlExports()[name]), signature: CONTROL_SERVICES[name], isFixed: true };
      // (action, context) → its result. It is called once all the frames of this call from the host are saved.
      case "whileSaved":
        return host(["i32", "i32"], ["i64"], (slot, context) => {
          machine.spend(0);
          const act = (): void => machine.whileCollecting(() => machine.driver.callOnTop(slot, context, 0n));
          machine.interrupt({ kind: "save", act });
        });
      // (steps) → whether a limit has been passed. Outside a collection, that ends the call.
      case "spend":
        return host(["i32"], ["i32"], (steps) => Number(machine.charge(steps >>> 0) !== undefined));
      // An action that fails as too deep a call does.
      case "overflow":
        return host(ACTION_SIGNATURE.params, ACTION_SIGNATURE.results, () => {
          throw machine.tooDeep();
        });
      // (index, from 0 up) → the `FiberField` record of one of the host's fibers, or 0 after the last
      case "stackAt":
        return host(["i32"], ["i32"], (index) => {
          if (index === 0) this.#stacks = machine.stackRecords();
          return this.#stacks[index] ?? 0;
        });
      // (guest fiber or 0, level, whether catchers are levels) → its line, or else minus the number of levels
      case "findFrame":
        return host(["i32", "i32", "i32"], ["i32"], (guest, level, countsCatchers) => {
          machine.spend(0);
          const act = (fiber: Fiber): void => this.#findFrame(fiber, guest >>> 0, level >>> 0, countsCatchers !== 0);
          machine.interrupt({ kind: "save", act });
        });
      // (whether its file or its function, address, room) → the whole length of that name, for the frame last found
      case "frameText":
        return host(["i32", "i32", "i32"], ["i32"], (isFile, address, room) => this.#frameText(isFile, address, room));
      default:
        return undefined;
    }
  }

  #controlExports(): Record<ControlExport, unknown> {
    if (this.#control !== undefined) return this.#control;

    const { linker, memory, stackDepth } = this.#machine;
    const control = linker.control();
    memory.view.setUint32(Address.catcherCode, this.#place(control.resumeCatcher), true);
    memory.view.setUint32(Address.runnerCode, this.#place(control.resumeRunner), true);
    memory.view.setUint32(Address.depthLimit, Math.min(stackDepth, 2 ** 32 - 1), true);
    this.#control = control;
    return control;
  }

  #place(code: unknown): number {
    const { table } = this.#machine;
    const slot = table.allocate();
    table.set(slot, code);
    return slot;
  }

  #findFrame(fiber: Fiber, guest: number, level: number, countsCatchers: boolean): void {
    const { memory, versions } = this.#machine;
    const { view } = memory;
    let found: Site | undefined;
    let passed = 0;

    const visit = (site?: Site): boolean => {
      if (passed++ !== level) return false;

      found = site;
      return true;
    };
    const frames = framesOfFiber(view, fiber.frames, asGuest(view, guest));
    visitCalls(view, versions, frames, visit, countsCatchers ? visit : undefined);
    this.#machine.meter.add(passed);
    this.foundSite = found;
    this.#found = found && frameOf(found);
    writeTransfer(view, ["i32"], this.#found?.line ?? -passed);
  }

  #frameText(isFile: number, address: number, room: number): number {
    const text = (isFile ? this.#found?.file : this.#found?.function) ?? "";
    const last = this.#encoded[isFile ? 1 : 0];
    if (last.text !== text) Object.assign(last, { text, bytes: new TextEncoder().encode(text) });

    const { bytes } = last;
    const part = bytes.subarray(0, room >>> 0);
    if (part.length > 0) this.#machine.memory.range(address, part.length).set(part);
    return bytes.length;
  }
}
