import { nearMisses, suggest, ZyntaxError } from "../../../packages/diagnostics/index.ts";
import { reject } from "../../../packages/embed/dynamic/toolkit.ts";
import type { HeapOptions, Limits, Tier } from "../../../packages/embed/index.ts";
import type { WrenErrorType } from "./constants.ts";
import type { WrenVM } from "./wren-vm.ts";

type Maybe<T> = T | null | undefined;

/** It finds the receiver in slot 0 and the arguments after it, and leaves its result in slot 0. */
export type WrenForeignMethodFn<UserData = unknown> = (vm: WrenVM<UserData>) => void;

export interface WrenForeignClassMethods<UserData = unknown> {
  /** Gets the class in slot 0 and the constructor's arguments after it, and calls `setSlotNewForeign(0, 0, data)`. */
  allocate(vm: WrenVM<UserData>): void;
  /** Gets the data of an instance that has been collected, or that is left when the VM is freed. */
  finalize?(data: unknown): void;
}

export interface WrenLoadModuleResult<UserData = unknown> {
  source: Maybe<string>;
  /** Called once the source has been compiled, whatever came of that. */
  onComplete?(vm: WrenVM<UserData>, name: string, result: WrenLoadModuleResult<UserData>): void;
  userData?: unknown;
}

export interface WrenConfiguration<UserData = unknown> {
  /** Takes what `System.print` and its kin write. Without it that is discarded. */
  writeFn?(vm: WrenVM<UserData>, text: string): void;
  /** A runtime error has the module `null` and the line -1. In a line of its trace, `message` names the function. */
  errorFn?(vm: WrenVM<UserData>, type: WrenErrorType, module: string | null, line: number, message: string): void;
  /** Gives the name of the module that an import means. Without it, that is the import's own string. */
  resolveModuleFn?(vm: WrenVM<UserData>, importer: string, name: string): Maybe<string>;
  loadModuleFn?(vm: WrenVM<UserData>, name: string): Maybe<string | WrenLoadModuleResult<UserData>>;
  bindForeignMethodFn?(
    vm: WrenVM<UserData>,
    module: string,
    className: string,
    isStatic: boolean,
    signature: string,
  ): Maybe<WrenForeignMethodFn<UserData>>;
  bindForeignClassFn?(
    vm: WrenVM<UserData>,
    module: string,
    className: string,
  ): Maybe<WrenForeignClassMethods<UserData>>;

  /** The bytes that are allocated before the first collection. Default, and for 0: 10 MiB. */
  initialHeapSize?: number;
  /** No collection happens while the heap is smaller. Default, and for 0: 1 MiB. */
  minHeapSize?: number;
  /** By how much of what survived a collection the heap grows before the next. Default, and for 0: 50. */
  heapGrowthPercent?: number;
  /** Collect at every allocation. */
  gcStress?: boolean;
  userData?: UserData;

  /** Fuel and time count for each outermost `interpret` or `call`. */
  limits?: Limits;
  /** Compile everything at this tier and keep it there. */
  tier?: Tier;
  /** Default: `console.warn`. */
  onWarning?(message: string): void;
}

const MIB = 1024 * 1024;

/** The runtime checks the options that are its own. */
const FIELD_TYPES: Record<keyof WrenConfiguration, "function" | "number" | "boolean" | undefined> = {
  writeFn: "function",
  errorFn: "function",
  resolveModuleFn: "function",
  loadModuleFn: "function",
  bindForeignMethodFn: "function",
  bindForeignClassFn: "function",
  initialHeapSize: "number",
  minHeapSize: "number",
  heapGrowthPercent: "number",
  gcStress: "boolean",
  userData: undefined,
  limits: undefined,
  tier: undefined,
  onWarning: "function",
};

export function checkConfiguration(configuration: object): void {
  if (typeof configuration !== "object") reject("the configuration", "an object", configuration);

  for (const [key, value] of Object.entries(configuration)) {
    if (!Object.hasOwn(FIELD_TYPES, key)) throw unknownField(key);

    const type = FIELD_TYPES[key as keyof WrenConfiguration];
    if (type === undefined || value === undefined || value === null) continue;
    if (typeof value !== type) reject(`the option ${key}`, `a ${type}`, value);
    if (type === "number" && !(value >= 0)) reject(`the option ${key}`, "a number that is not negative", value);
  }
}

function unknownField(key: string): ZyntaxError {
  if (key === "reallocateFn") {
    return new ZyntaxError("reallocateFn is not supported: the VM has its own memory, which limits.memoryBytes bounds");
  }
  return new ZyntaxError(`no option named '${key}'${suggest(nearMisses(key, Object.keys(FIELD_TYPES)))}`);
}

/** The defaults are those of Wren's own VM. */
export function heapOptionsOf(configuration: WrenConfiguration): HeapOptions {
  return {
    initialBytes: configuration.initialHeapSize || 10 * MIB,
    minBytes: configuration.minHeapSize || MIB,
    growthPercent: configuration.heapGrowthPercent || 50,
    stress: configuration.gcStress ?? false,
  };
}
