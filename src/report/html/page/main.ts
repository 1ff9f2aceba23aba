import type { PageData } from '../page-data.js'
import { element } from './element.js'
import { headerElement } from './header.js'
import { testList } from './test-list.js'
import { warningsElement } from './warnings.js'

function keysElement(): HTMLElement {
  const key = (name: string): HTMLElement => element('kbd', {}, name)
  const hints = [key('/'), ' search ', key('j'), key('k'), ' next and previous test ', key('Enter'), ' open']
  return element('footer', {}, ...hints)
}

function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return
  const typing = event.target instanceof HTMLInputElement
  if (typing ? event.key === 'Enter' : event.key === 'j') focusTest(1)
  else if (!typing && event.key === 'k') focusTest(-1)
  else if (!typing && event.key === '/') document.querySelector('input')?.select()
  else return
  event.preventDefault()
}

function focusTest(step: 1 | -1): void {
  const current = document.activeElement?.closest('.test')
  const neighbour = step > 0 ? current?.nextElementSibling : current?.previousElementSibling
  const target = current ? neighbour : document.querySelector('.test')
  target?.querySelector('summary')?.focus()
}

const data: PageData = JSON.parse(document.getElementById('data')?.textContent ?? '')
document.body.append(headerElement(data))
if (data.warnings.length + data.runFailures.length > 0) document.body.append(warningsElement(data))
document.body.append(testList(data), keysElement())
document.addEventListener('keydown', onKey)
