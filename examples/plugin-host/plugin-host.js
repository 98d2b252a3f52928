import { readdirSync, readFileSync, watch } from "node:fs";
import { extname, join, parse } from "node:path";
import { ZyntaxError, ZyntaxRuntime } from "zyntax-wasm";

/** An editor saves in several steps, and only the last leaves the whole file. */
const SETTLE_MS = 100;

/** A plugin is a file in any language that defines `handle(text)`. */
export class PluginHost {
  #runtime = new ZyntaxRuntime({ limits: { timeMs: 10_000, memoryBytes: 64 * 1024 * 1024 } });
  #loaded = new Set();
  #timers = new Map();
  #folder;
  #log;
  #watcher;

  constructor(folder, log) {
    this.#folder = folder;
    this.#log = log;
    this.#watcher = watch(folder, (_, file) => {
      clearTimeout(this.#timers.get(file));
      this.#timers.set(
        file,
        setTimeout(() => this.#load(file), SETTLE_MS),
      );
    });

    for (const file of readdirSync(folder).sort()) this.#load(file);
  }

  send(text) {
    for (const name of this.#loaded) this.#report(name, () => this.#runtime.call(`${name}::handle`, [text]));
  }

  close() {
    this.#watcher.close();
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#runtime.dispose();
  }

  #load(file) {
    if (!file || !this.#runtime.languageForExtension(extname(file))) return;

    const { name } = parse(file);
    const path = join(this.#folder, file);

    this.#report(name, () => {
      if (this.#loaded.has(name)) {
        this.#runtime.reloadModule(name, readFileSync(path, "utf8"));
        return "reloaded";
      }

      this.#runtime.loadModuleFile(path);
      this.#loaded.add(name);
      return "loaded";
    });
  }

  /** One plugin's failure is no reason to stop the others. After a reload that fails, the old code runs on. */
  #report(name, action) {
    try {
      this.#log(`${name}: ${action()}`);
    } catch (error) {
      if (!(error instanceof ZyntaxError) && error.code !== "ENOENT") throw error;
      this.#log(`${name}: failed: ${error.message.split("\n")[0]}`);
    }
  }
}
