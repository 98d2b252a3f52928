import { CALL_SIGNATURE, Layout } from "../../hir/index.ts";
import { UNWINDING, withBudget } from "../abi.ts";
import { Op } from "../binary/assembler.ts";
import { ModuleWriter } from "../binary/module-writer.ts";
import { REQUEST, Request } from "./core.ts";

/**
 * Exports `stub`, which stands in the slot of every dynamic function that is not compiled yet. It learns which one was
 * called from its first argument, has the host compile that, and calls it.
 */
export function encodeFirstCall(): Uint8Array<ArrayBuffer> {
  const writer = new ModuleWriter();
  writer.importMemory();
  writer.importTable();
  const request = writer.importFunction("request", REQUEST);
  const signature = withBudget(CALL_SIGNATURE);
  const [budget, callee, slot] = [0, 1, signature.params.length];

  writer.export("stub", writer.declare(signature));
  writer.define(["i32"], (code) => {
    code.i32(Request.compile);
    code.get(callee);
    code.load("i32", Layout.Function.code);
    code.tee(slot);
    code.get(budget);
    code.i32(0);
    code.i32(0);
    code.call(request);
    code.if();
    code.constant("i64", 0);
    code.i32(UNWINDING);
    code.byte(Op.return);
    code.end();

    for (const index of signature.params.keys()) code.get(index);
    code.get(slot);
    code.callIndirect(writer.type(signature), Op.returnCallIndirect);
  });
  return writer.finish();
}
