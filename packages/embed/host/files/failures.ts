/** Why an operation on a file failed. Guests see Linux's numbers and words on every system. */
import { errorCode } from "../../../platform/index.ts";
import { own } from "../services.ts";

const FAILURES = {
  EPERM: [1, "Operation not permitted"],
  ENOENT: [2, "No such file or directory"],
  EIO: [5, "Input/output error"],
  ENXIO: [6, "No such device or address"],
  EBADF: [9, "Bad file descriptor"],
  EAGAIN: [11, "Resource temporarily unavailable"],
  EACCES: [13, "Permission denied"],
  EBUSY: [16, "Device or resource busy"],
  EEXIST: [17, "File exists"],
  EXDEV: [18, "Invalid cross-device link"],
  ENOTDIR: [20, "Not a directory"],
  EISDIR: [21, "Is a directory"],
  EINVAL: [22, "Invalid argument"],
  ENFILE: [23, "Too many open files in system"],
  EMFILE: [24, "Too many open files"],
  EFBIG: [27, "File too large"],
  ENOSPC: [28, "No space left on device"],
  ESPIPE: [29, "Illegal seek"],
  EROFS: [30, "Read-only file system"],
  EPIPE: [32, "Broken pipe"],
  ENAMETOOLONG: [36, "File name too long"],
  ENOTEMPTY: [39, "Directory not empty"],
  ELOOP: [40, "Too many levels of symbolic links"],
  EILSEQ: [84, "Invalid or incomplete multibyte or wide character"],
  EDQUOT: [122, "Disk quota exceeded"],
} as const satisfies Record<string, readonly [number, string]>;

/** A failure of our own finding, in the form of the system's. */
export function failure(code: keyof typeof FAILURES): Error {
  return Object.assign(new Error(FAILURES[code][1]), { code });
}

/** Anything but the failure of a system call is thrown again. */
export function errorNumber(error: unknown): number {
  const code = errorCode(error);
  if (code === undefined || !/^E[A-Z]+$/.test(code)) throw error;

  return (own<readonly [number, string]>(FAILURES, code) ?? FAILURES.EIO)[0];
}

export function errorText(number: number): string {
  return Object.values(FAILURES).find(([known]) => known === number)?.[1] ?? `Unknown error ${number}`;
}
