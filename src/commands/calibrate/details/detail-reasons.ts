/** The reasons why a token is a detail of the run. Each becomes the comment beside its rule in oracle.yml. */
export const TIMER = 'how long the run took'
export const SYSTEM = 'what the system counted'
export const CURRENT_DATE = 'the date or time of the run'

/** For each kind of row, the reason why each of its tokens is a detail of the run, or undefined if it is a result. */
export type Details = Map<string, (string | undefined)[]>

export const SPEED = 'the speed of the run'
