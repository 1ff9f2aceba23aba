/** scripts/bundle.mjs turns such an import into the text of a bundled browser script or style sheet. */
declare module '*?inline' {
  const text: string
  export default text
}
