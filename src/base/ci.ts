import { isCI } from 'ci-info'

/** Whether an environment variable is switched on. */
export function isOn(name: string): boolean {
  return !['', '0', 'false'].includes(process.env[name]?.toLowerCase() ?? '')
}

/** `CI` decides where it is set. Some servers, such as Azure Pipelines and TeamCity, do not set it. */
export function isOnCiServer(): boolean {
  return process.env.CI ? isOn('CI') : isCI
}
