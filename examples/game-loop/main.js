// The host owns the objects and the loop. A Lua script decides what they do, and Zig does its arithmetic.
import { ZyntaxRuntime } from "zyntax-wasm";

const FRAMES_PER_SECOND = 60;

class Creature {
  health = 100;

  constructor(name, x) {
    this.name = name;
    this.x = x;
  }

  hurt(amount) {
    this.health = Math.max(0, this.health - amount);
  }

  distanceTo(other) {
    return Math.abs(other.x - this.x);
  }
}

const creatures = [];

// Fuel counts afresh for each call, so here it bounds one frame.
const runtime = new ZyntaxRuntime({ limits: { fuel: 1_000_000 } });

runtime.registerType("Creature", Creature, {
  fields: ["x"],
  readonly: ["name", "health"],
  methods: ["hurt", "distanceTo"],
});
runtime.registerGlobal("REACH", 1.5);
runtime.registerFunction("spawn", (creature) => {
  creatures.push(creature);
  return creature;
});
runtime.loadModuleFile(`${import.meta.dirname}/game.lua`);

const update = runtime.getFunction("game::update");
let frames = 0;

while (creatures.every(({ health }) => health > 0)) {
  update(1 / FRAMES_PER_SECOND);
  frames++;
}

console.log(`over after ${(frames / FRAMES_PER_SECOND).toFixed(1)} s`);
for (const { name, x, health } of creatures) console.log(`${name} at ${x.toFixed(0)} with ${health} health`);
