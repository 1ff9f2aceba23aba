// Smoke from a chimney, carried by a meandering wind and spread by diffusion. Writes a VTK image for ParaView.
import { readFileSync, writeFileSync } from 'node:fs'
import { deflateSync } from 'node:zlib'

const [casePath, resultPath] = process.argv.slice(2)
const { wind, meander, diffusivity, seconds } = JSON.parse(readFileSync(casePath, 'utf8'))
const [nx, ny, dx, dt] = [72, 44, 10, 0.5]
const chimney = { i: 6, j: ny / 2 }

let concentration = new Float64Array(nx * ny)
for (let time = 0; time < seconds; time += dt) {
  // Upwind differences, with clean air all around.
  concentration = concentration.map((here, at, all) => {
    const [i, j] = [at % nx, Math.floor(at / nx)]
    const [west, east] = [i > 0 ? all[at - 1] : 0, i < nx - 1 ? all[at + 1] : here]
    const [south, north] = [j > 0 ? all[at - nx] : 0, j < ny - 1 ? all[at + nx] : 0]
    const across = meander * Math.cos((i - chimney.i) / 8)
    const carried = wind * (here - west) + Math.abs(across) * (here - (across > 0 ? south : north))
    const spread = diffusivity * (west + east + south + north - 4 * here)
    const emitted = Math.exp(-((i - chimney.i) ** 2 + (j - chimney.j) ** 2) / 8)
    return here + dt * (emitted - carried / dx + spread / dx ** 2)
  })
}

/** One block of zlib data after a header that gives its sizes, each in base64. */
function compressed(values) {
  const packed = deflateSync(values)
  const header = Uint32Array.of(1, values.byteLength, values.byteLength, packed.length)
  return Buffer.from(header.buffer).toString('base64') + packed.toString('base64')
}

const extent = `0 ${nx - 1} 0 ${ny - 1} 0 0`
writeFileSync(
  resultPath,
  `<?xml version="1.0"?>
<VTKFile type="ImageData" byte_order="LittleEndian" compressor="vtkZLibDataCompressor">
  <ImageData WholeExtent="${extent}" Origin="0 0 0" Spacing="${dx} ${dx} ${dx}">
    <Piece Extent="${extent}">
      <PointData Scalars="concentration">
        <DataArray type="Float32" Name="concentration" format="binary">
          ${compressed(Float32Array.from(concentration))}
        </DataArray>
      </PointData>
    </Piece>
  </ImageData>
</VTKFile>
`,
)
