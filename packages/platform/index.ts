/**
 * Everything that the rest of the system needs from Node. No other package imports Node's modules, so a browser
 * build replaces this one alone. Each module is fetched at its first use: importing `node:fs` as an ES module would
 * load Node's streams and promises too, at every start.
 */
export { decodeKeepingBytes, encodeKeptBytes } from "./byte-text.ts";
export { nextTurn, now, sleep, wallClock } from "./clock.ts";
export {
  closeDescriptor,
  descriptorStatus,
  isSymbolicLink,
  type OpenMode,
  openDescriptor,
  readDescriptor,
  removeEntry,
  renameEntry,
  temporaryFolder,
  writeDescriptor,
} from "./descriptors.ts";
export {
  errorCode,
  FileError,
  type FileProblem,
  fileKind,
  fileParts,
  fileSize,
  listFolder,
  type Parts,
  readBytes,
  readText,
  realPath,
  writeWhole,
} from "./files.ts";
export { onFirstUse } from "./on-first-use.ts";
export type { OwnModule } from "./own-modules.ts";
export { packagePath, readPackageText } from "./package-files.ts";
export { baseName, extensionOf, folderOf, isInside, joinPath, pathOfUrl, relativePath, resolvePath } from "./paths.ts";
export { type Service, startService } from "./services.ts";
export { decodeSource, readSource } from "./source-files.ts";
export { isTerminal, readStdin, writeStderr, writeStdout } from "./streams.ts";
export { Thread, type ThreadEvent, type ThreadLink } from "./threads.ts";
