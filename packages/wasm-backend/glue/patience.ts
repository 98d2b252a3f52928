/**
 * Bounds the runtime's own code, whose loops and chains of tail calls do not poll. They end by themselves unless the
 * heap is damaged, and then a circle of links would hold the thread. So each back edge and tail call there takes one
 * from a global, which is out of a guest's reach and is filled whenever the host has control, and traps when it is empty.
 * A trap needs no call, so the code around it keeps its registers.
 */
import { type Assembler, Op } from "../binary/assembler.ts";
import type { ModuleWriter } from "../binary/module-writer.ts";

/** Imports the global, and gives its index. */
export function importPatience(writer: ModuleWriter): number {
  return writer.importGlobal("patience");
}

export function spendPatience(code: Assembler, patience: number): void {
  code.op(Op.globalGet, patience);
  code.compute("i32.eqz");
  code.if();
  code.byte(Op.unreachable);
  code.end();
  code.op(Op.globalGet, patience);
  code.computeWith("i32.sub", 1);
  code.op(Op.globalSet, patience);
}

/** Imports what it takes to fill the global, and gives the function that writes the code for that. */
export function importRenewal(writer: ModuleWriter): (code: Assembler) => void {
  const patience = importPatience(writer);
  const full = writer.importGlobal("fullPatience");

  return (code) => {
    code.op(Op.globalGet, full);
    code.op(Op.globalSet, patience);
  };
}
