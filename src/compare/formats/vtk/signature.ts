/** The XML files that hold their own data. The others, such as .pvd and .pvtu, only name further files. */
export const XML_DATASETS: readonly string[] = [
  'ImageData',
  'RectilinearGrid',
  'StructuredGrid',
  'PolyData',
  'UnstructuredGrid',
  'Table',
]

const LEGACY = /^\s*# *vtk DataFile Version/i
const XML =
  /^(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?(?:<!--(?:(?!-->)[\s\S])*-->\s*)*<VTKFile\s[^>]*?\btype\s*=\s*["'](\w+)/

export function isLegacyVtk(head: Buffer): boolean {
  return LEGACY.test(head.toString('latin1', 0, 100))
}

export function isVtk(head: Buffer): boolean {
  return isLegacyVtk(head) || XML_DATASETS.includes(XML.exec(head.toString('latin1', 0, 4096))?.[1] ?? '')
}

/** Whether the values are in base64, which looks like text but has no numbers that a tolerance could apply to. */
export function hasEncodedArrays(head: Buffer): boolean {
  return isVtk(head) && /\sformat\s*=\s*["'](?:binary|appended)/.test(head.toString('latin1'))
}
