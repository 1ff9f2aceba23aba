declare module '*/h5wasm/dist/esm/hdf5_util.js' {
  /** Starts a new copy of the HDF5 library. */
  export default function startLibrary(options: object): Promise<typeof import('h5wasm').Module>
}
