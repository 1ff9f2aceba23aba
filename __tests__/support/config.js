import { stringify } from 'yaml'
import { project } from './project.js'

/** A project whose oracle.yml has these suites, or this one suite named t. */
export function configured(suites, files = {}, top = {}) {
  const list = Array.isArray(suites) ? suites : [{ name: 't', ...suites }]
  return project({ 'oracle.yml': stringify({ ...top, suites: list }), ...files })
}
