import {
  type Command,
  type List,
  type Pipeline,
  type Script,
  type ShellWord,
  unquoted,
} from './syntax-tree.js'

const BLANKS = /(?:[ \t]|\\\n)*(?:#[^\n]*)?/y
const PIPE = /\|(?!\|)&?/y
const SEPARATOR = /&&|\|\||;(?![;&])|&/y
const REDIRECTION = /\d*(?:<<<|<<-?|<[&>]|>[>&|]|[<>](?!\())|&>>?/y
const END_OF_LIST = /$|\)|;[;&]|(?:\}|then|elif|else|fi|do|done|esac)(?![^\s;&|<>()])/y
const KEYWORD = /\(|(?:\{|\[\[|if|while|until|for|case)(?=[\s(])/y
const FUNCTION_HEAD = /(?:function[ \t]+)?[\w.:-]+[ \t]*\([ \t]*\)|function[ \t]+[\w.:-]+(?=\s+\{)/y
/** Before a simple command, `time` may be a program. */
const TIMES_COMPOUND = /time(?: +-p)? +(?=\(|(?:\{|if|while|until|for|case)\s)/y
const ARITHMETIC = /\(\((?:[^()]|\([^()]*\))*\)\)/y
const ASSIGNMENT = /^[A-Za-z_]\w*\+?=/
const UNQUOTED_TEXT = /[^ \t\n;&|<>()\\'"`$]+|'[^']*'/y
const QUOTED_TEXT = /[^\\"`$]+/y
const DOCUMENT_TEXT = /[^\\`$]+|\$(?=')/y
const BRACED_TEXT = /[^\\'"`$}]+|'[^'}]*'/y
/** Backquotes with a backslash inside are not parsed, as the shell unescapes their text first. */
const BACKQUOTED = /`[^`\\]*`/y
/** An escape, other backquotes, arithmetic, or a `$` that opens nothing. Shells differ on where `$'\''` ends. */
const OPAQUE = /\\.|`(?:[^`\\]|\\.)*`|\$\(\((?:[^()]|\([^()]*\))*\)\)|\$(?![({]|'[^']*\\')/sy

class UnknownSyntax extends Error {}

/**
 * Finds the commands and pipelines in a script for sh or bash. It expands nothing.
 * Undefined for a syntax error, and for syntax that it does not know, such as bash's extended globs.
 */
export function parseScript(text: string): Script | undefined {
  try {
    return new ScriptParser(text).script()
  } catch (error) {
    if (error instanceof UnknownSyntax) return undefined
    throw error
  }
}

interface Nested {
  readonly bodies: List[]
  readonly conditions: List[]
  readonly queries: List[]
}

interface HereDocument {
  readonly delimiter: string
  readonly stripsTabs: boolean
  /** Takes the `$(...)` in its text. Absent where a quoted delimiter makes the text literal. */
  readonly nested?: Nested
}

class ScriptParser {
  readonly #text: string
  readonly #functions = new Set<string>()
  /** Here-documents whose text starts after the next line break. */
  readonly #documents: HereDocument[] = []
  #at: number

  constructor(text: string, start: number = 0) {
    this.#text = text
    this.#at = start
  }

  script(): Script {
    const list = this.#list()
    this.#expect(/$/y)
    return { text: this.#text, list, functions: this.#functions }
  }

  #list(): List {
    const list: Pipeline[] = []
    for (this.#lineBreaks(); !this.#sees(END_OF_LIST); this.#lineBreaks()) {
      const isNegated = this.#token(/!(?=\s)/y) !== undefined
      this.#token(TIMES_COMPOUND)
      const stages = [this.#command()]
      while (this.#token(PIPE)) {
        this.#lineBreaks()
        stages.push(this.#command())
      }
      const operator = this.#token(SEPARATOR)
      const endsLine = this.#lineBreaks()
      const separator = endsLine && (operator ?? ';') === ';' ? '\n' : (operator ?? '')
      list.push({ stages, isNegated, separator })
      if (separator === '') break
    }
    if (/&&|\|\|/.test(list.at(-1)?.separator ?? '')) throw new UnknownSyntax()
    return list
  }

  #command(): Command {
    if (this.#sees(END_OF_LIST)) throw new UnknownSyntax()
    const start = this.#at
    const head = this.#take(FUNCTION_HEAD)
    if (head) {
      this.#functions.add(head.replace(/^function\s+|\s*\(.*/g, ''))
      this.#lineBreaks()
      // Whoever calls the function may test its status.
      const { end, bodies, conditions, queries } = this.#command()
      const inner = { bodies: [], conditions, queries: [...bodies, ...queries] }
      return { start, end, words: [], isCompound: true, ...inner }
    }
    const nested: Nested = { bodies: [], conditions: [], queries: [] }
    const arithmetic = this.#sees(/\(\(/y) ? this.#expect(ARITHMETIC) : undefined
    const keyword = arithmetic ?? this.#take(KEYWORD)
    if (keyword && !arithmetic) this.#compound(keyword, nested)
    const words: ShellWord[] = []
    let end = this.#at
    for (; ; end = this.#at) {
      if (this.#redirection(nested)) continue
      const word = keyword ? undefined : this.#word(nested)
      if (!word) break
      if (words.length > 0 || !ASSIGNMENT.test(word.text)) words.push(word)
    }
    if (end === start) throw new UnknownSyntax()
    return { start, end, words, isCompound: keyword !== undefined, ...nested }
  }

  #compound(keyword: string, nested: Nested): void {
    const until = (closer: RegExp, lists: List[] = nested.bodies): string => {
      lists.push(this.#list())
      return this.#expect(closer)
    }
    if (keyword === '(') until(/\)/y)
    else if (keyword === '{') until(/\}/y)
    else if (keyword === '[[') this.#expect(/.*?\s\]\](?![^\s;&|)])/y)
    else if (keyword === 'if') {
      let next = 'elif'
      while (next === 'elif') {
        until(/then/y, nested.conditions)
        next = until(/elif|else|fi/y)
      }
      if (next === 'else') until(/fi/y)
    } else if (keyword === 'case') this.#caseBranches(nested)
    else {
      if (keyword === 'for') this.#loopHead(nested)
      else until(/do/y, nested.conditions)
      until(/done/y)
    }
  }

  #loopHead(nested: Nested): void {
    if (!this.#token(ARITHMETIC)) this.#expect(/\w+/y)
    if (this.#token(/in\b/y)) while (this.#word(nested));
    this.#token(/;/y)
    this.#lineBreaks()
    this.#expect(/do(?=\s)/y)
  }

  #caseBranches(nested: Nested): void {
    this.#word(nested)
    this.#expect(/in(?=\s)/y)
    for (this.#lineBreaks(); !this.#token(/esac\b/y); this.#lineBreaks()) {
      this.#token(/\(/y)
      while (this.#word(nested) && this.#token(/\|/y));
      this.#expect(/\)/y)
      nested.bodies.push(this.#list())
      this.#token(/;;&?|;&/y)
    }
  }

  #redirection(nested: Nested): boolean {
    const operator = this.#token(REDIRECTION)
    if (operator === undefined) return false
    const target = this.#word(nested)
    if (!target) throw new UnknownSyntax()
    if (/^\d*<<-?$/.test(operator))
      this.#documents.push({
        delimiter: unquoted(target.text),
        stripsTabs: operator.endsWith('-'),
        nested: /['"\\]/.test(target.text) ? undefined : nested,
      })
    return true
  }

  #word(nested: Nested): ShellWord | undefined {
    this.#take(BLANKS)
    const start = this.#at
    if (this.#take(/[<>]\(/y)) this.#substitution(nested)
    if (this.#take(/[A-Za-z_]\w*\+?=\(/y)) this.#arrayItems(nested)
    else this.#parts(UNQUOTED_TEXT, nested)
    return this.#at === start ? undefined : { text: this.#text.slice(start, this.#at), start }
  }

  #arrayItems(nested: Nested): void {
    do this.#lineBreaks()
    while (this.#word(nested))
    this.#expect(/\)/y)
  }

  #parts(plainText: RegExp, nested: Nested): void {
    for (;;) {
      if (this.#take(plainText) || this.#backquoted(nested) || this.#take(OPAQUE)) continue
      if (this.#take(/\$\((?!\()/y)) this.#substitution(nested)
      else if (this.#take(/\$\{/y)) this.#enclosed(BRACED_TEXT, '}', nested)
      else if (plainText !== QUOTED_TEXT && this.#take(/"/y)) this.#enclosed(QUOTED_TEXT, '"', nested)
      else return
    }
  }

  #enclosed(plainText: RegExp, closer: string, nested: Nested): void {
    this.#parts(plainText, nested)
    if (this.#text[this.#at++] !== closer) throw new UnknownSyntax()
  }

  #backquoted(nested: Nested): boolean {
    const start = this.#at + 1
    if (!this.#take(BACKQUOTED)) return false
    nested.queries.push(new ScriptParser(this.#text.slice(0, this.#at - 1), start).script().list)
    return true
  }

  #substitution(nested: Nested): void {
    nested.queries.push(this.#list())
    this.#expect(/\)/y)
  }

  /** Passes any line breaks, with the here-documents that follow them. */
  #lineBreaks(): boolean {
    let hasAny = false
    while (this.#token(/\n/y)) {
      hasAny = true
      for (const document of this.#documents.splice(0)) this.#hereDocument(document)
    }
    return hasAny
  }

  #hereDocument({ delimiter, stripsTabs, nested }: HereDocument): void {
    const start = this.#at
    let end: number
    let line: string | undefined
    do {
      end = this.#at
      line = this.#take(/[^\n]*\n|[^\n]+/y)?.replace(stripsTabs ? /^\t+|\n/g : /\n/, '')
    } while (line !== undefined && line !== delimiter)
    if (nested) new ScriptParser(this.#text.slice(0, end), start).#parts(DOCUMENT_TEXT, nested)
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at
    const text = pattern.exec(this.#text)?.[0]
    this.#at += text?.length ?? 0
    return text
  }

  #token(pattern: RegExp): string | undefined {
    this.#take(BLANKS)
    return this.#take(pattern)
  }

  #sees(pattern: RegExp): boolean {
    this.#take(BLANKS)
    pattern.lastIndex = this.#at
    return pattern.test(this.#text)
  }

  #expect(pattern: RegExp): string {
    const text = this.#token(pattern)
    if (text === undefined) throw new UnknownSyntax()
    return text
  }
}
