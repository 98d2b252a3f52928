import { expect, it } from "vitest";
import { host } from "./host.ts";

it("resolves an import from its importer, and loads each module once", () => {
  const sources: Record<string, string> = {
    "app/shapes": 'import "units" for Inch, Foot\nvar Side = Inch + Foot',
    "app/units": "var Inch = 1\nvar Foot = 12",
  };
  const calls: string[] = [];
  const { vm, lines } = host({
    resolveModuleFn: (_, importer, name) => {
      calls.push(`${importer} wants ${name}`);
      return `app/${name}`;
    },
    loadModuleFn: (_, name) => ({ source: sources[name], onComplete: () => calls.push(`loaded ${name}`) }),
  });
  vm.interpret('import "shapes" for Side\nimport "units"\nSystem.print(Side)');

  expect(lines).toEqual(["13"]);
  expect(calls).toEqual([
    "main wants shapes",
    "loaded app/shapes",
    "app/shapes wants units",
    "loaded app/units",
    "main wants units",
  ]);
  expect([vm.hasModule("app/units"), vm.hasModule("units")]).toEqual([true, false]);
  expect([vm.hasVariable("app/units", "Foot"), vm.hasVariable("app/units", "Side")]).toEqual([true, false]);
});

it("imports what the host has interpreted, and the built-in modules unless the host has its own", () => {
  const { vm, lines } = host({ loadModuleFn: (_, name) => (name === "random" ? "var Random = 4" : undefined) });
  vm.interpret("settings", "var Volume = 11");
  vm.interpret(`
    import "settings" for Volume
    import "random" for Random
    import "meta" for Meta
    Meta.eval("System.print(Volume + Random)")`);

  expect(lines).toEqual(["15"]);
});

it.each([
  ['import "nameless"', "Could not resolve module 'nameless' imported from 'main'."],
  ['import "absent"', "Could not load module 'absent'."],
  ['import "empty" for Thing', "Could not find a variable named 'Thing' in module 'empty'."],
])("fails at %s", (source, message) => {
  const { vm, errors } = host({
    resolveModuleFn: (_, __, name) => (name === "nameless" ? null : name),
    loadModuleFn: (_, name) => (name === "empty" ? "" : null),
  });
  vm.interpret(source);

  expect(errors).toEqual([
    ["runtime", null, -1, message],
    ["stackTrace", "main", 1, "(script)"],
  ]);
});

it("reports the compile errors of an import and of Meta.compile, but not of Meta.eval", () => {
  const { vm, errors } = host({ loadModuleFn: (_, name) => (name === "broken" ? "\n\nbreak" : null) });
  const reason = "Cannot use 'break' outside of a loop.";
  vm.interpret(
    'import "meta" for Meta\nMeta.compile("break")\nFiber.new { Meta.eval("break") }.try()\nimport "broken"',
  );

  expect(errors).toEqual([
    ["compile", "main", 1, reason],
    ["compile", "broken", 3, reason],
    ["runtime", null, -1, "Could not compile module 'broken'."],
    ["stackTrace", "main", 4, "(script)"],
  ]);
});

it("traces a runtime error through modules", () => {
  const { vm, errors } = host();
  vm.interpret("oven", "class Oven {\n  static heat(n) {\n    Fiber.abort(n)\n  }\n}");
  vm.interpret('import "oven" for Oven\n[1].each {|n|\n  Oven.heat(n)\n}');

  expect(errors).toEqual([
    ["runtime", null, -1, "[error object]"],
    ["stackTrace", "oven", 3, "heat(_)"],
    ["stackTrace", "main", 3, "each(_) block argument"],
    ["stackTrace", "main", 4, "(script)"],
  ]);
});
