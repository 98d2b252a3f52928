import { join } from "node:path";
import { describeScripts } from "../../../packages/embed/test/harness.ts";

describeScripts(join(import.meta.dirname, "scripts"));
