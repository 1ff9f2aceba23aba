// The notices that the licences of bundled packages ask us to pass on.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/** `inputs` are the paths of the bundled files. */
export function licenceNotices(inputs) {
  const folders = new Set(
    inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean),
  )
  const notices = new Set([...folders].map(noticeOf))
  return `oracle-regress bundles the packages below.\n\n${[...notices].sort().join('\n\n')}\n`
}

function noticeOf(folder) {
  const { name, version, license, licenses, author } = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  )
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .sort()
    .map((file) => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim())
  const kind = license ?? licenses?.[0]?.type ?? (texts.length > 0 ? 'see below' : 'no licence stated')
  const credit = author ? ` Its author is ${author.name ?? author}.` : ''
  return [
    `===== ${name} ${version} (${kind}) =====`,
    ...(texts.length > 0 ? texts : [`The package ships no licence file.${credit}`]),
  ].join('\n\n')
}
