/**
 * A mistake in how oracle-regress was called or configured, or a fault of the machine. The message names the
 * place, the cause and the fix. A regression is a result, never an error.
 */
export declare class UsageError extends Error {
	readonly name: string;
}
/** Something that may have gone unchecked. It fails a run only under `strict`. */
export interface Warning {
	/** A name that stays the same in later releases, such as `orphan`. `allow` takes it. */
	readonly code: string;
	/** One line that names the file or key, and says what to do. */
	readonly message: string;
}
/** A way to read content. */
export type FormatName = "bytes" | "text" | "numeric" | "table" | "json" | "netcdf" | "hdf5" | "fits" | "npy" | "raw" | "vtk" | "png" | "xml" | "yaml";
/** How far a number may move. A value passes when it meets any one of the bounds. */
export interface Tolerances {
	/** Absolute part of `abs(actual - expected) <= tolerance + relTolerance * abs(expected)`. */
	readonly tolerance?: number;
	/** Relative part of that bound, as a fraction of the oracle's value. */
	readonly relTolerance?: number;
	/** Also pass within this many units of the oracle number's last printed digit. Not for integers. */
	readonly lastDigit?: number;
	/** Also pass within this fraction of the largest magnitude in the same column or variable. */
	readonly peakTolerance?: number;
	/** Also pass a float of a binary format within this many units in its last place. */
	readonly ulps?: number;
	/** Two values both written as integers must be equal. */
	readonly exactIntegers?: boolean;
}
/** The rules of one column, JSON Pointer or variable. */
export interface FieldRules extends Tolerances {
	/** Values that lie a whole number of periods apart are equal, as angles are at 360. */
	readonly period?: number;
	/** All the values may be negated together, but not single ones. */
	readonly upToSign?: boolean;
	/** The elements of this JSON array may come in any order. */
	readonly unordered?: boolean;
}
/** Rules for each line that fits `match`, or for each block of lines from `from` to `to`, both included. */
export interface Section<Pattern = string> extends Tolerances {
	readonly match?: Pattern;
	readonly from?: Pattern;
	readonly to?: Pattern;
	/** Values that lie a whole number of periods apart are equal. */
	readonly period?: number;
	/** Drop these lines. */
	readonly ignore?: boolean;
	/** Compare nothing outside the sections that have this. */
	readonly only?: boolean;
}
/** Text that may vary: a built-in kind, a regular expression, or a timestamp in a strftime format. */
export type Mask<Pattern = string> = "timestamp" | "duration" | "uuid" | "address" | "ansi" | Exclude<Pattern, string> | {
	readonly regex: Pattern;
} | {
	readonly timestamp: string;
};
/** The type of the values in a file with no header. */
export type RawType = `${"int" | "uint"}${8 | 16 | 32 | 64}` | `float${16 | 32 | 64}` | `complex${64 | 128}` | "string";
/** How to read a file that has no header. */
export interface RawLayout {
	/** By default `float64`. With `fortran` it may be a list: one type for each record, the last repeating. */
	readonly type?: RawType | readonly RawType[];
	/** By default `little`. With `fortran`, the byte order is read from the record markers. */
	readonly endian?: "little" | "big";
	/** How many bytes at the start are not compared. */
	readonly skip?: number;
	/** Whether the file is the sequential unformatted records of a Fortran program. */
	readonly fortran?: boolean;
	/** The lengths of the array's dimensions, so that a failure can give indices and heat maps. */
	readonly shape?: readonly number[];
}
/** How far the pixels of a PNG image may move. No other tolerance applies to them. */
export interface PixelRules {
	/** How many levels of 255 each channel of each pixel may move. */
	readonly tolerance?: number;
	/** The fraction of the pixels that may move further. */
	readonly share?: number;
}
/** What counts as equal. With no rule, text must match exactly. */
export interface Rules<Pattern = string> extends Tolerances {
	/** How to read both sides. `auto` decides from the content, the oracle's name and the other rules. */
	readonly as?: "auto" | FormatName;
	/** Column name, 1-based column number, JSON Pointer, variable or a glob of them, mapped to its own rules or to `ignore`. */
	readonly fields?: Readonly<Record<string, FieldRules | "ignore">>;
	/** Lines and blocks with rules of their own. The first entry that fits a line wins. */
	readonly sections?: readonly Section<Pattern>[];
	/** With `by-name`, a table's columns may come in any order, and an ignored one may be absent or extra. */
	readonly columns?: "in-order" | "by-name";
	/** How to read a binary file that has no header. It implies `as: raw`. */
	readonly raw?: RawLayout;
	readonly pixels?: PixelRules;
	readonly masks?: readonly Mask<Pattern>[];
	/** Regular expressions: matching lines are dropped. */
	readonly ignoreLines?: readonly Pattern[];
	/** Regular expressions: matching lines are counted, but their content is ignored. */
	readonly maskLines?: readonly Pattern[];
	/** Regular expressions: only matching lines are kept. */
	readonly onlyLines?: readonly Pattern[];
	/** Lines may come in any order. Duplicates are counted and tolerances still apply. */
	readonly unordered?: boolean;
	/** A shell command that turns each side, given on stdin, into text first. */
	readonly filter?: string;
	/** A shell command given `{expected}` and `{actual}`. Exit status 0 passes. */
	readonly checker?: string;
}
/** Rules as the library takes them: a regular expression may be a string or a `RegExp`. */
export type GivenRules = Rules<string | RegExp>;
/** What a comparator is told about the file that it compares. */
export interface ComparedFile {
	/** The oracle's path, as messages give it. Empty for values in memory that were given no `name`. */
	readonly name: string;
}
/**
 * Decides a comparison in place of the rules. Only `true` or `{ equal: true }` passes,
 * and `'rules'` hands the file back to the rules.
 */
export type FileComparator = (expected: Uint8Array, actual: Uint8Array, file: ComparedFile) => ComparatorVerdict | "rules" | Promise<ComparatorVerdict | "rules">;
/** A comparator that decides on every file from its bytes alone. */
export type Comparator = (expected: Uint8Array, actual: Uint8Array) => ComparatorVerdict | Promise<ComparatorVerdict>;
export type ComparatorVerdict = boolean | {
	readonly equal: boolean;
	readonly message?: string;
};
/** The verdict on one output, with its explanation. It is plain JSON, and its size is limited. */
export interface Comparison {
	readonly equal: boolean;
	/** How the two sides were read. */
	readonly as: FormatName | "checker" | "comparator";
	/** One line on how much differs, such as "3 of 120 values differ". Absent when equal. */
	readonly summary?: string;
	/** The likely reason for the failure. It is present only when the evidence is clear. */
	readonly cause?: Cause;
	/** Numbers compared by value, and how many of them failed. */
	readonly values?: {
		readonly compared: number;
		readonly differing: number;
	};
	readonly first?: Difference;
	/** The number furthest beyond its bound. */
	readonly worst?: Difference;
	/**
	 * The number that moved most. It is given only when the error of `worst` is far smaller, as with noise
	 * around zero.
	 */
	readonly largest?: Difference;
	/**
	 * The smallest value of each tolerance that would pass if the other rules stayed as they are. This is a
	 * measurement: see `advice` for what is recommended.
	 */
	readonly suggestion?: {
		readonly tolerance?: number;
		readonly relTolerance?: number;
	};
	/** Rules that together make the comparison pass, such as "last-digit: 1". Empty where the change does not look like noise. */
	readonly advice?: readonly string[];
	/** For a pass under a tolerance, the largest fraction of its tolerance that any value used, from 0 to 1. */
	readonly toleranceUsed?: number;
	readonly binary?: {
		readonly expectedSize: number;
		readonly actualSize: number;
		readonly offset: number;
	};
	/** The start of the unified diff: hunks only, with invisible characters spelt out. For an array format, a table. */
	readonly diff?: string;
	/** Whether `diff` leaves differences out. */
	readonly diffTruncated?: boolean;
	/** Which numbers fail in the changed lines of `diff`. Their other numbers are within tolerance. */
	readonly diffMarks?: readonly DiffMark[];
	/** A hash of the change. Two comparisons have the same signature only when they fail by the same change. */
	readonly signature?: string;
	/** The columns of a numeric table that failed, worst first. */
	readonly plots?: readonly Plot[];
	/** The variables of two or more dimensions that failed, worst first. */
	readonly heatMaps?: readonly HeatMap[];
	/** The pictures of a PNG image that fails. */
	readonly images?: Images;
	/** Warnings about what the rules may leave unchecked. They do not change `equal`. */
	readonly warnings?: readonly Warning[];
}
export interface Cause {
	readonly kind: "columns-swapped" | "sign-flipped" | "scaled" | "shifted" | "nan" | "overflow" | "cut-short" | "reordered" | "whitespace" | "final-newline" | "encoding" | "timestamps" | "invalid-json" | "diverges" | "noise" | "conflict-markers" | "line-endings" | "unended-section" | "columns-differ" | "variables-differ" | "transposed" | "fill-values" | "unreadable";
	/** One line, such as "the sign of column energy is flipped". */
	readonly message: string;
}
export interface Difference {
	/** The 1-based line in the oracle. */
	readonly line?: number;
	/** A column's name or 1-based number. */
	readonly column?: string;
	/** The words before a number that stands in no named column, such as "final energy". */
	readonly label?: string;
	/** What the row or record starts with, such as "t = 1.2". */
	readonly row?: string;
	/** A JSON Pointer. */
	readonly path?: string;
	/** A variable of an array format with the value's index, such as "temperature[time=2, lat=3]". */
	readonly variable?: string;
	readonly unit?: string;
	/** The value as it is printed. `expected` or `actual` is absent when that side has nothing at this place. */
	readonly expected?: string;
	readonly actual?: string;
	/** Absent unless both sides are numbers and the error is finite. */
	readonly absoluteError?: number;
	readonly relativeError?: number;
}
export interface DiffMark {
	/** The index, from 0, of this line among the diff's lines that start with "-". */
	readonly removed: number;
	/** Each failing number as the oracle and the output print it. */
	readonly values: readonly {
		readonly expected: string;
		readonly actual: string;
	}[];
	/** Whether the text around the numbers differs too. */
	readonly text?: boolean;
}
/** One column as parallel arrays, thinned so that the worst point stays. `null` is NaN or an infinity. */
export interface Plot {
	readonly column: string;
	/** How many rows there were before thinning. */
	readonly rows: number;
	/** What `lines` counts where it is not the oracle's lines, such as "index". */
	readonly axis?: string;
	/** The oracle's line for each point, ascending. */
	readonly lines: readonly number[];
	readonly expected: readonly (number | null)[];
	readonly actual: readonly (number | null)[];
	/** The error allowed at each point. */
	readonly bound: readonly (number | null)[];
}
/**
 * The slice of a variable that holds its worst value, in at most 96 by 96 cells. A cell that covers several
 * values shows the worst of them.
 *
 * `expected`, `actual` and `error` are base64, with one byte for each cell, row by row. The levels 0 to 254
 * divide a range evenly, and 255 is a fill value, NaN or an infinity.
 */
export interface HeatMap {
	readonly variable: string;
	/** Such as "time=2, lat=:, lon=:". Absent where the variable has just two dimensions. */
	readonly slice?: string;
	readonly unit?: string;
	/** Whether these are the magnitudes of complex numbers and of their errors. */
	readonly isMagnitude?: boolean;
	readonly rows: HeatMapAxis;
	readonly columns: HeatMapAxis;
	readonly worst: Difference;
	/**
	 * The oracle's range, which the levels of `expected` and `actual` divide. A value outside it gets the
	 * nearer end's level.
	 */
	readonly low: number;
	readonly high: number;
	/** The levels of `error` run from -largestError to +largestError, so level 127 means no error. */
	readonly largestError: number;
	readonly expected: string;
	readonly actual: string;
	readonly error: string;
	/** Which cells fail, in base64 with one bit for each cell, starting from the lowest bit of each byte. */
	readonly failing: string;
}
/** Copies of two images, shrunk where they would take more than 200 kB. */
export interface Images {
	readonly expected: Picture;
	readonly actual: Picture;
	/** A PNG in base64: red where pixels fail, amber where they move within the tolerance. Absent where the sizes differ. */
	readonly difference?: string;
	/** The pixel that moved most, counted from the top left. */
	readonly worst?: {
		readonly x: number;
		readonly y: number;
	};
}
export interface Picture {
	/** The size in pixels of the original image, which the copy may be smaller than. */
	readonly width: number;
	readonly height: number;
	/** The copy, in base64. */
	readonly png: string;
}
export interface HeatMapAxis {
	readonly name?: string;
	/** Index i of the variable lies in cell floor(i * cells / length). */
	readonly length: number;
	readonly cells: number;
	/** The index of the worst value. */
	readonly worst: number;
}
declare const SHELL_NAMES: readonly [
	"sh",
	"bash",
	"cmd"
];
export type ShellName = (typeof SHELL_NAMES)[number];
/** What the rules check of one oracle, and what they would not notice. */
export interface ContentAudit {
	/** How the oracle is read. Absent when it was not. */
	readonly as?: Comparison["as"];
	/** Numbers, the cells of a table, the scalars of JSON, and masked pieces of text. */
	readonly values: {
		readonly checked: number;
		readonly unchecked: number;
	};
	/** How many of the checked values are not 0, but could become 0 and still pass. */
	readonly couldBecomeZero: number;
	readonly rules: readonly RuleUse[];
	/** The value that may move furthest for its size. Absent when none may move. */
	readonly loosest?: LoosestValue;
	/** Other changes that would pass, each in a sentence. */
	readonly notes: readonly string[];
	readonly warnings: readonly Warning[];
	/** The oracle's text with each unchecked part between ⟦ and ⟧, if it was asked for. */
	readonly marked?: string;
}
export interface RuleUse {
	/** Such as `ignore-lines: '^Host'`. */
	readonly rule: string;
	/** The lines, pieces of text or values that it matches. */
	readonly matches: number;
	/** The values that it leaves unchecked. */
	readonly hiddenValues: number;
	/** The whole lines that it leaves unchecked. */
	readonly hiddenLines: number;
}
/** A value's place, with its text as `expected`. */
export interface LoosestValue extends Omit<Difference, "actual" | "absoluteError" | "relativeError"> {
	/** The error that it may have. */
	readonly allowed: number;
	/**
	 * That error as a fraction of the value. It is 0 for a value of zero, which is chosen only if no other
	 * value may move.
	 */
	readonly share: number;
}
/** Text, bytes, a typed array such as a `Float64Array`, or a value that JSON can hold. */
export type Value = string | number | boolean | null | object;
/** The comparison rules, in camel case. With none, text must match exactly. */
export interface CompareOptions extends GivenRules {
	/** Decides in place of the rules, given the bytes of both sides. */
	readonly comparator?: FileComparator;
	/** Stops the comparison, which then rejects with the signal's reason. */
	readonly signal?: AbortSignal;
}
/**
 * Compares a file with its oracle and explains any difference.
 *
 * Files that differ are a result (`equal: false`). The promise rejects with a `UsageError` when a
 * file cannot be read, or when a rule is invalid or cannot apply.
 *
 * @param expected The path of the oracle. Relative tolerances are fractions of its values.
 * @param actual The path of the output to check.
 * @example
 * const { equal, worst } = await compareFiles('expected.dat', 'actual.dat', { relTolerance: 1e-9 })
 */
export declare function compareFiles(expected: string, actual: string, options?: CompareOptions): Promise<Comparison>;
export interface CompareValuesOptions extends CompareOptions {
	/** A file name for the two sides. Its extension, such as `.csv`, says how to read text. */
	readonly name?: string;
}
/**
 * Compares two values in memory: text, bytes, typed arrays or JSON values. A string is always the
 * content itself, never a path. Values that differ are a result (`equal: false`).
 *
 * @example
 * const { equal } = await compare({ energy: 1.5 }, solve(input), { relTolerance: 1e-9 })
 */
declare function compareValues(expected: Value, actual: Value, options?: CompareValuesOptions): Promise<Comparison>;
/** `failed`, `error` and `missing` fail the run. */
export type Status = "passed" | "failed" | "error" | "generated" | "missing" | "updated" | "known-failure" | "skipped";
/** The JSON report. Every other report is rendered from it. Later releases may add fields. */
export interface Report {
	readonly version: 1;
	readonly result: "passed" | "failed" | "interrupted";
	/** The test folder, relative to where the run started. Every other path is relative to it. */
	readonly dir: string;
	/** The flags that a rerun needs beside the folder, such as `["--program", "./solver"]`. */
	readonly flags: readonly string[];
	/** Node's name for the operating system: `linux`, `darwin` or `win32`. */
	readonly platform: string;
	/** ISO 8601. */
	readonly startedAt: string;
	readonly durationMs: number;
	readonly shard?: Shard;
	readonly counts: Readonly<Record<Status | "total", number>>;
	/** In id order. */
	readonly tests: readonly TestResult[];
	/** Oracles whose test is gone. Looked for on full runs only. */
	readonly orphans: readonly string[];
	/** What may have gone unchecked, without the codes that are allowed. Absent in reports of version 1.0. */
	readonly warnings?: readonly ReportWarning[];
	/** Any warning fails the run. */
	readonly strict?: boolean;
	/** The codes that the whole test folder accepts. */
	readonly allow?: readonly string[];
	/** Faults that belong to no one test, such as an oracle that a later test overwrote. Each fails the run. */
	readonly problems?: readonly string[];
}
export interface ReportWarning extends Warning {
	/** The ids of the tests that it is about. Absent when it is about the folder or the settings. */
	readonly tests?: readonly string[];
}
export interface Shard {
	/** From 1 to `total`. */
	readonly index: number;
	readonly total: number;
	/** A digest of the ids that were split. Shards of one run agree on it. */
	readonly suite: string;
	/** A digest of oracle.yml and of the options that bear on a verdict. */
	readonly settings?: string;
}
export interface TestResult {
	readonly id: string;
	readonly status: Status;
	readonly durationMs: number;
	/** One line on why the test did not simply pass. */
	readonly cause?: string;
	/** The key by which a `skipped` test was skipped on purpose. Without it, the run ended before the test did. */
	readonly skippedBy?: "requires" | "skip-exit";
	/** Set when the test's output could not be trusted or compared. Such output never becomes an oracle. */
	readonly error?: ErrorKind;
	/** Absent when the test only compares existing files. */
	readonly command?: string;
	/** The input file, folder or script that makes this test. */
	readonly input?: string;
	/** The file given on standard input. */
	readonly stdin?: string;
	readonly exitCode?: number;
	/** The signal that ended the program, such as `SIGSEGV`. */
	readonly signal?: string;
	/** On an error: the end of standard error, or of the output where the two are merged. */
	readonly stderr?: string;
	/** On an error: the end of standard output, where that is not one of the outputs. */
	readonly stdout?: string;
	/** The .err file that holds standard error. */
	readonly errFile?: string;
	readonly outputs: readonly OutputResult[];
	/** How often the test ran, when more than once. */
	readonly attempts?: number;
	/** The test passed only on a retry. */
	readonly flaky?: boolean;
	/** One line each: the report's warnings about this test, and notes that have no code. */
	readonly warnings?: readonly string[];
}
/** `rules` is a comparison rule that cannot apply; `environment` is a fault such as a full disk. */
export type ErrorKind = "exit-status" | "stderr" | "crash" | "timeout" | "output-limit" | "no-output" | "command" | "rules" | "environment";
export interface OutputResult {
	/** `stdout`, `stderr` or a file's name. */
	readonly name: string;
	/** For an output with a `pattern`, the input that holds the expected lines. */
	readonly oracle: string;
	/** Set when `comparison` is with one of the output's `alternatives`: the one that matches, or else the nearest. */
	readonly alternative?: string;
	readonly status: Exclude<Status, "known-failure" | "skipped">;
	/** The program no longer writes this file of a glob. With status `updated`, its oracle was deleted. */
	readonly removed?: boolean;
	/** The oracle is never regenerated or accepted over. */
	readonly locked?: boolean;
	/** The id of another test that records this oracle, which this one must match. */
	readonly recordedBy?: string;
	/** Why the oracle may not be written, such as that an expected output lies beside it. */
	readonly obstacle?: string;
	/** The .bad file: what the program produced. */
	readonly bad?: string;
	/** The .diffs file: the explanation in full. */
	readonly diffs?: string;
	/** SHA-256 of the oracle as the run found it, when it existed and did not match. */
	readonly oracleSha256?: string;
	/** SHA-256 of the .bad file, or of the oracle that the run wrote. */
	readonly outputSha256?: string;
	/** With status `updated`, this compares the old oracle with the new. */
	readonly comparison?: Comparison;
}
/** What a suite would not notice. This is the JSON of `oracle-regress audit`. */
export interface SuiteAudit {
	readonly version: 1;
	/** `failed` where a strict run would fail for a warning, or where an output has an `error`. */
	readonly result: "passed" | "failed";
	/** The test folder. Each `oracle` is relative to it. */
	readonly dir: string;
	readonly outputs: readonly OutputAudit[];
	readonly tests: readonly TestAudit[];
	/** Warnings about the rules, the settings and the folder. Allowed warnings are left out. */
	readonly warnings: readonly ReportWarning[];
}
export interface OutputAudit extends ContentAudit {
	/** The id of its test. */
	readonly test: string;
	/** `stdout`, `stderr` or a file's name. */
	readonly name: string;
	readonly oracle: string;
	/** The oracle has not been recorded yet. */
	readonly missing?: boolean;
	/** The output is `optional` and has no oracle, or the test's input expects no line. */
	readonly mustBeEmpty?: boolean;
	/** Why the oracle could not be audited, such as a rule that cannot apply to it. A run would fail on it too. */
	readonly error?: string;
}
export interface TestAudit {
	readonly id: string;
	/** What the test lets pass apart from its comparisons, each in a sentence. */
	readonly notes: readonly string[];
}
/** What to run, and how. Settings and comparison rules given here override those at the top of oracle.yml. */
export interface RunOptions extends Omit<GivenRules, "filter"> {
	/**
	 * The test folder. The default is the one that `oracle-regress` picks when none is named, which is usually
	 * `tests`.
	 */
	readonly dir?: string;
	/** Stands in for the working folder: `dir` is relative to it, and a flat suite's program runs in it. */
	readonly baseDir?: string;
	/** The program under test, as a shell command. */
	readonly program?: string;
	/** The shell that runs commands, filters and checkers. */
	readonly shell?: ShellName;
	/** Replace oracles that differ. */
	readonly regen?: boolean;
	/** With `regen`, also replace oracles that match. */
	readonly force?: boolean;
	/** A missing oracle fails instead of being generated. The default is true on a CI server. */
	readonly ci?: boolean;
	/** Fail the run on any warning. The default is what oracle.yml says. */
	readonly strict?: boolean;
	/** Codes of warnings to accept knowingly, beside those in oracle.yml. */
	readonly allow?: string | readonly string[];
	/** Globs of the ids of the tests to take. The default is every test. */
	readonly tests?: string | readonly string[];
	/** Another name for `tests`. For the comparison rule of this name, use `compare`. */
	readonly filter?: string | readonly string[];
	/** Exact ids to run. */
	readonly ids?: readonly string[];
	/** Tests to run at a time. The default is the number of cores. */
	readonly jobs?: number;
	/** Seconds that a test may run; 0 for no limit. */
	readonly timeout?: number;
	/** Bytes that a test may write to one output. */
	readonly maxOutput?: number;
	/** How often to rerun a test that fails. */
	readonly retries?: number;
	/** Start no more tests after one fails. */
	readonly bail?: boolean;
	/** Run one part of the suite, such as `'2/4'`. */
	readonly shard?: string;
	/** Comparison rules, including `filter`. Rules given beside `compare` win. */
	readonly compare?: GivenRules;
	/** Decides each comparison in place of the rules, or hands it back to them. */
	readonly comparator?: FileComparator;
	/** An earlier report. Its failures start first, then its slowest tests. */
	readonly previous?: Report;
	/** Stops the tests. The run then resolves, with the result `interrupted`. */
	readonly signal?: AbortSignal;
	/** Called as each test ends. */
	readonly onResult?: (result: TestResult) => void;
}
/** Which tests to audit and how, and comparison rules that override the top of oracle.yml. */
export interface AuditOptions extends Omit<GivenRules, "filter">, Pick<RunOptions, "dir" | "baseDir" | "program" | "shell" | "tests" | "filter" | "ids" | "compare" | "allow" | "signal"> {
	/** Give each output's `marked` text. */
	readonly show?: boolean;
	/** With false, warnings do not make the result `failed`. The default is true, unless oracle.yml says false. */
	readonly strict?: boolean;
	/** With false, no command at all is started, and an oracle that has a `filter` is not read. */
	readonly runFilters?: boolean;
}
/**
 * Says what a test folder would not notice, from its oracles and rules alone. It runs no test and writes nothing.
 * It rejects with a `UsageError` when the suite cannot be loaded.
 *
 * @example
 * const { outputs } = await auditSuite({ dir: 'tests', relTolerance: 1e-9 })
 * for (const { oracle, values } of outputs) console.log(oracle, values.checked, values.unchecked)
 */
export declare function auditSuite(options?: AuditOptions): Promise<SuiteAudit>;
/** What became of one output. */
export interface Acceptance {
	readonly id: string;
	readonly oracle?: string;
	readonly outcome: "accepted" | "deleted" | "refused" | "skipped";
	readonly remarks: readonly string[];
}
export interface AcceptOutputsOptions extends Pick<RunOptions, "dir" | "baseDir" | "tests"> {
	/** A downloaded artifact, relative to `baseDir`. Without one, the local .bad files are accepted. */
	readonly from?: string;
	/** Also take what earlier runs left for tests that the last run did not include. */
	readonly older?: boolean;
}
/**
 * Makes the outputs of failed tests their oracles, as `oracle-regress accept` does.
 * An output that may not be accepted is a result: look for the outcome `refused`.
 */
export declare function acceptOutputs(options?: AcceptOutputsOptions): Promise<Acceptance[]>;
export interface AssertOptions extends CompareOptions {
	/** Replace the oracle if it differs. The default is true when `ORACLE_REGRESS_REGEN` is on. */
	readonly regen?: boolean;
	/** A missing oracle fails instead of being generated. The default is true on a CI server. */
	readonly ci?: boolean;
	/** Fail on any warning about the rules. Without it, a warning goes to `process.emitWarning`. */
	readonly strict?: boolean;
	/** Codes of warnings to accept knowingly. */
	readonly allow?: string | readonly string[];
}
/**
 * Rejects with an `AssertionError` unless `actual` matches the oracle file, which then
 * has a .bad and a .diffs beside it. It works in any test runner. Remember to await it.
 *
 * @example
 * await assertMatchesOracle(solve(input), 'oracles/rod.txt', { relTolerance: 1e-9 })
 */
export declare function assertMatchesOracle(actual: Value, oracle: string | URL, options?: AssertOptions): Promise<void>;
/** The options of `runSuite` that choose tests. */
export type ListOptions = Pick<RunOptions, "dir" | "baseDir" | "tests" | "ids" | "shard">;
export interface ListedTest {
	readonly id: string;
	/** The file or folder that makes this test, relative to the test folder. */
	readonly input?: string;
}
/** The tests that `runSuite` would run, in order of id. It runs nothing and writes nothing. */
export declare function listTests(options?: ListOptions): Promise<ListedTest[]>;
/**
 * Runs a test folder as `oracle-regress run` does, and resolves to its JSON report.
 * A regression is a result: check `report.result`. It rejects with a `UsageError`
 * when the suite cannot run, as when there are no tests or oracle.yml is wrong.
 *
 * @example
 * const report = await runSuite({ dir: 'tests', program: './solver', tolerance: 1e-6 })
 * if (report.result !== 'passed') process.exitCode = 1
 */
export declare function runSuite(options?: RunOptions): Promise<Report>;
export type ReportFormat = "json" | "junit" | "html" | "markdown" | "tap";
/** One report from those of every shard. It throws a `UsageError` if a shard is missing or repeated. */
export declare function mergeReports(reports: readonly Report[]): Report;
/** The text that the command's flag of the same name writes. */
export declare function renderReport(report: Report, format: ReportFormat): Promise<string>;
/** Why two sides differ, in the lines that the command prints above the diff. Empty if they are equal. */
declare function explainComparison(comparison: Comparison): string;
/** Reads a JSON report. It throws a `UsageError` if the file is not one. */
export declare function readReport(path: string): Report;

export {
	compareValues as compare,
	explainComparison as explain,
};

export {};
