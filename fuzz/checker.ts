/** The child process in which inputs are checked. */
import { inspect } from "node:util";
import { targetNamed } from "./targets/index.ts";
import type { Job, Verdict } from "./watcher.ts";

function judge({ target, path }: Job): Verdict {
  try {
    return { isAccepted: targetNamed(target).check(path) };
  } catch (error) {
    return { finding: inspect(error, { depth: 1, maxStringLength: 500, maxArrayLength: 5 }) };
  }
}

process.on("message", (job: Job) => process.send?.(judge(job)));
process.on("disconnect", () => process.exit());
