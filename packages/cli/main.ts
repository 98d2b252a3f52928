/** The command from source, with no build: `npx tsx packages/cli/main.ts run FILE`. */
import { main } from "./index.ts";

process.exit(await main(process.argv.slice(2)));
