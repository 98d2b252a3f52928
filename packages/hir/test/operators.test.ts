import { expect, test } from "vitest";
import loadWabt from "wabt";
import { allOperators, operatorInfo } from "../index.ts";

test("every operator has the types and the opcode that wabt gives it", async () => {
  const wabt = await loadWabt();

  for (const operator of allOperators()) {
    const { params, result, opcode, lanes } = operatorInfo(operator);
    const body = `${params.map((_, at) => `local.get ${at}`).join(" ")} ${operator}${" 0".repeat(lanes)}`;
    const module = wabt.parseWat(operator, `(module (func (param ${params.join(" ")}) (result ${result}) ${body}))`);
    const { buffer } = module.toBinary({});
    module.destroy();

    expect(WebAssembly.validate(Uint8Array.from(buffer)), operator).toBe(true);
    expect([...buffer.slice(-opcode.length - lanes - 1, -lanes - 1)], operator).toEqual(opcode);
  }
});
