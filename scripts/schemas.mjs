// Writes schemas/ from the schemas that validate oracle.yml and the JSON report.
import { mkdirSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

const source = `
  export { toJsonSchema } from '@valibot/to-json-schema'
  export { configSchema } from './src/suite/config-schema.ts'
  export { rulesSchema } from './src/compare/rules/rules-schema.ts'
  export { auditSchema } from './src/commands/audit/audit-schema.ts'
  export { reportSchema } from './src/report/report-schema.ts'`
const bundled = await build({
  stdin: { contents: source, resolveDir: '.' },
  bundle: true,
  format: 'esm',
  platform: 'node',
  loader: { '.pl': 'text' },
  write: false,
})
const { toJsonSchema, configSchema, rulesSchema, auditSchema, reportSchema } = await import(
  `data:text/javascript;base64,${Buffer.from(bundled.outputFiles[0].contents).toString('base64')}`
)

function write(name, title, schema, definitions) {
  // A check written as a function has no counterpart in JSON Schema, so editors are a little more lenient.
  const { $schema, ...body } = toJsonSchema(schema, {
    typeMode: 'input',
    ignoreActions: ['check', 'finite'],
    definitions,
  })
  writeFileSync(
    `schemas/${name}.schema.json`,
    `${JSON.stringify({ $schema, title, ...body }, undefined, 2)}\n`,
  )
}

mkdirSync('schemas', { recursive: true })
write('oracle', 'oracle.yml of oracle-regress', configSchema, { rules: rulesSchema })
write('audit', 'JSON audit of oracle-regress', auditSchema)
write('report', 'JSON report of oracle-regress', reportSchema)
