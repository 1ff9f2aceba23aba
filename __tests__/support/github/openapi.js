import fs from 'node:fs'
import { createRequire } from 'node:module'
import Ajv from 'ajv'

// The package's own entry would load every edition, 400 MB in all.
const FILE = createRequire(import.meta.url).resolve('@octokit/openapi/generated/api.github.com.json')
const API = JSON.parse(fs.readFileSync(FILE, 'utf8'))
const options = { strict: false, validateFormats: false }
const [bodies, parameters] = [new Ajv(options), new Ajv({ ...options, coerceTypes: true })]

/** Those with the fewest placeholders come first, so that `issues/comments` is not taken for an issue. */
const PATHS = Object.entries(API.paths)
  .map(([template, operations]) => ({
    pattern: new RegExp(`^${template.replace(/\{([^}]+)\}/g, '([^/]+)')}$`),
    names: [...template.matchAll(/\{([^}]+)\}/g)].map(([, name]) => name),
    operations,
  }))
  .sort((a, b) => a.names.length - b.names.length)

function resolved(node) {
  if (node?.$ref)
    return resolved(
      node.$ref
        .split('/')
        .slice(1)
        .reduce((part, key) => part[key], API),
    )
  if (Array.isArray(node)) return node.map(resolved)
  if (typeof node !== 'object' || node === null) return node
  // Ajv knows OpenAPI's `nullable` only beside a type.
  const entries = Object.entries(node).filter(([key]) => key !== 'nullable' || node.type)
  return Object.fromEntries(entries.map(([key, value]) => [key, resolved(value)]))
}

/** Text from a URL can be both an integer and a string. */
const forText = (schema) => (schema.oneOf ? { anyOf: schema.oneOf } : schema)

const validators = new Map()

/** The description allows unknown fields, but one that we send is a misspelling. */
function compile(operation) {
  const declared = resolved(operation.parameters ?? [])
  const body = resolved(operation.requestBody?.content['application/json'].schema)
  return {
    parameters: parameters.compile({
      properties: Object.fromEntries(declared.map(({ name, schema }) => [name, forText(schema)])),
      required: declared.filter(({ required }) => required).map(({ name }) => name),
      additionalProperties: false,
    }),
    body: bodies.compile(body ? { ...body, additionalProperties: false } : { maxProperties: 0 }),
  }
}

/** How a REST request departs from GitHub's published description. */
export function departures({ method, url, json }) {
  const verb = method.toLowerCase()
  const found = PATHS.find(({ pattern, operations }) => operations[verb] && pattern.test(url.pathname))
  if (!found) return [`${method} ${url.pathname} is no operation`]
  const operation = found.operations[verb]
  if (!validators.has(operation)) validators.set(operation, compile(operation))
  const check = validators.get(operation)
  const values = found.pattern.exec(url.pathname).slice(1)
  check.parameters({
    ...Object.fromEntries(url.searchParams),
    ...Object.fromEntries(found.names.map((name, index) => [name, decodeURIComponent(values[index])])),
  })
  check.body(json ?? {})
  return [...(check.parameters.errors ?? []), ...(check.body.errors ?? [])].map(
    ({ instancePath, message }) => `${operation.operationId}${instancePath} ${message}`,
  )
}
