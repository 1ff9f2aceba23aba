export type ElementChild = Node | string | false | undefined

/** The page's only way to make markup. Strings become text nodes, so output can never become HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>>,
  ...children: readonly ElementChild[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value)
  for (const child of children) if (child) node.append(child)
  return node
}

export function button(
  attributes: Readonly<Record<string, string>>,
  onClick: () => void,
  ...children: readonly ElementChild[]
): HTMLButtonElement {
  const node = element('button', { type: 'button', ...attributes }, ...children)
  node.addEventListener('click', onClick)
  return node
}

/** Shows which one of a set of buttons is chosen. */
export function press(buttons: readonly HTMLElement[], chosen: number): void {
  for (const [index, node] of buttons.entries()) node.setAttribute('aria-pressed', String(index === chosen))
}

/** A marker in a picture. Its place is given as fractions of the picture's width and height. */
export function ring(): { readonly node: HTMLElement; readonly moveTo: (x: number, y: number) => void } {
  const node = element('span', { class: 'ring' })
  const moveTo = (x: number, y: number): void => {
    node.style.left = `${100 * x}%`
    node.style.top = `${100 * y}%`
  }
  return { node, moveTo }
}
