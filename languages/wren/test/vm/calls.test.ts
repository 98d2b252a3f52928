import { describe, expect, it } from "vitest";
import { LimitError, ZyntaxError } from "../../../../packages/embed/index.ts";
import { thrown } from "../../../../packages/embed/test/harness.ts";
import { type WrenConfiguration, type WrenHandle, WrenVM } from "../../vm/index.ts";
import { host, send } from "./host.ts";

const SUMS = `
class Sums {
  static count_ { 1 }
  static count_=(a) { a }
  static - { 2 }
  static <=(a) { a }
  static [a, b]=(c) { a + b + c }
  static all(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p) { a + e + p }
  foreign static free()
}
var list = [1, 2]
var map = {}`;

describe("a call handle", () => {
  const { vm } = host({}, { "Sums.free()": (vm) => vm.free() });
  vm.interpret(SUMS);

  it.each([
    ["count_", [], 1],
    ["count_=(_)", [5], 5],
    ["-", [9, 9], 2],
    ["<=(_)", [6], 6],
    ["[_,_]=(_)", [1, 2, 4], 7],
    [`all(${"_,".repeat(15)}_)`, Array.from({ length: 16 }, (_, index) => index + 1), 22],
  ])("calls %s", (signature, args, result) => {
    expect([send(vm, "Sums", signature, ...args), vm.getSlotCount(), vm.getSlotDouble(0)]).toEqual([
      "success",
      1,
      result,
    ]);
  });

  it.each([
    ["absent()", "Sums metaclass does not implement 'absent()'."],
    ["free()", "the VM cannot be freed from one of its own callbacks"],
  ])("leaves no slots when %s fails", (signature, message) => {
    expect([send(vm, "Sums", signature), vm.getSlotCount(), vm.lastError?.message]).toEqual([
      "runtimeError",
      0,
      message,
    ]);
    expect([send(vm, "list", "count"), vm.lastError]).toEqual(["success", undefined]);
  });
});

describe("a mistake of the host's", () => {
  const { vm } = host({}, { "Sums.free()": () => undefined });
  vm.interpret(SUMS);

  const released = (): WrenHandle => {
    const handle = vm.getSlotHandle(0);
    handle[Symbol.dispose]();
    return handle;
  };

  it.each<[string, () => unknown]>([
    ["there is no slot 3: the count is 3, so call ensureSlots(4)", () => vm.setSlotNull(3)],
    ["a slot: expected a whole number that is not negative, got -1", () => vm.getSlotType(-1)],
    ["the number of slots: expected a whole number", () => vm.ensureSlots(2 ** 40)],
    ["slot 0: expected a Num, got an instance of List", () => vm.getSlotDouble(0)],
    ["slot 2: expected a String, got null", () => vm.getSlotString(2)],
    ["slot 1: expected a List, got an instance of Map", () => vm.insertInList(1, 0, 2)],
    ["slot 0: expected an instance of a foreign class", () => vm.getSlotForeign(0)],
    ["slot 1: expected a foreign class", () => vm.setSlotNewForeign(0, 1, {})],
    ["slot 0: expected a map key", () => vm.setMapValue(1, 0, 2)],
    ['the value for slot 0: expected a number, got "1"', () => vm.setSlotDouble(0, "1" as never)],
    ["index 2 is out of bounds for the list in slot 0, whose count is 2", () => vm.getListElement(0, 2, 2)],
    ["index -4 is out of bounds", () => vm.insertInList(0, -4, 2)],
    ["main has no variable 'lisst'; did you mean", () => vm.getVariable("main", "lisst", 0)],
    ["no module named 'other' is loaded", () => vm.getVariable("other", "list", 0)],
    ["the handle has been released", () => vm.setSlotHandle(0, released())],
    ["the handle has been released", () => vm.releaseHandle(released())],
    ["the handle belongs to another VM", () => vm.call(new WrenVM().makeCallHandle("count"))],
    ["a call needs one from makeCallHandle", () => vm.call(vm.getSlotHandle(0))],
    ["the handle is for calling 'count'", () => vm.setSlotHandle(0, vm.makeCallHandle("count"))],
    ["a call of 'f(_,_,_)' needs 4 slots, and the count is 3", () => vm.call(vm.makeCallHandle("f(_,_,_)"))],
    ["the signature: expected one such as", () => vm.makeCallHandle("add(a, b)")],
    ["only a foreign method can abort a fiber", () => vm.abortFiber(0)],
    ["no option named 'writeFun'; did you mean", () => new WrenVM({ writeFun: 1 } as WrenConfiguration)],
    ["reallocateFn is not supported", () => new WrenVM({ reallocateFn: 1 } as WrenConfiguration)],
    ["the option minHeapSize: expected a number that is not negative", () => new WrenVM({ minHeapSize: -1 })],
  ])("is refused with: %s", (message, mistake) => {
    vm.ensureSlots(3);
    vm.getVariable("main", "list", 0);
    vm.getVariable("main", "map", 1);

    expect(thrown(ZyntaxError, mistake).message).toContain(message);
    expect([send(vm, "list", "count"), vm.getSlotDouble(0)]).toEqual(["success", 2]);
  });
});

it.each([
  ["fuel", { fuel: 100_000 }, "while (true) {}"],
  ["memory", { memoryBytes: 8 << 20 }, "var all = []\nwhile (true) all.add(List.filled(5000, 0))"],
  ["stack", { stackDepth: 500 }, "var f\nf = Fn.new { f.call() + 1 }\nf.call()"],
])("stops at the %s limit, and runs again", (limit, limits, body) => {
  const { vm, lines } = host({ limits });

  expect(vm.interpret(`{\n${body}\n}`)).toBe("runtimeError");
  expect(vm.lastError instanceof LimitError && vm.lastError.limit).toBe(limit);
  expect([vm.interpret("System.print(1)"), ...lines]).toEqual(["success", "1"]);
});

it("gives its callbacks the user's data", () => {
  const vm = new WrenVM({ userData: "", writeFn: (vm, text) => vm.setUserData(vm.getUserData() + text) });
  vm.interpret("System.write(1)\nSystem.write(2)");

  expect(vm.getUserData()).toBe("12");
});
