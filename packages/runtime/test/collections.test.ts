import fc from "fast-check";
import { describe, expect, test } from "vitest";
import calc from "../../../languages/calc/index.ts";
import zig from "../../../languages/zig/index.ts";
import { Context } from "../../embed/context.ts";
import { Managed } from "../../embed/dynamic/managed.ts";
import { NIL } from "../../hir/index.ts";
import { buildImage, Image, lowerNativeCode } from "../index.ts";

const root = `${import.meta.dirname}/collections/root.zig`;
const image = new Image(buildImage("collections", lowerNativeCode(root, zig, { keepsChecks: true })));

const WEAK_KEYS = 1n;
const WEAK_VALUES = 2n;

function start(options = {}) {
  const realm = new Managed(new Context(options)).realm(calc, {
    rules: {},
    hasIntegers: true,
    collections: "tables",
    image: () => image,
    createSupport: () => ({ services: {}, start() {} }),
  });

  const { heap, call, convert } = realm;
  const guest = (value) => convert.toGuest(value, "a value");
  const host = (value) => convert.toHost([value], "a value")[0];
  const kept = (kind) => heap.scope(() => heap.keep(heap.collection(kind)));
  const size = (table) => heap.scope(() => heap.read.items(call("tableEntries", table)).length / 2);
  return { heap, call, guest, host, kept, size };
}

const keys = fc.oneof(
  { arbitrary: fc.integer({ min: -2, max: 40 }), weight: 4 },
  { arbitrary: fc.nat(60).map((number) => `key${number}`), weight: 3 },
  fc.nat(5).map((number) => `${"long".repeat(12)}${number}`),
  fc.nat(5).map((number) => 2n ** 60n + BigInt(number)),
  fc.nat(5).map((number) => number + 0.5),
  fc.boolean(),
);
const steps = fc.array(fc.tuple(keys, fc.option(fc.string({ maxLength: 50 }), { freq: 3 })), { size: "large" });

describe.each(["Map", "Table"])("a %s under collector stress", (kind) => {
  test("agrees with a JavaScript Map", () => {
    const { heap, call, guest, host, kept } = start({ heap: { stress: true } });

    const agrees = (changes) => {
      const model = new Map();
      const { value: collection, release } = kept(kind);

      for (const [key, value] of changes) {
        heap.scope(() => {
          expect(host(call("get", collection, guest(key)))).toBe(model.get(key) ?? null);
          call("set", collection, guest(key), guest(value));
        });
        if (value === null) model.delete(key);
        else model.set(key, value);
        if (kind === "Map") continue;

        const border = Number(call("border", collection));
        expect([border === 0 || model.has(border), model.has(border + 1)]).toEqual([true, false]);
      }

      heap.scope(() => {
        const flat =
          kind === "Map" ? heap.read.entries(collection).flat() : heap.read.items(call("tableEntries", collection));
        const found = flat.flatMap((key, at) => (at % 2 === 0 ? [[host(key), host(flat[at + 1])]] : []));
        expect(kind === "Map" ? found : new Map(found)).toEqual(kind === "Map" ? [...model] : model);
      });
      release();
    };
    fc.assert(fc.property(steps, agrees), { seed: 1, numRuns: 25 });
  });
});

describe("a table", () => {
  test("moves integers that were added backwards into its array", () => {
    const { call, kept } = start();
    const { value: table } = kept("Table");
    for (let index = 1000n; index > 0n; index--) call("set", table, index, index);
    expect([call("border", table), call("arrayCapacity", table) >= 1000n]).toEqual([1000n, true]);
  });

  test("stays small as a queue", () => {
    const { heap, call, kept, size } = start();
    const { value: table } = kept("Table");
    call("runQueue", table, 1_000_000n);
    heap.collect();
    expect([size(table), heap.bytesInUse < 50_000]).toEqual([10, true]);
  });
});

describe("the collector", () => {
  test("frees what nothing keeps", () => {
    const { heap, guest } = start();
    heap.collect();
    const before = heap.bytesInUse;

    const big = heap.scope(() =>
      heap.keep(guest(Array.from({ length: 50_000 }, (_, index) => ({ name: `n${index}` })))),
    );
    heap.collect();
    expect(heap.bytesInUse).toBeGreaterThan(before + 2_000_000);

    big.release();
    heap.collect();
    expect(heap.bytesInUse).toBeLessThan(before + 300_000);
  });

  test("marks a chain far longer than any stack", () => {
    const { heap, guest, host } = start();
    let chain = {};
    for (let depth = 0; depth < 50_000; depth++) chain = { next: chain };

    const { value } = heap.scope(() => heap.keep(guest(chain)));
    heap.collect();

    let depth = 0;
    for (let link = heap.scope(() => host(value)); link.next; link = link.next) depth++;
    expect(depth).toBe(50_000);
  });

  test("clears weak values, but not strings", () => {
    const { heap, call, guest, kept, size } = start();
    const [{ value: table }, held] = [kept("Table"), kept("Table")];
    heap.scope(() => {
      call("weaken", table, WEAK_VALUES);
      for (const key of [1, "name", 0.5]) call("set", table, guest(key), guest({}));
      call("set", table, 2n, held.value);
      call("set", table, 3n, guest("text"));
    });

    heap.collect();
    expect([size(table), call("get", table, 2n)]).toEqual([2, held.value]);
  });

  test("keeps the value of a weak key only while the key lives", () => {
    const { heap, call, guest, kept, size } = start();
    const [{ value: table }, first] = [kept("Table"), kept("Table")];
    heap.scope(() => {
      call("weaken", table, WEAK_KEYS);
      const links = [first.value, guest({}), guest({}), guest({})];
      for (const index of [2, 1, 0]) call("set", table, links[index], links[index + 1]);

      const circular = guest({});
      call("set", table, circular, circular);
    });

    heap.collect();
    expect(size(table)).toBe(3);
    first.release();
    heap.collect();
    expect(size(table)).toBe(0);
  });

  test("finalises once, newest first, with the object whole", () => {
    const { heap, call, guest, host, kept } = start();
    const { value: log } = kept("List");
    heap.scope(() => {
      for (const name of ["a", "b"]) call("logDeath", guest({ inner: { name } }), log);
    });

    for (let round = 0; round < 2; round++) {
      heap.collect();
      expect(call("runFinalizers")).toBe(NIL);
    }
    expect(heap.scope(() => host(log))).toEqual([{ inner: { name: "b" } }, { inner: { name: "a" } }]);
  });

  test("works again after running out of memory", () => {
    const { heap, guest, host } = start({ limits: { memoryBytes: 8 << 20 } });
    const fill = () =>
      heap.scope(() => guest(Array.from({ length: 1000 }, (_, index) => String(index).repeat(10_000))));
    expect(fill).toThrow(expect.objectContaining({ limit: "memory" }));
    expect(heap.scope(() => host(guest(["x".repeat(1 << 20)]))[0].length)).toBe(1 << 20);
  });
});
