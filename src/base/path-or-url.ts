/** Whether a file was named by a path. A URL may be a string too, as `import.meta.resolve` gives one. */
export function isPath(file: unknown): boolean {
  return typeof file === 'string' && file !== '' && !file.startsWith('file://')
}
