import { plainCause } from '../../base/system-error.js'
import { UsageError } from '../../base/usage-error.js'
import { type GitResult, runGit } from '../../process/git.js'

/** Runs git without the user's hooks, which expect the user's own tree. */
export async function tryGit(cwd: string, ...args: string[]): Promise<GitResult> {
  const settings = ['-c', 'core.hooksPath=/dev/null', '-c', 'submodule.recurse=false']
  try {
    return await runGit(cwd, [...settings, ...args])
  } catch (error) {
    throw new UsageError(`Cannot run git, which bisect needs: ${plainCause(error)}`)
  }
}

export async function git(cwd: string, ...args: string[]): Promise<string> {
  const { ok, stdout, stderr } = await tryGit(cwd, ...args)
  if (!ok) throw new UsageError(`git ${args[0]} failed: ${stderr || stdout}`)
  return stdout
}
