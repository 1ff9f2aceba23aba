import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/** The browser's path. Without one, it says which tests are skipped. */
export function findChromium(tests) {
  const path =
    process.env.CHROMIUM_PATH ||
    ['chromium', 'chromium-browser', 'google-chrome']
      .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
      .find(existsSync)
  if (!path) process.stderr.write(`Skipped ${tests}: install Chromium or set CHROMIUM_PATH.\n`)
  return path
}
