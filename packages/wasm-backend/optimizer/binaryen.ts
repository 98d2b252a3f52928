import type Binaryen from "binaryen";
import type { Service } from "../../platform/index.ts";
import { loadBinaryen } from "./load-binaryen.ts";
import type { OptimizeRequest } from "./protocol.ts";

/** With what Binaryen's declarations leave out. */
type Api = typeof Binaryen & {
  readBinary(bytes: Uint8Array, features: number): Binaryen.Module;
  getExceptionMessage(exception: unknown): [type: string, message: string];
};

/** Loads Binaryen into this thread. After one failure the service must be dropped: its heap cannot be trusted. */
export async function createService(): Promise<Service<OptimizeRequest, Uint8Array<ArrayBuffer>>> {
  const complaints = captureConsole();
  const binaryen = (await loadBinaryen()) as Api;

  return async (request) => {
    complaints.length = 0;

    try {
      return optimize(binaryen, request);
    } catch (error) {
      throw new Error(complaints[0] ?? describe(binaryen, error));
    }
  };
}

/** Binaryen prints why it fails. That belongs in our one warning, not on the host's terminal. */
function captureConsole(): string[] {
  const lines: string[] = [];
  const capture = (line: unknown) => void lines.push(String(line));

  Object.assign(console, { log: capture, warn: capture, error: capture });
  return lines;
}

/** A C++ exception arrives as a bare pointer in an object. */
function describe(binaryen: Api, error: unknown): string {
  return ((error as Error).message ?? binaryen.getExceptionMessage(error)[1]).trim();
}

/** What Node 20 runs without flags. Given more, Binaryen writes instructions and types that it rejects. */
function features({ Features }: Api): number {
  return (
    Features.MutableGlobals |
    Features.NontrappingFPToInt |
    Features.SignExt |
    Features.SIMD128 |
    Features.BulkMemory |
    Features.BulkMemoryOpt |
    Features.Multivalue |
    Features.TailCall |
    Features.ReferenceTypes |
    Features.ExceptionHandling
  );
}

function optimize(binaryen: Api, request: OptimizeRequest): Uint8Array<ArrayBuffer> {
  binaryen.setOptimizeLevel(request.level);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(request.keepNames ?? false);
  binaryen.setLowMemoryUnused(request.lowMemoryUnused ?? false);

  const module = binaryen.readBinary(request.bytes, features(binaryen));

  if (request.passes) module.runPasses(request.passes);
  else module.optimize();

  const bytes = new Uint8Array(module.emitBinary());
  module.dispose();
  return bytes;
}
