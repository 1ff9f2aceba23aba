const rowsOf = (columns) =>
  Object.values(columns)[0].map((_, row) => Object.values(columns).map((cells) => cells[row]))

const separated = (separator) => (columns) =>
  [Object.keys(columns), ...rowsOf(columns)].map((cells) => `${cells.join(separator)}\n`).join('')

const records = (columns) =>
  rowsOf(columns).map(
    (cells) =>
      `{${Object.keys(columns)
        .map((name, at) => `"${name}": ${cells[at]}`)
        .join(', ')}}`,
  )

/** Ways to write the same named columns, each with the key of `fields` for a column. */
export const FORMS = {
  CSV: { as: 'table', write: separated(','), key: (name) => name },
  'free text': { as: 'numeric', write: separated('  '), key: (name) => name },
  'JSON records': {
    as: 'json',
    write: (columns) => `[${records(columns).join(',\n')}]\n`,
    key: (name) => `/*/${name}`,
  },
  'JSON Lines': {
    as: 'json',
    write: (columns) => `${records(columns).join('\n')}\n`,
    key: (name) => `/${name}`,
  },
  'JSON arrays': {
    as: 'json',
    write: (columns) =>
      `{${Object.entries(columns)
        .map(([name, cells]) => `"${name}": [${cells}]`)
        .join(',\n')}}\n`,
    key: (name) => `/${name}`,
  },
}
