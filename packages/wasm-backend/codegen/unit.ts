/** A unit is a batch of functions that becomes one WebAssembly module. */
import type { Signature } from "../../hir/index.ts";
import { onFirstUse } from "../../platform/index.ts";
import { RESUMER_SIGNATURE, SERVICES, signatureKey, withBudget } from "../abi.ts";
import { ModuleWriter } from "../binary/module-writer.ts";
import { importPatience } from "../glue/patience.ts";
import { SlotCaller } from "../glue/slot-caller.ts";
import { FrameEncoder } from "./frame-encoder.ts";
import { FunctionEncoder } from "./function-encoder.ts";
import { Routines } from "./routines.ts";
import * as sectionEncoder from "./section-encoder.ts";
import { needsSections } from "./sections.ts";
import type { Symbols, UnitContext, UnitFunction } from "./unit-context.ts";

const loadSectionEncoder = onFirstUse(() => sectionEncoder);

const NOT_IMPORTED = -1;

/** A module, and how it reaches the table: by importing it, or through the stubs of these signatures. */
export interface Encoded {
  bytes: Uint8Array<ArrayBuffer>;
  /** Empty unless it was given placeholders. */
  relocations: number[];
  importsTable: boolean;
  stubs: Signature[];
  /** The fixed callables that it imports, each under the `fixedImportName` of its index here. */
  fixed: { symbol: string; slot: number }[];
  /** The imports that it takes from a table of its own, if it has one. */
  callees: string[];
}

export interface UnitOptions {
  mayImportTable: boolean;
  /** An image counts its own copies and fills, since a limit must not stop it in the middle of just any of them. */
  isImage?: boolean;
  /** Trades a little of the speed of its calls to other modules for much of the time that V8 takes to accept it. */
  hasCalleeTable?: boolean;
}

export function encodeUnit(
  functions: UnitFunction[],
  symbols: Symbols,
  { mayImportTable, isImage = false, hasCalleeTable = false }: UnitOptions,
): Encoded {
  const writer = new ModuleWriter(hasCalleeTable);
  writer.importMemory();
  const hasSlots = functions.some(({ plan }) => plan.slotArea !== null);
  const chargesBulk = !isImage && functions.some(hasBulkOperation);
  const services = {
    poll: writer.importFunction("poll", SERVICES.poll),
    fail: writer.importFunction("fail", SERVICES.fail),
    promote: writer.importFunction("promote", SERVICES.promote),
    longCopy: chargesBulk ? writer.importFunction("longCopy", SERVICES.longCopy) : NOT_IMPORTED,
    longFill: chargesBulk ? writer.importFunction("longFill", SERVICES.longFill) : NOT_IMPORTED,
    nextSegment: hasSlots ? writer.importFunction("nextSegment", SERVICES.nextSegment) : NOT_IMPORTED,
  };

  const patience = functions.some(({ isWatched }) => isWatched) ? importPatience(writer) : NOT_IMPORTED;

  const { called, imported } = findCallees(functions, symbols);
  const direct = new Map<string, number>();
  const fixed = imported.map((symbol, index) => {
    const { slot, signature } = symbols.callable(symbol);
    direct.set(symbol, writer.importFunction(fixedImportName(index), withBudget(signature)));
    return { symbol, slot };
  });

  const hasElements = functions.some(({ linkage }) => typeof linkage === "object");
  const importsTable = hasElements || (mayImportTable && called.length > 0);
  const caller = new SlotCaller(writer, importsTable ? "table" : called);

  for (const [position, { plan, form, isDirect, linkage }] of functions.entries()) {
    const index = writer.declare(withBudget(form === "body" ? plan.fn.signature : RESUMER_SIGNATURE));
    if (isDirect) direct.set(plan.fn.symbol, index);
    if (linkage === "export") writer.export(String(position), index);
    else if (linkage !== "private") writer.element(linkage.slot, index);
  }

  const routines = new Routines(writer, chargesBulk ? services : null);
  const context: UnitContext = { writer, symbols, routines, services, direct, caller, patience };
  for (const target of functions) {
    const { plan, form } = target;
    const Encoder = needsSections(plan) ? loadSectionEncoder().SectionEncoder : FunctionEncoder;
    new Encoder(context, plan, form, (locals, values) => new FrameEncoder(context, target, locals, values)).encode();
  }
  routines.define();

  return {
    bytes: writer.finish(),
    relocations: writer.relocations,
    importsTable,
    stubs: importsTable ? [] : called,
    fixed,
    callees: writer.callees,
  };
}

export function fixedImportName(index: number): string {
  return `fixed ${index}`;
}

function hasBulkOperation({ plan }: UnitFunction): boolean {
  return plan.flow.order.some(({ instructions }) => instructions.some(({ op }) => op === "copy" || op === "fill"));
}

/** The signatures that are `called` through slots, and the symbols that are `imported`. */
function findCallees(functions: UnitFunction[], symbols: Symbols): { called: Signature[]; imported: string[] } {
  const seen = new Set(functions.filter(({ isDirect }) => isDirect).map(({ plan }) => plan.fn.symbol));
  const signatures = new Set<Signature>();
  const imported = new Set<string>();
  for (const { plan } of functions) {
    for (const point of plan.points) {
      if (point.kind !== "call") continue;

      const { instruction } = point;
      if (instruction.op === "call_indirect") {
        signatures.add(instruction.signature);
      } else if (!seen.has(instruction.symbol)) {
        seen.add(instruction.symbol);
        const { signature, isFixed } = symbols.callable(instruction.symbol);
        if (isFixed) imported.add(instruction.symbol);
        else signatures.add(signature);
      }
    }
  }

  const byKey = new Map(Array.from(signatures, (signature) => [signatureKey(signature), signature]));
  return { called: [...byKey.values()], imported: [...imported] };
}
