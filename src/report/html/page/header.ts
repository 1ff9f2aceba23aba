import type { PageData } from '../page-data.js'
import { button, element } from './element.js'

export function headerElement(data: PageData): HTMLElement {
  const shares = data.counts.map(({ status, count, text }) => {
    const share = element('span', { 'data-status': status, title: text })
    share.style.flexGrow = String(count)
    return share
  })
  return element(
    'header',
    { 'data-result': data.result },
    element('div', { class: 'brand' }, element('span', {}, 'oracle-regress'), themeButton()),
    element('h1', {}, data.title),
    element('p', { class: 'run' }, ...data.facts.map((fact) => element('span', {}, fact))),
    element('div', { class: 'shares', 'aria-hidden': 'true' }, ...shares),
  )
}

/** The theme follows the system until the reader chooses. */
function themeButton(): HTMLElement {
  const { dataset } = document.documentElement
  const apply = (dark: boolean): void => {
    dataset.theme = dark ? 'dark' : 'light'
    control.textContent = dark ? 'Light theme' : 'Dark theme'
  }
  const control = button({ class: 'chip' }, () => apply(dataset.theme !== 'dark'))
  const system = matchMedia('(prefers-color-scheme: dark)')
  system.addEventListener('change', () => apply(system.matches))
  apply(system.matches)
  return control
}
