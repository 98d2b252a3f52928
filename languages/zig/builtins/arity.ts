/** Every builtin of Zig 0.14, by the number of arguments that it takes. `isTest` is our own. */
const BY_COUNT = [
  `breakpoint disableInstrumentation disableIntrinsics errorReturnTrace frame frameAddress inComptime isTest
   returnAddress src This trap cVaStart`,
  `abs addrSpaceCast alignCast alignOf bitCast bitReverse bitSizeOf branchHint byteSwap ceil cImport cInclude clz
   compileError constCast cos ctz cUndef cVaCopy cVaEnd embedFile enumFromInt errorCast errorFromInt errorName exp exp2
   floatCast floatFromInt floor Frame frameSize import intCast intFromBool intFromEnum intFromError intFromFloat
   intFromPtr log log10 log2 panic popCount ptrCast ptrFromInt round setEvalBranchQuota setFloatMode setRuntimeSafety
   sin sizeOf splat sqrt tagName tan trunc truncate Type typeInfo typeName volatileCast wasmMemorySize workGroupId
   workGroupSize workItemId`,
  `addWithOverflow as bitOffsetOf cDefine cVaArg divExact divFloor divTrunc export extern field fieldParentPtr
   FieldType hasDecl hasField memcpy memset mod mulWithOverflow offsetOf prefetch reduce rem shlExact shlWithOverflow
   shrExact subWithOverflow Vector wasmMemoryGrow`,
  "atomicLoad call unionInit",
  "asyncCall atomicStore mulAdd select shuffle",
  "atomicRmw",
  "cmpxchgStrong cmpxchgWeak",
];

export interface Arity {
  count: number;
  /** It takes `count` arguments or more. */
  isVariadic: boolean;
}

let table: Map<string, Arity> | undefined;

export function arities(): ReadonlyMap<string, Arity> {
  table ??= new Map<string, Arity>([
    ...BY_COUNT.flatMap((names, count) =>
      names.split(/\s+/).map((name): [string, Arity] => [name, { count, isVariadic: false }]),
    ),
    ["compileLog", { count: 0, isVariadic: true }],
    ["TypeOf", { count: 1, isVariadic: true }],
    ["min", { count: 2, isVariadic: true }],
    ["max", { count: 2, isVariadic: true }],
  ]);
  return table;
}
