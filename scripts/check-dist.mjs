// Fails unless dist/ and schemas/ are what src/ builds. It leaves them rebuilt.
import { execSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'

function generatedFiles() {
  const paths = ['dist', 'schemas']
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  return new Map(
    paths.filter((path) => statSync(path).isFile()).map((path) => [path, readFileSync(path, 'latin1')]),
  )
}

const before = generatedFiles()
execSync('npm run --silent bundle', { stdio: 'inherit' })
const after = generatedFiles()
const stale = [...new Set([...before.keys(), ...after.keys()])].filter(
  (path) => before.get(path) !== after.get(path),
)

if (stale.length > 0) {
  console.error(`These did not match src/, and are now rebuilt. Commit them:\n${stale.sort().join('\n')}`)
  process.exit(1)
}
console.log(`dist/ and schemas/ match src/ (${after.size} files).`)
