import { isCI, name as serverName } from 'ci-info'

/**
 * The variables that show an unnamed CI server. ci-info also counts RUN_ID, which scientists often set themselves.
 */
const SIGNS_OF_ANY_SERVER =
  /^(CI_(APP_ID|BUILD_ID|BUILD_NUMBER|NAME)|BUILD_(ID|NUMBER)|CONTINUOUS_INTEGRATION)$/

/** Whether an environment variable is switched on. */
function isOn(name: string): boolean {
  return !['', '0', 'false'].includes(process.env[name]?.toLowerCase() ?? '')
}

/** `CI` decides where it is set. Some servers, such as Azure Pipelines and TeamCity, do not set it. */
export function isOnCiServer(): boolean {
  if (process.env.CI) return isOn('CI')
  return (
    isCI && (serverName !== null || Object.keys(process.env).some((name) => SIGNS_OF_ANY_SERVER.test(name)))
  )
}
