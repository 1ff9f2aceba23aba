import { isNativeError } from 'node:util/types'

const PLAIN_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist; check the path',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EISDIR: 'it is a folder, not a file',
  EEXIST: 'a file is in the way; move it',
  EACCES: 'permission denied; check the permissions of the file and its folder',
  EPERM: 'the operation is not permitted; check the permissions of the file and its folder',
  EROFS: 'the file system is read-only; work in a writable copy',
  ENOSPC: 'the disk is full; free some space',
  EDQUOT: 'the disk quota is used up; free some space',
  EFBIG: 'it is larger than this system allows (see ulimit -f)',
  ENAMETOOLONG: 'the name is too long; shorten it',
  ELOOP: 'its symbolic links form a loop',
  EMFILE: 'too many files are open; lower --jobs or raise ulimit -n',
}

/** In Jest, the errors of Node's own modules are not instances of the test file's `Error`. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || isNativeError(value)
}

/** The code of an error from the operating system, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return isError(error) && 'code' in error && typeof error.code === 'string' ? error.code : undefined
}

/** Why an operation failed, worded to follow "Cannot read FILE: ". */
export function plainCause(error: unknown): string {
  return PLAIN_CAUSES[errorCode(error) ?? ''] ?? (isError(error) ? error.message : String(error))
}
