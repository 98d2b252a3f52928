import { describe, expect, it } from "vitest";
import { zyntax } from "./executable.ts";

describe("the command on Lua", () => {
  it("skips a #! line, gives the arguments, and honours os.exit", () => {
    const script = "#!/usr/bin/env lua\nprint(arg[0], #arg, ...) io.write('last') os.exit(3)";
    expect(zyntax("run s.lua a b", { "s.lua": script })).toEqual({
      status: 3,
      stdout: "s.lua\t2\ta\tb\nlast",
      stderr: "",
    });
  });

  it("closes variables and runs finalisers when os.exit is asked to", () => {
    const script = `local x <close> = setmetatable({}, { __close = function() print("close") end })
      kept = setmetatable({}, { __gc = function() print("gc") end })
      pcall(os.exit, true, true)`;
    expect(zyntax("run s.lua", { "s.lua": script })).toEqual({ status: 0, stdout: "close\ngc\n", stderr: "" });
  });

  it("prints an error with its frames, through a required file", () => {
    const files = { "s.lua": "\nrequire('m').fail()", "m.lua": "return { fail = function() error('boom') end }" };
    expect(zyntax("run s.lua", files)).toEqual({
      status: 70,
      stdout: "",
      stderr: "error: ./m.lua:1: boom\n  at fail (./m.lua:1)\n  at main chunk (s.lua:2)\n",
    });
  });

  it("runs standard input through dofile", () => {
    expect(zyntax("run s.lua", { "s.lua": "print(dofile())" }, `return #"${"x".repeat(5000)}"`).stdout).toBe("5000\n");
  });

  it("checks files without running them, and refuses a binary chunk", () => {
    const files = { "good.lua": "print(1)", "bad.lua": "x = = 1", "binary.lua": "\x1bLuaT\0" };
    const { status, stdout, stderr } = zyntax("check good.lua bad.lua binary.lua", files);

    expect([status, stdout]).toEqual([65, ""]);
    expect(stderr).toContain("bad.lua:1:5: error: unexpected symbol near '='");
    expect(stderr).toContain("binary.lua:1:1: error: binary chunks are not supported");
  });
});
