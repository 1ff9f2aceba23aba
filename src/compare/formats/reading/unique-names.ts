/** Makes a function that turns the second use of a name into "name#2". FITS and VTK both let variables share a name. */
export function numberRepeats(): (name: string) => string {
  const counts = new Map<string, number>()
  return (name) => {
    const count = (counts.get(name) ?? 0) + 1
    counts.set(name, count)
    return count === 1 ? name : `${name}#${count}`
  }
}
