/** What specialised code has assumed must not outlive its truth. `fuzz/` generates more programs of this kind. */
import { expect, it } from "vitest";
import { type TieredOptions, TieredRuntime } from "../../../packages/embed/index.ts";

function outputOf(source: string, options: TieredOptions): string {
  let output = "";
  const print = (text: string) => {
    output += text;
  };
  using runtime = new TieredRuntime({ ...options, stdout: print, onWarning: print });
  runtime.loadModule("lua", source);
  return output;
}

const MODES: TieredOptions[] = [
  { warmThreshold: 1, hotThreshold: 1 },
  { warmThreshold: 3, hotThreshold: 9 },
  { warmThreshold: 6, hotThreshold: 6, heap: { stress: true } },
];

it.each(MODES)("a field that is cleared under hot code is found in the metatable (%o)", (options) => {
  const source = `
    local object = setmetatable({ step = 1 }, { __index = { step = 100 } })
    local function advance(sum) return sum + object.step end
    local sum = 0
    for turn = 1, 60 do
      if turn == 51 then object.step = nil end
      sum = advance(sum)
    end
    print(sum)`;
  expect(outputOf(source, options)).toBe("1050\n");
});

it.each(MODES)("64-bit arithmetic is exact when its boxes are left out, and when it falls back (%o)", (options) => {
  const source = `
    local function mix(z, factor)
      local shifted = z ~ (z >> 30)
      local product = shifted * factor
      return (product ~ (product << 7)) - shifted, shifted
    end
    local state, small, kept = 1, 0, {}
    for turn = 1, 200 do
      state, kept[turn] = mix(state + turn, turn == 150 and "3" or 0xbf58476d1ce4e5b9)
      small = small + mix(turn, turn % 2 == 0 and 5 or 1 << 47) % 1000
    end
    print(state, small, kept[149], kept[150])`;
  expect(outputOf(source, options)).toBe("-3648587466280813208\t100176\t-139349131857632787\t-4436551991099733117\n");
});
