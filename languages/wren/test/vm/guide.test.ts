/** What Wren's embedding guide shows, step by step. */
import { describe, expect, it } from "vitest";
import { WrenInterpretResult, WrenType, WrenVM } from "../../vm/index.ts";
import { host, send } from "./host.ts";

describe("a VM", () => {
  it("needs no configuration", () => {
    expect(new WrenVM().interpret('System.print("nobody hears this")')).toBe(WrenInterpretResult.Success);
  });

  it("keeps its own copy of the configuration, and shares nothing with another", () => {
    const output: string[] = [];
    const configuration = { writeFn: (_: WrenVM, text: string) => output.push(text) };
    const [first, second] = [new WrenVM(configuration), new WrenVM(configuration)];
    configuration.writeFn = () => 0;

    first.interpret('var greeting = "Hi!"');
    first.interpret("System.print(greeting)");
    expect(output).toEqual(["Hi!\n"]);
    expect([first.hasVariable("main", "greeting"), second.hasModule("main")]).toEqual([true, false]);
  });

  it("gives one of three results, and carries on after each", () => {
    const { vm, lines } = host();
    const sources = ['System.print("early")\nvar', "Fiber.new { null.size }.call()", "Fiber.new { null.size }.try()"];

    expect(sources.map((source) => vm.interpret(source))).toEqual(["compileError", "runtimeError", "success"]);
    expect(lines).toEqual([]);
  });

  it("collects as the heap's sizes say", () => {
    const finalizedWith = (initialHeapSize: number): number => {
      let count = 0;
      const { vm } = host({
        initialHeapSize,
        minHeapSize: initialHeapSize,
        heapGrowthPercent: 10,
        bindForeignClassFn: () => ({ allocate: (vm) => vm.setSlotNewForeign(0, 0, null), finalize: () => count++ }),
      });
      vm.interpret("foreign class Crumb {\n construct new() {}\n}\nfor (i in 1..300) List.filled(500, Crumb.new())");
      return count;
    };

    expect(finalizedWith(0)).toBe(0);
    expect(finalizedWith(64 * 1024)).toBeGreaterThan(100);
  });

  it("is dead once it is freed, and complains of handles that are left", () => {
    const { vm, warnings } = host();
    vm.ensureSlots(1);
    vm.getSlotHandle(0);
    vm.releaseHandle(vm.getSlotHandle(0));
    vm.free();
    vm.free();

    expect(warnings).toEqual(["the Wren VM was freed before all its handles were released: 1 left"]);
    expect(() => vm.interpret("1")).toThrow("the VM has been freed");
  });

  it.each([
    ["suspend", "transfer(_)"],
    ["yield", "call(_)"],
  ])("returns at Fiber.%s, and resumes by %s", (pause, resume) => {
    const { vm, lines } = host();
    const source = `var paused = Fiber.current\nSystem.print("before")\nSystem.print(Fiber.${pause}())`;

    expect([vm.interpret(source), ...lines]).toEqual(["success", "before"]);
    vm.collectGarbage();
    expect([send(vm, "paused", resume, 7), ...lines]).toEqual(["success", "before", "7"]);
  });

  it("gives a fiber that yielded the value that it is called with", () => {
    const { vm, lines } = host();
    vm.interpret("var echo = Fiber.new {\n while (true) System.print(Fiber.yield())\n}");
    vm.interpret('echo.call()\necho.call("value")\necho.call()');

    expect(lines).toEqual(["value", "null"]);
  });
});

describe("slots", () => {
  const { vm, lines } = host({ gcStress: true });
  vm.interpret("var show = Fn.new {|value| System.print(value) }\nvar span = 1..3\nclass Plain {}");

  function shown(slot: number): string | undefined {
    const value = vm.getSlotHandle(slot);
    const method = vm.makeCallHandle("call(_)");
    vm.ensureSlots(2);
    vm.getVariable("main", "show", 0);
    vm.setSlotHandle(1, value);
    vm.call(method);
    return lines.pop();
  }

  it("grow on request, and last until Wren runs", () => {
    vm.ensureSlots(4);
    vm.setSlotString(3, "kept");
    vm.ensureSlots(2);
    expect(vm.getSlotCount()).toBe(4);

    vm.ensureSlots(500);
    expect([vm.getSlotString(3), vm.getSlotType(499)]).toEqual(["kept", "null"]);
    vm.interpret("");
    expect(vm.getSlotCount()).toBe(0);
  });

  it("hold booleans, numbers, null and any bytes", () => {
    const bytes = Uint8Array.of(0, 255, 65, 0);
    vm.ensureSlots(6);
    vm.setSlotBool(0, true);
    vm.setSlotDouble(1, -0);
    vm.setSlotDouble(2, Number.NaN);
    vm.setSlotString(3, "é\0✓");
    vm.setSlotBytes(4, bytes);
    vm.setSlotNull(5);
    vm.collectGarbage();

    expect([vm.getSlotBool(0), vm.getSlotDouble(1), vm.getSlotDouble(2)]).toEqual([true, -0, Number.NaN]);
    expect([vm.getSlotString(3), vm.getSlotBytes(4)]).toEqual(["é\0✓", bytes]);
    expect([0, 1, 3, 5].map((slot) => vm.getSlotType(slot))).toEqual(["bool", "num", "string", "null"]);
  });

  it("take variables, of types that they know and that they do not", () => {
    vm.ensureSlots(1);
    for (const name of ["span", "Plain", "show", "List"]) {
      vm.getVariable("main", name, 0);
      expect(vm.getSlotType(0)).toBe(WrenType.Unknown);
    }
    expect(shown(0)).toBe("List");
  });

  it("build and read a list", () => {
    vm.ensureSlots(3);
    vm.setSlotNewList(2);
    for (const [text, index] of Object.entries({ b: -1, d: -1, a: 0, c: -2, e: 4 })) {
      vm.setSlotString(1, text);
      vm.insertInList(2, index, 1);
    }
    vm.getListElement(2, 1, 0);
    vm.setListElement(2, -1, 0);

    expect([vm.getSlotType(2), vm.getListCount(2), shown(2)]).toEqual(["list", 5, "[a, b, c, d, b]"]);
  });

  it("build and read a map", () => {
    vm.ensureSlots(3);
    vm.setSlotNewMap(0);
    vm.setSlotString(2, "by range");
    vm.getVariable("main", "span", 1);
    vm.setMapValue(0, 1, 2);
    vm.setSlotDouble(1, 4);
    vm.setMapValue(0, 1, 1);
    vm.getMapValue(0, 1, 2);
    expect([vm.getMapCount(0), vm.getMapContainsKey(0, 1), vm.getSlotDouble(2)]).toEqual([2, true, 4]);

    vm.removeMapValue(0, 1, 2);
    expect([vm.getSlotDouble(2), vm.getMapContainsKey(0, 1)]).toEqual([4, false]);
    vm.removeMapValue(0, 1, 2);
    expect([vm.getSlotType(2), shown(0)]).toEqual(["null", "{1..3: by range}"]);
  });

  it("give handles that outlast calls and collections", () => {
    vm.interpret('var brief = ["only" + " here"]');
    vm.ensureSlots(1);
    vm.getVariable("main", "brief", 0);
    const handle = vm.getSlotHandle(0);
    vm.interpret("brief = null\nSystem.gc()");

    for (let use = 0; use < 2; use++) {
      vm.ensureSlots(1);
      vm.setSlotHandle(0, handle);
      expect(shown(0)).toBe("[only here]");
    }
  });
});
