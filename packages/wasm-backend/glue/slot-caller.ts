import type { Signature } from "../../hir/index.ts";
import { signatureKey, withBudget } from "../abi.ts";
import { Op } from "../binary/assembler.ts";
import { ModuleWriter } from "../binary/module-writer.ts";

/** Calls through table slots, for a module that imports either the table or one stub for each signature. */
export class SlotCaller {
  readonly #writer: ModuleWriter;
  readonly #stubs = new Map<string, number>();

  constructor(writer: ModuleWriter, access: "table" | Signature[]) {
    this.#writer = writer;
    if (access === "table") {
      writer.importTable();
      return;
    }

    for (const signature of access) {
      const key = signatureKey(signature);
      this.#stubs.set(key, writer.importFunction(key, stubSignature(signature)));
    }
  }

  /** The stack holds the budget, the arguments and the slot. */
  call(signature: Signature, isTail = false): void {
    const opcode = isTail ? Op.returnCallIndirect : Op.callIndirect;
    const stub = this.#stubs.size === 0 ? undefined : this.#stubs.get(signatureKey(signature));
    if (stub === undefined) this.#writer.code.callIndirect(this.#writer.type(withBudget(signature)), opcode);
    else this.#writer.code.call(stub, isTail);
  }
}

/** Exports, under each signature's key, a stub that tail-calls the slot in its last parameter. */
export function encodeStubs(signatures: Signature[]): Uint8Array<ArrayBuffer> {
  const writer = new ModuleWriter();
  writer.importTable();

  for (const signature of signatures) {
    const stub = stubSignature(signature);
    writer.export(signatureKey(signature), writer.declare(stub));
    writer.define([], (code) => {
      for (const index of stub.params.keys()) code.get(index);
      code.callIndirect(writer.type(withBudget(signature)), Op.returnCallIndirect);
    });
  }
  return writer.finish();
}

function stubSignature({ params, results }: Signature): Signature {
  return withBudget({ params: [...params, "i32"], results });
}
