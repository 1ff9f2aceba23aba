import { works } from '../support/processes.js'
import { CLI, start } from '../support/project.js'

// The mount is seen only by the processes that this starts.
const MOUNT_AS_SH = 'mount --bind "$(command -v "$0")" /bin/sh && exec "$@"'
const asSh = (program) => ['unshare', '-rm', 'bash', '-c', MOUNT_AS_SH, program]

/** The programs that are /bin/sh somewhere, each with the words that start a command with it as /bin/sh. */
export const SYSTEM_SHELLS = [
  { name: "this machine's sh", prefix: [], isAvailable: true },
  ...['bash', 'busybox'].map((program) => ({
    name: `${program} as sh`,
    prefix: asSh(program),
    isAvailable: works(...asSh(program), '/bin/sh', '-c', 'true'),
  })),
]

/** Runs a project's tests behind `prefix`, and gives the report. */
export async function reportUnder(prefix, folder, flags = [], env = {}) {
  const [file, ...args] = [...prefix, process.execPath, CLI, 'run', '.', '--ci', '--json', '-', ...flags]
  const { stdout, stderr } = await start(file, args, { cwd: folder.dir, env: { TMPDIR: folder.tmp, ...env } })
    .done
  if (stdout === '') throw new Error(stderr)
  return JSON.parse(stdout)
}
