import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Makes the folder that all tests share, for what is costly to make and that no test changes. */
export default function setup(project) {
  // Extra certificates triple the time that Node takes to start, and no test uses TLS.
  delete process.env.NODE_EXTRA_CA_CERTS
  const shared = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'oracle-regress-shared-')))
  fs.cpSync(join(project.config.root, 'dist'), join(shared, 'action/dist'), { recursive: true })
  project.provide('sharedFolder', shared)
  return () => fs.rmSync(shared, { recursive: true, force: true })
}
