import { describe, expect, it } from "vitest";
import { ZyntaxRuntime } from "../../../../packages/embed/index.ts";
import type { WrenConfiguration, WrenVM } from "../../vm/index.ts";
import { host, send } from "./host.ts";

const TALLY = `
foreign class Tally {
  construct new(a, b, c, d, e, f) { System.print([a, f, total]) }
  construct blank() {}
  foreign static copy(other)
  foreign +(amount)
  foreign total
}`;

function tallies(configuration: WrenConfiguration = {}) {
  const finalized: number[] = [];
  const allocate = (vm: WrenVM): void => {
    const tally = vm.setSlotNewForeign(0, 0, { total: 0 });
    for (let slot = 1; slot < vm.getSlotCount(); slot++) tally.total += vm.getSlotDouble(slot);
  };
  const finalize = ({ total }: { total: number }) => finalized.push(total);

  const made = host(
    { bindForeignClassFn: () => ({ allocate, finalize }), ...configuration },
    {
      "Tally.copy(_)": (vm) => vm.setSlotNewForeign(0, 0, { ...vm.getSlotForeign<object>(1) }),
      "Tally.+(_)": (vm) => {
        vm.getSlotForeign<{ total: number }>(0).total += vm.getSlotDouble(1);
      },
      "Tally.total": (vm) => vm.setSlotDouble(0, vm.getSlotForeign<{ total: number }>(0).total),
    },
  );
  made.vm.interpret(TALLY);
  return { ...made, finalized };
}

describe("a foreign class", () => {
  const modes: WrenConfiguration[] = [{}, { tier: "standard" }, { tier: "optimized" }, { gcStress: true }];

  it.each(modes)("is allocated, initialised and used with %o", (mode) => {
    const { vm, lines, errors } = tallies(mode);
    vm.interpret(`
      var tally = Tally.new(1, 2, 3, 4, 5, 6)
      for (i in 1..${mode.gcStress || mode.tier ? 100 : 10_000}) tally = Tally.copy(tally + (i <= 100 ? 1 : 0))
      System.print([tally.total, tally is Tally, tally])`);

    expect([errors, lines]).toEqual([[], ["[1, 6, 21]", "[121, true, instance of Tally]"]]);
  });

  it("is finalised once: when it is collected, or else when the VM is freed", () => {
    const { vm, finalized } = tallies();
    vm.interpret("var all = (1..3).map {|n| Tally.blank() + n }.toList");
    vm.ensureSlots(1);
    vm.getVariable("main", "all", 0);
    vm.getListElement(0, 1, 0);
    const handle = vm.getSlotHandle(0);

    vm.interpret("all = all[2..2]");
    vm.collectGarbage();
    expect(finalized).toEqual([1]);

    vm.releaseHandle(handle);
    vm.collectGarbage();
    expect(finalized).toEqual([1, 2]);

    vm.free();
    expect(finalized).toEqual([1, 2, 3]);
  });

  it("is reclaimed during one long call", () => {
    const writeFn = () => expect(finalized.length).toBeGreaterThan(5000);
    const { vm, finalized } = tallies({ initialHeapSize: 64 * 1024, minHeapSize: 64 * 1024, writeFn });

    expect(vm.interpret("for (i in 1..10000) Tally.blank()\nSystem.print()")).toBe("success");
  });

  it("goes on after a finaliser that throws", () => {
    const allocate = (vm: WrenVM) => vm.setSlotNewForeign(0, 0, null);
    const { vm, warnings } = tallies({ bindForeignClassFn: () => ({ allocate, finalize: () => expect.fail("jam") }) });
    vm.interpret("Tally.blank()\nTally.blank()");
    vm.free();

    expect(warnings).toEqual(Array(2).fill("the finaliser of Tally threw: jam"));
  });

  it.each([
    [undefined, "Foreign class 'Tally' has no allocator."],
    [{ allocate: () => undefined }, "The allocator of foreign class 'Tally' must leave an instance of it in slot 0."],
    [{ allocate: (vm: WrenVM) => vm.abortFiber(1) }, "no room"],
  ])("needs an allocator that makes an instance", (methods, message) => {
    const { vm } = tallies({ bindForeignClassFn: () => methods });
    vm.interpret('Tally.new("no room", 0, 0, 0, 0, 0)');

    expect(vm.lastError?.message).toBe(message);
  });

  it("cannot be constructed in a runtime that binds nothing", () => {
    const load = () => new ZyntaxRuntime().loadModule("wren", "foreign class A {\n construct new() {}\n}\nA.new()");

    expect(load).toThrow("Foreign class 'A' has no allocator.");
  });
});

describe("a foreign method", () => {
  it("is bound by module, class and signature, when its class is defined", () => {
    const asked: unknown[] = [];
    const { vm } = host({
      bindForeignMethodFn: (_, ...declaration) => (asked.push(declaration) < 3 ? () => undefined : null),
    });
    vm.interpret("grid", "class Grid {\n foreign [x, y]=(v)\n foreign static size\n foreign static fill(v)\n}");

    expect(asked).toEqual([
      ["grid", "Grid", false, "[_,_]=(_)"],
      ["grid", "Grid", true, "size"],
      ["grid", "Grid", true, "fill(_)"],
    ]);
    expect(vm.lastError?.message).toBe(
      "Could not find foreign method 'fill(_)' for class Grid metaclass in module 'grid'.",
    );
  });

  it("aborts its fiber with any value but null", () => {
    const { vm, lines } = host({}, { "Host.fail(_)": (vm) => vm.abortFiber(1) });
    vm.interpret(`
      class Host {
        foreign static fail(error)
      }
      for (error in ["text", [1], null]) System.print(Fiber.new { Host.fail(error) }.try())`);

    expect(lines).toEqual(["text", "[1]", "Host"]);
  });

  it("fails with an exception, which a script can catch and the host gets back", () => {
    const problem = new TypeError("out of paper");
    const { vm, lines } = host(
      {},
      {
        "Host.print": () => {
          throw problem;
        },
        "Host.wait": async () => undefined,
      },
    );
    vm.interpret("class Host {\n foreign static print\n foreign static wait\n}");
    vm.interpret("System.print(Fiber.new { Host.print }.try())\nHost.print");

    expect(lines).toEqual(["out of paper"]);
    expect(vm.lastError?.cause).toBe(problem);
    expect([vm.interpret("Host.wait"), vm.lastError?.message]).toEqual([
      "runtimeError",
      expect.stringContaining("Host.wait returned a promise"),
    ]);
  });

  it("may call back into Wren, and keeps its slots across an interpret", () => {
    const { vm, lines } = host(
      { gcStress: true },
      {
        "Host.down(_)": (vm) => {
          vm.interpret("Host.toString * 2");
          send(vm, "Host", "sum(_)", vm.getSlotDouble(1) - 1);
        },
      },
    );
    vm.interpret(`
      class Host {
        foreign static down(n)
        static sum(n) { n == 0 ? 0 : [n][0] + down(n) }
      }
      System.print(Host.sum(40))`);

    expect(lines).toEqual(["820"]);
  });
});
