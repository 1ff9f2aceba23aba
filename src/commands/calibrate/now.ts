/** When the runs took place, in milliseconds since 1970. */
export interface Period {
  readonly from: number
  readonly to: number
}

const MINUTE_MS = 60_000
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ')
const CLOCK = /(\d\d?):([\d ]\d)(?::[\d ]\d(?:[.,]\d+)?)?(?: ?[AP]M)?(?: ?[-+]\d\d:?\d\d)?/i

/** Whether a printed date or time is the clock's, and not a result that happens to be a date. */
export function isNow(stamp: string, period: Period): boolean {
  const moments = momentsOf(period)
  if (/^1\d{9}(\d{3})?(\.\d+)?$/.test(stamp)) {
    const time = Number(stamp.slice(0, 10)) * 1000
    return time > period.from - MINUTE_MS && time < period.to + MINUTE_MS
  }
  const spaced = stamp.replace(/^(\d{4})(\d\d)(\d\d).*/, '$1-$2-$3')
  const date = spaced.replace(CLOCK, ' ')
  if (/\d/.test(date)) return moments.some((moment) => namesDay(date, moment))
  const [, hour, minute] = (CLOCK.exec(stamp) ?? []).map(Number)
  return moments.some((at) => at.getUTCHours() % 12 === Number(hour) % 12 && at.getUTCMinutes() === minute)
}

/** Each minute of the period, in UTC and with the local time as if it were UTC. */
function momentsOf({ from, to }: Period): Date[] {
  const times = Array.from({ length: Math.ceil((to - from) / MINUTE_MS) + 1 }, (_, step) =>
    Math.min(to, from + step * MINUTE_MS),
  )
  return times.flatMap((time) => [
    new Date(time),
    new Date(time - new Date(time).getTimezoneOffset() * MINUTE_MS),
  ])
}

function namesDay(date: string, moment: Date): boolean {
  const [year, month, day] = [moment.getUTCFullYear(), moment.getUTCMonth() + 1, moment.getUTCDate()]
  const numbers = (date.match(/\d+/g) ?? []).map(Number).join()
  const orders = date.toLowerCase().includes(MONTHS[month - 1] ?? '')
    ? [[day], [day, year], [year, day]]
    : [year, year % 100].flatMap((written) => [
        [written, month, day],
        [month, day, written],
        [day, month, written],
      ])
  return orders.some((order) => order.join() === numbers)
}
