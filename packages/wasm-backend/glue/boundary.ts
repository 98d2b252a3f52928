/** The two crossings between JavaScript and guest code. The budget waits in a global while JavaScript runs. */
import type { Signature } from "../../hir/index.ts";
import { withBudget } from "../abi.ts";
import { Op } from "../binary/assembler.ts";
import { ModuleWriter } from "../binary/module-writer.ts";
import { GLUE_SERVICES } from "./core.ts";
import { importRenewal } from "./patience.ts";
import { SlotCaller } from "./slot-caller.ts";

/** Exports `enter(slot, ...arguments)`. */
export function encodeEntry(signature: Signature, importsTable: boolean): Uint8Array<ArrayBuffer> {
  const writer = new ModuleWriter();
  writer.importBudget();
  const renewPatience = importRenewal(writer);
  const unwound = writer.importFunction("unwound", GLUE_SERVICES.unwound);
  const caller = new SlotCaller(writer, importsTable ? "table" : [signature]);

  writer.export("enter", writer.declare({ params: ["i32", ...signature.params], results: signature.results }));
  writer.define([], (code) => {
    renewPatience(code);
    code.op(Op.globalGet, 0);
    for (const index of signature.params.keys()) code.get(index + 1);
    code.get(0);
    caller.call(signature);

    // The slot's local is free by now.
    code.tee(0);
    code.computeWith("i32.lt_s", 0);
    code.if();
    code.call(unwound);
    code.end();
    code.get(0);
    code.op(Op.globalSet, 0);
  });
  return writer.finish();
}

/** Imports `host`, and exports `thunk`, which calls it and can go into the table. */
export function encodeHostThunk(signature: Signature): Uint8Array<ArrayBuffer> {
  const writer = new ModuleWriter();
  writer.importBudget();
  const host = writer.importFunction("host", signature);

  writer.export("thunk", writer.declare(withBudget(signature)));
  writer.define([], (code) => {
    code.get(0);
    code.op(Op.globalSet, 0);
    for (const index of signature.params.keys()) code.get(index + 1);
    code.call(host);
    code.op(Op.globalGet, 0);
  });
  return writer.finish();
}
