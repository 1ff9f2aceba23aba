import type { ByteSource } from '../reading/byte-source.js'
import { bytesOfType, numberBlocks } from '../reading/decode.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import type { ArrayFile, VariableGroup } from '../reading/reader.js'
import { memberBytes } from '../reading/streams.js'
import { numberRepeats } from '../reading/unique-names.js'
import { corrupt, unsupported } from '../reading/unreadable.js'
import { countOf, type NumberType, unreadableVariable, type Variable } from '../reading/variable.js'
import { asciiTable } from './ascii-table.js'
import { binaryTable } from './binary-table.js'
import { readCards } from './cards.js'
import { FitsHeader } from './header.js'
import { OF_IMAGE, withPhysicalValues } from './scaling.js'
import { BLOCK_BYTES } from './signature.js'
import { type HeaderDataUnit, tableOf } from './table.js'

const BOOKKEEPING = ['CHECKSUM', 'DATASUM', 'DATE']
/** These keywords only say which features of FITS a file may use, so they are not compared. */
const FEATURE_KEYWORDS = ['SIMPLE', 'EXTEND', 'LONGSTRN']

interface TypedUnit extends HeaderDataUnit {
  /** The value of XTENSION, or "GROUPS" for the random groups that radio astronomy uses. */
  readonly kind: string
  readonly type: NumberType
  readonly parameters: number
  readonly groups: number
}

export async function readFits(source: ByteSource): Promise<ArrayFile> {
  const startsWith = (word: string, offset: number): boolean =>
    word.startsWith(source.upTo(offset, word.length).toString('latin1'))
  if (!startsWith('SIMPLE  =', 0)) throw corrupt('it does not start as a FITS file does')
  const [variables, groups, bookkeeping] = [[] as Variable[], [] as VariableGroup[], new Set<string>()]
  const uniqueName = numberRepeats()
  let [offset, cardCount] = [0, 0]
  for (let index = 0; index === 0 || (offset < source.size && startsWith('XTENSION', offset)); index++) {
    const { cards, end } = readCards(source, offset)
    cardCount += cards.length
    checkLimit(cardCount, READ_LIMITS.variables, 'cards')
    const header = new FitsHeader(cards)
    for (const keyword of BOOKKEEPING) if (header.take(keyword) !== undefined) bookkeeping.add(`*@${keyword}`)
    const unit = unitOf(source, header, uniqueName(nameOf(header, index)), end)
    offset = end + Math.ceil(unit.size / BLOCK_BYTES) * BLOCK_BYTES
    source.require(end, offset - end)
    const parts = await variablesOf(unit)
    const attributes = header.attributes()
    for (const part of parts) variables.push(part.path === unit.name ? { ...part, attributes } : part)
    if (!parts.some(({ path }) => path === unit.name)) groups.push({ path: unit.name, attributes })
  }
  return {
    variables: [...variables, ...trailingBytes(source, offset)],
    groups,
    bookkeeping: [...bookkeeping],
  }
}

/** Names a unit "PRIMARY", "SCI", "SCI,2" for a later version, or "HDU3" for an extension with no name. */
function nameOf(header: FitsHeader, index: number): string {
  if (index === 0) return 'PRIMARY'
  const [name, version] = [header.text('EXTNAME') || `HDU${index}`, header.text('EXTVER') || '1']
  return version === '1' ? name : `${name},${version}`
}

function unitOf(source: ByteSource, header: FitsHeader, name: string, start: number): TypedUnit {
  for (const keyword of FEATURE_KEYWORDS) header.take(keyword)
  const [type, rank] = [header.pixelType('BITPIX'), header.count('NAXIS')]
  checkLimit(rank, READ_LIMITS.dimensions, 'dimensions in a variable')
  const axes = Array.from({ length: rank }, (_, axis) => header.count(`NAXIS${rank - axis}`))
  const hasGroups = header.take('GROUPS') === true && axes.at(-1) === 0
  if (hasGroups) axes.pop()
  const extension = header.text('XTENSION')
  const declared = [header.count('PCOUNT', 0), header.count('GCOUNT', 1)] as const
  const [parameters, groups] = hasGroups || extension ? declared : [0, 1]
  const size = rank === 0 ? 0 : bytesOfType(type) * groups * (parameters + countOf(axes))
  return {
    source,
    header,
    name,
    axes,
    start,
    size,
    type,
    parameters,
    groups,
    kind: hasGroups ? 'GROUPS' : extension,
  }
}

async function variablesOf(unit: TypedUnit): Promise<Variable[]> {
  const { source, header, name: path, axes, start, size, type, kind } = unit
  if (kind === 'GROUPS') return randomGroups(unit)
  if (kind === 'TABLE') return asciiTable(tableOf(unit))
  if (kind === 'BINTABLE' || kind === 'A3DTABLE') {
    if (header.peek('ZIMAGE') !== true && header.peek('ZTABLE') !== true) return binaryTable(tableOf(unit))
    return [unreadableVariable(path, [], unsupported('tile compression'))]
  }
  if (kind !== '' && kind !== 'IMAGE')
    return [unreadableVariable(path, [], unsupported(`the extension type ${kind}`))]
  if (axes.length === 0) return []
  if (unit.parameters !== 0 || unit.groups !== 1)
    throw corrupt(`the image ${path} declares parameters or groups`)
  const blocks: Variable['blocks'] = () => numberBlocks(source.chunks(start, size), type, 'big')
  return [withPhysicalValues({ path, shape: axes, type, blocks }, header, OF_IMAGE)]
}

/** Reads random groups, each of which is some parameters followed by an array. */
function randomGroups(unit: TypedUnit): Variable[] {
  const { source, header, name, axes, start, size, type, parameters, groups } = unit
  const width = bytesOfType(type)
  const part = (member: string, shape: readonly number[], offset: number): Variable => {
    const blocks: Variable['blocks'] = () => {
      const bytes = memberBytes(
        source.chunks(start, size),
        size / groups,
        offset * width,
        countOf(shape) * width,
      )
      return numberBlocks(bytes, type, 'big')
    }
    return { path: `${name}/${member}`, shape: [groups, ...shape], type, blocks }
  }
  return [
    part('parameters', [parameters], 0),
    withPhysicalValues(part('array', axes, parameters), header, OF_IMAGE),
  ]
}

/** Whatever follows the last extension is compared too, unless it is only padding. */
function trailingBytes(source: ByteSource, offset: number): Variable[] {
  const length = source.size - offset
  for (const chunk of source.chunks(offset, length)) {
    if (chunk.every((byte) => byte === 0 || byte === 32)) continue
    const blocks: Variable['blocks'] = () => numberBlocks(source.chunks(offset, length), 'uint8', 'big')
    return [{ path: 'trailing bytes', shape: [length], type: 'uint8', isExact: true, blocks }]
  }
  return []
}
