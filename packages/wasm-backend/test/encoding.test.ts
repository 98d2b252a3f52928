import fc from "fast-check";
import { describe, expect, it } from "vitest";
import loadWabt from "wabt";
import { allOperators, type HirFunction, type HirModule, operatorInfo, parseModule } from "../../hir/index.ts";
import {
  ByteWriter,
  encodeCore,
  encodeEntry,
  encodeHostThunk,
  encodeStubs,
  encodeUnit,
  type Form,
  planFrames,
  type Symbols,
} from "../index.ts";
import { generateLinkable } from "./generated.ts";

const wabt = await loadWabt();
const FORMS: Form[] = ["body", "calls", "loops", "continuation"];

/** Returns the text form, after both wabt and V8 have accepted the module. */
function validate(bytes: Uint8Array<ArrayBuffer>): string {
  const module = wabt.readWasm(bytes, { tail_call: true });
  try {
    module.validate();
    expect(WebAssembly.validate(bytes)).toBe(true);
    return module.toText({});
  } finally {
    module.destroy();
  }
}

function encode({ functions, imports }: HirModule, forms: Form[], importsTable = true): Uint8Array<ArrayBuffer> {
  const callables = [...functions, ...imports];
  const symbols: Symbols = {
    address: () => 1 << 20,
    callable: (symbol) => {
      const slot = callables.findIndex((each) => each.symbol === symbol);
      return { slot, signature: callables[slot].signature };
    },
  };
  const targets = (fn: HirFunction) => {
    const shared = { plan: planFrames(fn), code: 64, counters: 128, isDirect: false, linkage: "export" } as const;
    return forms.map((form) => ({ ...shared, form }));
  };
  return encodeUnit(functions.flatMap(targets), symbols, { mayImportTable: importsTable }).bytes;
}

describe("the encoder", { timeout: 60_000 }, () => {
  it("writes valid bodies and resumers, with the table or with stubs", () => {
    const property = fc.property(fc.integer(), fc.boolean(), (seed, importsTable) => {
      const text = validate(encode(generateLinkable(seed), FORMS, importsTable));
      expect(text).not.toContain(importsTable ? '"(i32' : '"table"');
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it("writes valid glue", () => {
    const signature = { params: ["i32" as const, "f64" as const], results: ["i64" as const, "f32" as const] };
    expect(validate(encodeCore())).toContain('(export "resume"');
    expect(validate(encodeStubs([signature]))).toContain("return_call_indirect");
    expect(validate(encodeEntry(signature, true))).toContain("call_indirect");
    expect(validate(encodeEntry(signature, false))).not.toContain("call_indirect");
    expect(validate(encodeHostThunk(signature))).toContain('(export "thunk"');
  });

  it("imports a fixed callee, and then needs neither the table nor a stub", () => {
    const { functions, imports } = parseModule(
      "import @g() -> ()\nfunction @f() -> () {\nentry:\ncall @g()\nreturn\n}",
    );
    const symbols: Symbols = { address: () => 0, callable: () => ({ ...imports[0], slot: 7, isFixed: true }) };
    const plan = planFrames(functions[0]);
    const target = { plan, form: "body", code: 64, counters: null, isDirect: false, linkage: "export" } as const;

    const encoded = encodeUnit([target], symbols, { mayImportTable: true });
    expect(encoded).toMatchObject({ importsTable: false, stubs: [], fixed: [{ symbol: "g", slot: 7 }] });
    expect(validate(encoded.bytes)).toContain('"fixed 0"');
  });

  it("imports no function when it has a table of callees", () => {
    const { functions, imports } = parseModule(
      "import @g() -> ()\nfunction @f() -> () {\nentry:\ncall @g()\nreturn\n}",
    );
    const symbols: Symbols = { address: () => 0, callable: () => ({ ...imports[0], slot: 7, isFixed: true }) };
    const plan = planFrames(functions[0]);
    const target = { plan, form: "body", code: 64, counters: null, isDirect: false, linkage: "export" } as const;

    const { bytes, callees } = encodeUnit([target], symbols, { mayImportTable: true, hasCalleeTable: true });
    expect(WebAssembly.Module.imports(new WebAssembly.Module(bytes)).map(({ name }) => name)).toEqual([
      "memory",
      "callees",
    ]);
    expect(callees).toContain("fixed 0");
  });

  it("writes any 64-bit constant as a signed LEB128", () => {
    const property = fc.property(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 64n - 1n }), fc.nat(63), (wide, shift) => {
      const value = wide >> BigInt(shift);
      const writer = new ByteWriter();
      writer.signed64(value);

      const bytes = [...writer.written()];
      const bits = bytes.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
      expect(BigInt.asIntN(7 * bytes.length, bits)).toBe(BigInt.asIntN(64, value));
      expect(bytes.findIndex((byte) => byte < 0x80)).toBe(bytes.length - 1);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("writes every operator", () => {
    const functions = allOperators().map((operator, index) => {
      const { params, result, lanes } = operatorInfo(operator);
      return `function @f${index}(${params}) -> (${result}) {
        entry(${params.map((type, at) => `p${at}: ${type}`)}):
          r = ${operator} ${params.map((_, at) => `p${at}`)} ${lanes ? `lanes ${Array(lanes).fill(1)}` : ""}
          return r
        }`;
    });
    const text = validate(encode(parseModule(functions.join("\n")), ["body"]));
    expect(allOperators().filter((operator) => !text.includes(operator))).toEqual([]);
  });

  it("keeps values with one use off the locals, and shares the rest", () => {
    const steps = Array.from({ length: 500 }, (_, n) => `t${n} = i32.mul v${n}, v${n}\nv${n + 1} = i32.add t${n}, 1`);
    const source = `function @f(i32) -> (i32) {\nentry(v0: i32):\n${steps.join("\n")}\nreturn v500\n}`;
    const text = validate(encode(parseModule(source), ["body"]));
    expect(text).toMatch(/\(local i32\)/);
    expect(text.match(/local\.set/g)).toHaveLength(499);
  });
});
