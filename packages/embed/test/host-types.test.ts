import { describe, expect, it } from "vitest";
import { ConversionError, LinkError, RuntimeError, type TieredOptions, TieredRuntime } from "../index.ts";
import { MODES, thrown } from "./harness.ts";

class Player {
  health = 100;
  secret = "hidden";
  name: string;

  constructor(name: string) {
    this.name = name;
  }

  greet(): string {
    return `I am ${this.name}`;
  }

  isSame(other: unknown): boolean {
    return other === this;
  }

  total(...amounts: number[]): number {
    return amounts.reduce((sum, amount) => sum + amount, this.health);
  }
}

class Boss extends Player {
  rage = 3;

  override greet(): string {
    return "Kneel";
  }
}

class Door {
  health = 7;

  toString(): string {
    return "a door";
  }
}

function game(options: TieredOptions = {}): TieredRuntime {
  const runtime = new TieredRuntime(options);
  runtime.registerType("Player", Player, {
    fields: ["health"],
    readonly: ["name"],
    methods: ["greet", "isSame", "total"],
  });
  runtime.registerType("Door", Door, { readonly: ["health"], methods: ["toString"], construct: false });
  return runtime;
}

const SCRIPTS = {
  lua: `
    function make() return Player("Ann") end
    function use(p) p.health = p.health - 1; return { p:greet(), p.name, p:isSame(p), p:total(1, 2, 3, 4, 5, 6) } end
    function same(a, b) return a == b end
    function sum(all) local n = 0; for _ = 1, 50 do for _, each in ipairs(all) do n = n + each.health end end return n end
    function rename(p) p.name = "Eve" end
    function extend(p) p.secret = 1 end
    function show(p) return tostring(p) end
    function door() return Door() end`,
  wren: `
    import "host" for Player, Door
    var make = Fn.new { Player.new("Ann") }
    var use = Fn.new {|p|
      p.health = p.health - 1
      return [p.greet(), p.name, p.isSame(p), p.total(1, 2, 3, 4, 5, 6)]
    }
    var same = Fn.new {|a, b| a == b }
    var sum = Fn.new {|all|
      var n = 0
      for (i in 1..50) for (each in all) n = n + each.health
      return n
    }
    var rename = Fn.new {|p| p.name = "Eve" }
    var extend = Fn.new {|p| p.secret = 1 }
    var show = Fn.new {|p| "%(p)" }
    var door = Fn.new { Door.new() }`,
};

const WAYS: [string, TieredOptions][] = [MODES[0], MODES[3], ["stressed", { heap: { stress: true } }]];

describe.each(Object.entries(SCRIPTS))("host types in %s", (language, script) => {
  it.each(WAYS)("makes and uses instances: %s", (_, options) => {
    const runtime = game(options);
    runtime.loadModule(language, script);

    const ann = runtime.call<Player>("make");
    expect(ann).toBeInstanceOf(Player);
    expect(runtime.call("use", [ann])).toEqual(["I am Ann", "Ann", true, 120]);
    expect(ann.health).toBe(99);
    expect(runtime.call("use", [new Boss("Bo")])).toEqual(["Kneel", "Bo", true, 120]);
    expect([runtime.call("same", [ann, ann]), runtime.call("same", [ann, new Player("Ann")])]).toEqual([true, false]);
    expect(runtime.call("sum", [[ann, new Door()]])).toBe(50 * 106);
    expect(runtime.call("show", [new Door()])).toBe("a door");
    expect(runtime.callRaw("make")).toEqual({ kind: "object", value: new Player("Ann") });
  });

  it("refuses what is not listed", () => {
    const runtime = game();
    runtime.loadModule(language, script);

    const ann = new Player("Ann");
    expect(thrown(RuntimeError, () => runtime.call("rename", [ann])).message).toContain("name");
    expect(thrown(RuntimeError, () => runtime.call("extend", [ann])).message).toContain("secret");
    expect(thrown(RuntimeError, () => runtime.call("door")).message).toContain("only the host");
    thrown(ConversionError, () => runtime.call("use", [new Date()]));
    expect(ann).toEqual(new Player("Ann"));
  });
});

describe("host types", () => {
  it("hides the rest of an object from Lua", () => {
    const runtime = game();
    runtime.loadModule(
      "lua",
      `function peek(p) return p.secret, p.constructor, p.__proto__, p[1], getmetatable(p), type(p) end
       function stray(p) return p.greet({ name = "x" }) end`,
    );
    expect(runtime.call("peek", [new Player("Ann")])).toEqual([null, null, null, null, "Player", "userdata"]);
    expect(thrown(RuntimeError, () => runtime.call("stray", [new Player("Ann")])).message).toContain("receiver");
  });

  it("shares one object between languages, with a type that came after they started", () => {
    const runtime = game();
    runtime.loadModuleWithExports("lua", "function spawn() kept = Boss('Bo'); return kept end", ["spawn"]);
    runtime.loadModule("wren", 'import "host" for spawn, Player');
    runtime.registerType("Boss", Boss, { fields: ["rage"] });
    runtime.loadModule("wren", "var boss = spawn.call()\nvar seen = [boss is Player, boss.greet(), boss.rage = 9]");

    expect(runtime.getVariable("main", "seen")).toEqual([true, "Kneel", 9]);
    runtime.loadModule("lua", "function rage() return kept.rage end");
    expect(runtime.call("rage")).toBe(9);
  });

  it("refuses a bad registration", () => {
    const runtime = new TieredRuntime();
    for (const options of [{ fields: ["constructor"] }, { methods: ["__proto__"] }, { field: [] }, { fields: "a" }]) {
      thrown(ConversionError, () => runtime.registerType("Player", Player, options as never));
    }
    thrown(ConversionError, () => runtime.registerType("Player", Player, { fields: ["a"], readonly: ["a"] }));
    thrown(ConversionError, () => runtime.registerType("Any", Object));
    thrown(ConversionError, () => runtime.registerType("Arrow", (() => 1) as never));
  });
});

describe("host types in Zig", () => {
  const source = `
    const Player = opaque {};
    extern fn Player_new(name: []const u8) *Player;
    extern fn Player_health(self: *Player) i32;
    extern fn Player_set_health(self: *Player, health: i32) void;
    extern fn Player_greet(self: *Player) []const u8;
    var kept: ?*anyopaque = null;
    pub fn make() *Player { const p = Player_new("Ann"); Player_set_health(p, Player_health(p) - 1); return p; }
    pub fn greet(p: *Player) []const u8 { return Player_greet(p); }
    pub fn swap(p: ?*anyopaque) ?*anyopaque { const old = kept; kept = p; return old; }
    pub fn shift(p: *anyopaque, by: u32) *anyopaque { return @ptrFromInt(@intFromPtr(p) + by); }
    pub fn cast(p: *anyopaque) *Player { return @ptrCast(p); }`;

  it("passes them as opaque pointers", () => {
    const runtime = game();
    runtime.loadModule("zig", source);

    const ann = runtime.call<Player>("make");
    expect([ann.health, runtime.call("greet", [ann])]).toEqual([99, "I am Ann"]);
    expect(runtime.call("swap", [ann])).toBeNull();
    for (let turn = 0; turn < 5000; turn++) runtime.call("make");
    runtime.collectGarbage();
    expect(runtime.call("swap", [null])).toBe(ann);
  });

  it("refuses a forged pointer, one of another type, and an unlisted member", () => {
    const runtime = game();
    runtime.loadModule("zig", source);

    for (const by of [1, 4, 16]) thrown(ConversionError, () => runtime.call("shift", [new Player("Ann"), by]));
    thrown(ConversionError, () => runtime.call("greet", [new Door()]));
    thrown(ConversionError, () => runtime.call("cast", [new Door()]));
    const nosy = "extern fn Player_secret(p: *anyopaque) i32; pub fn f(p: *anyopaque) i32 { return Player_secret(p); }";
    thrown(LinkError, () => runtime.loadModule("zig", nosy));
  });
});

describe("globals", () => {
  it("reach every language, as they were when registered", () => {
    const runtime = game();
    const config = { levels: [1, 2], hero: new Player("Ann") };
    runtime.registerGlobal("MAX", 64);
    runtime.registerGlobal("CONFIG", config);
    config.levels.push(3);

    runtime.loadModule("lua", "function inLua() return MAX, #CONFIG.levels, CONFIG.hero end");
    runtime.loadModule("wren", 'import "host" for MAX, CONFIG\nvar inWren = Fn.new { [MAX, CONFIG["hero"].name] }');
    runtime.loadModule("zig", "extern fn MAX() i32; pub fn inZig() i32 { return MAX(); }");
    runtime.loadModule("calc", "extern fn MAX() f64\ndef inCalc() = MAX() / 2");
    expect(runtime.call<unknown[]>("inLua")[2]).toBe(config.hero);
    expect(["inWren", "inZig", "inCalc"].map((name) => runtime.call(name))).toEqual([[64, "Ann"], 64, 32]);

    runtime.registerGlobal("MAX", 8);
    expect([runtime.call("inLua"), runtime.call("inZig")]).toEqual([[8, 2, config.hero], 8]);
  });

  it("are checked at once", () => {
    const runtime = new TieredRuntime();
    for (const value of [Symbol("s"), { deep: [new Date()] }, 2n ** 64n]) {
      expect(thrown(ConversionError, () => runtime.registerGlobal("BAD", value)).message).toContain("the global BAD");
    }
  });
});
