/** Real Zig, as the judge of each answer and the peer to race. It is installed on first need, outside the package. */
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { basename, join } from "node:path";

const CACHE = join(import.meta.dirname, ".cache");
const PACKAGE = "zig=0.14.1";

/** The WebAssembly features that our own code may use. */
const WASM_CPU = "generic+bulk_memory+multivalue+nontrapping_fptoint+sign_ext+simd128";

const TARGET_FLAGS = { native: [], wasm: ["-target", "wasm32-wasi", "-mcpu", WASM_CPU] };

export class ZigPeer {
  readonly #executable = process.env.ZIG ?? install();
  readonly version = execFileSync(this.#executable, ["version"], { encoding: "utf8" }).trim();

  /** The path of a ReleaseSafe build, which is kept until the source, the flags or the compiler change. */
  build(source: string, target: keyof typeof TARGET_FLAGS): string {
    const flags = ["-OReleaseSafe", "-fstrip", ...TARGET_FLAGS[target]];
    const hash = createHash("sha256").update(`${this.version} ${flags}`).update(readFileSync(source)).digest("hex");
    const output = join(CACHE, `${basename(source, ".zig")}-${hash.slice(0, 12)}.${target}`);
    if (existsSync(output)) return output;

    console.error(`building ${basename(source)} with Zig (${target})`);
    mkdirSync(CACHE, { recursive: true });
    execFileSync(this.#executable, ["build-exe", source, ...flags, `-femit-bin=${output}.part`], {
      cwd: CACHE,
      stdio: "inherit",
    });
    renameSync(`${output}.part`, output);

    return output;
  }
}

function install(): string {
  const prefix = join(CACHE, "zig");
  const executable = join(prefix, "bin", "zig");
  if (existsSync(executable)) return executable;

  console.error(`installing ${PACKAGE} from conda-forge in bench/.cache`);
  const { error, status } = spawnSync(
    "micromamba",
    ["create", "-y", "-q", "-p", prefix, "-c", "conda-forge", PACKAGE],
    {
      stdio: ["ignore", "ignore", "inherit"],
    },
  );
  if (status === 0) return executable;

  const cause = error ? "micromamba is not installed" : "micromamba failed";
  console.error(`cannot install Zig: ${cause}. Set ZIG to the path of a Zig 0.14`);
  return process.exit(69);
}
