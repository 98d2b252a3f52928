/** Builds dist/. With `--fast` it leaves out the declarations, which take most of the time. */
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { bundleCode, bundleDeclarations, bundleStarters } from "./build/bundles.ts";

const fast = process.argv.includes("--fast");

rmSync("dist", { recursive: true, force: true });
await Promise.all([bundleCode(), bundleStarters(), fast || bundleDeclarations()]);

// V8 accepts a cache only under the flags that made it, so the warm-up gets a plain process.
const warmUp = spawnSync(process.execPath, ["dist/warm-up.cjs"], { env: { ...process.env, NODE_OPTIONS: "" } });

rmSync("dist/warm-up.cjs");
if (warmUp.status !== 0) throw new Error(`the warm-up run failed:\n${warmUp.stderr}`);
