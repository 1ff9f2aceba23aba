import { errorCode } from './system-error.js'

/** Whether the process with this id has ended. */
export function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0)
  } catch (error) {
    return errorCode(error) === 'ESRCH'
  }
}
