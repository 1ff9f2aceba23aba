// Heat conduction along a rod with fixed ends, by explicit finite differences.
import { readFileSync, writeFileSync } from 'node:fs'

const [casePath, resultPath, cellCount] = process.argv.slice(2)
if (!cellCount) {
  console.error('usage: heat.mjs CASE.json RESULT CELLS')
  process.exit(64)
}

const { length, conductivity, diffusivity, initial, left, right, seconds } = JSON.parse(
  readFileSync(casePath, 'utf8'),
)
const cells = Number(cellCount)
const dx = length / cells
// The scheme is stable while diffusivity * dt / dx^2 stays below one half.
const steps = Math.ceil((seconds * diffusivity) / (0.25 * dx * dx))
const rate = (diffusivity * seconds) / steps / (dx * dx)

let temperature = [left, ...Array(cells - 1).fill(initial), right]
for (let step = 0; step < steps; step++) {
  temperature = temperature.map((here, i, all) =>
    i === 0 || i === cells ? here : here + rate * (all[i - 1] - 2 * here + all[i + 1]),
  )
}

const rows = temperature.slice(0, -1).map((here, i) => {
  const next = temperature[i + 1]
  const flux = (-conductivity * (next - here)) / dx
  return [(i + 0.5) * dx, (here + next) / 2, flux]
    .map((value) => value.toExponential(9).padStart(17))
    .join('')
})
const header = [
  `# written ${new Date().toISOString()}`,
  `# ${cells} cells, ${steps} steps`,
  `#${'x'.padStart(16)}${'temperature'.padStart(17)}${'flux'.padStart(17)}`,
]
writeFileSync(resultPath, `${[...header, ...rows].join('\n')}\n`)
