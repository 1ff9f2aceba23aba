/**
 * A mistake in how oracle-regress was called or configured, or a fault of the machine.
 * The message names the place, the cause and the mend. A regression is a result, never an error.
 */
export declare class UsageError extends Error {
	readonly name: string;
}
/** The verdict on one output and its explanation. Plain JSON of bounded size. */
export interface Comparison {
	readonly equal: boolean;
	/** How the two sides were read. */
	readonly as: "bytes" | "text" | "numeric" | "table" | "json" | "checker" | "comparator";
	/** One line on how much differs, such as "3 of 120 values differ". Absent when equal. */
	readonly summary?: string;
	/** Present only when the evidence is clear. */
	readonly cause?: Cause;
	/** Numbers compared by value, and how many of them failed. */
	readonly values?: {
		readonly compared: number;
		readonly differing: number;
	};
	readonly first?: Difference;
	/** The number furthest beyond its bound. */
	readonly worst?: Difference;
	/** The smallest value of each rule that would pass, the other rules staying as they are. */
	readonly suggestion?: {
		readonly tolerance?: number;
		readonly relTolerance?: number;
	};
	/** When equal under a tolerance: the largest share of it that a value used, from 0 to 1. */
	readonly toleranceUsed?: number;
	readonly binary?: {
		readonly expectedSize: number;
		readonly actualSize: number;
		readonly offset: number;
	};
	/** The start of the unified diff: hunks only, with invisible characters spelt out. */
	readonly diff?: string;
	/** Whether `diff` leaves differences out. */
	readonly diffTruncated?: boolean;
	/** Equal for two comparisons only when they fail by the same change. */
	readonly signature?: string;
	/** The columns of a numeric table that failed, worst first. */
	readonly plots?: readonly Plot[];
}
interface Cause {
	readonly kind: "columns-swapped" | "sign-flipped" | "scaled" | "shifted" | "nan" | "overflow" | "cut-short" | "reordered" | "whitespace" | "final-newline" | "encoding" | "timestamps" | "invalid-json";
	/** One line, such as "the sign of column energy is flipped". */
	readonly message: string;
}
interface Difference {
	/** The 1-based line in the oracle. */
	readonly line?: number;
	/** A column's name or 1-based number. */
	readonly column?: string;
	/** A JSON Pointer. */
	readonly path?: string;
	/** As printed. Absent when that side has nothing there. */
	readonly expected?: string;
	readonly actual?: string;
	/** Absent unless both sides are numbers and the error is finite. */
	readonly absoluteError?: number;
	readonly relativeError?: number;
}
interface Plot {
	readonly column: string;
	/** How many rows there were before thinning. */
	readonly rows: number;
	/** The oracle's line for each point, ascending. */
	readonly lines: readonly number[];
	readonly expected: readonly (number | null)[];
	readonly actual: readonly (number | null)[];
	/** The error allowed at each point. */
	readonly bound: readonly (number | null)[];
}
interface Tolerances {
	/** Absolute part of `abs(actual - expected) <= tolerance + relTolerance * abs(expected)`. */
	readonly tolerance?: number;
	/** Relative part of that bound, as a fraction of the oracle's value. */
	readonly relTolerance?: number;
	/** Also pass within this many units of the oracle number's last printed digit. Not for integers. */
	readonly lastDigit?: number;
	/** Also pass within this fraction of the largest magnitude in the same column of like lines. */
	readonly peakTolerance?: number;
	/** Two values both written as integers must be equal. */
	readonly exactIntegers?: boolean;
}
type Mask = "timestamp" | "duration" | "uuid" | "address" | "ansi" | {
	readonly regex: string;
} | {
	readonly timestamp: string;
};
/** What counts as equal. With no rule, text must match exactly. */
export interface Rules extends Tolerances {
	/** How to read both sides. `auto` decides from the content, the oracle's name and the other rules. */
	readonly as?: "auto" | "bytes" | "text" | "numeric" | "table" | "json";
	/** Column name, 1-based column number or JSON Pointer, mapped to its own tolerances or to `ignore`. */
	readonly fields?: Readonly<Record<string, Tolerances | "ignore">>;
	readonly masks?: readonly Mask[];
	/** Regular expressions: matching lines are dropped. */
	readonly ignoreLines?: readonly string[];
	/** Regular expressions: matching lines are counted, but their content is ignored. */
	readonly maskLines?: readonly string[];
	/** Regular expressions: only matching lines are kept. */
	readonly onlyLines?: readonly string[];
	/** Lines may come in any order. Duplicates are counted and tolerances still apply. */
	readonly unordered?: boolean;
	/** A shell command that turns each side, given on stdin, into text first. */
	readonly filter?: string;
	/** A shell command given `{expected}` and `{actual}`. Exit status 0 passes. */
	readonly checker?: string;
}
/** Decides a comparison in place of the rules. Only `true` or `{ equal: true }` passes. */
export type Comparator = (expected: Uint8Array, actual: Uint8Array) => ComparatorVerdict | Promise<ComparatorVerdict>;
type ComparatorVerdict = boolean | {
	readonly equal: boolean;
	readonly message?: string;
};
/** The comparison rules, in camel case. With none, text must match exactly. */
export interface CompareOptions extends Rules {
	/** Decides in place of the rules, given the bytes of both sides. */
	readonly comparator?: Comparator;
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
 * @param actual The path of the output to judge.
 * @example
 * const { equal, worst } = await compareFiles('expected.dat', 'actual.dat', { relTolerance: 1e-9 })
 */
export declare function compareFiles(expected: string, actual: string, options?: CompareOptions): Promise<Comparison>;
export interface AssertOptions extends CompareOptions {
	/** Replace the oracle if it differs. The default is true when `ORACLE_REGRESS_REGEN` is set. */
	readonly regen?: boolean;
	/** A missing oracle fails instead of being generated. The default is true when `CI` is set. */
	readonly ci?: boolean;
}
/**
 * Rejects with an `AssertionError` unless `actual` matches the oracle file, which then
 * has a .bad and a .diffs beside it. It works in any test runner. Remember to await it.
 *
 * @example
 * await assertMatchesOracle(solve(input), 'oracles/rod.txt', { relTolerance: 1e-9 })
 */
export declare function assertMatchesOracle(actual: string | Uint8Array, oracle: string | URL, options?: AssertOptions): Promise<void>;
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
}
interface Shard {
	/** From 1 to `total`. */
	readonly index: number;
	readonly total: number;
	/** A digest of the ids that were split. Shards of one run agree on it. */
	readonly suite: string;
}
export interface TestResult {
	readonly id: string;
	readonly status: Status;
	readonly durationMs: number;
	/** One line on why the test did not simply pass. */
	readonly cause?: string;
	/** Set when the test could not be judged by its output. Such output never becomes an oracle. */
	readonly error?: ErrorKind;
	/** Absent when the test only compares existing files. */
	readonly command?: string;
	/** The input file or script that makes this test. */
	readonly input?: string;
	/** The file given on standard input. */
	readonly stdin?: string;
	readonly exitCode?: number;
	/** The signal that ended the program, such as `SIGSEGV`. */
	readonly signal?: string;
	/** On an error: the end of standard error, or of the output where the two are merged. */
	readonly stderr?: string;
	/** The .err file that holds standard error. */
	readonly errFile?: string;
	readonly outputs: readonly OutputResult[];
	/** How often the test ran, when more than once. */
	readonly attempts?: number;
	/** It passed only on a retry. */
	readonly flaky?: boolean;
	/** One line each. They never change the verdict. */
	readonly warnings?: readonly string[];
}
type ErrorKind = "exit-status" | "stderr" | "crash" | "timeout" | "output-limit" | "no-output" | "command" | "rules" | "environment";
export interface OutputResult {
	/** `stdout`, `stderr` or a file's name. */
	readonly name: string;
	readonly oracle: string;
	readonly status: Exclude<Status, "known-failure" | "skipped">;
	/** The program no longer writes this file of a glob. With status `updated`, its oracle was deleted. */
	readonly removed?: boolean;
	/** The oracle is never regenerated or accepted over. */
	readonly locked?: boolean;
	/** The id of another test that records this oracle, which this one must match. */
	readonly recordedBy?: string;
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
/** The flags of `oracle-regress run`, and comparison rules that override the top of oracle.yml. */
export interface RunOptions extends Omit<Rules, "filter"> {
	/** The test folder. The default is `tests`, or the working folder where that holds an oracle.yml. */
	readonly dir?: string;
	/** Stands in for the working folder: `dir` is relative to it, and a flat suite's program runs in it. */
	readonly baseDir?: string;
	/** The program under test, as a shell command. */
	readonly program?: string;
	/** Replace oracles that differ. */
	readonly regen?: boolean;
	/** With `regen`, also replace oracles that match. */
	readonly force?: boolean;
	/** A missing oracle fails instead of being generated. The default is true when `CI` is set. */
	readonly ci?: boolean;
	/** Globs of test ids to run. For the comparison rule of this name, use `compare`. */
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
	readonly compare?: Rules;
	/** Decides every comparison in place of the rules. */
	readonly comparator?: Comparator;
	/** An earlier report. Its failures start first, then its slowest tests. */
	readonly previous?: Report;
	/** Stops the tests. The run then resolves, with the result `interrupted`. */
	readonly signal?: AbortSignal;
	/** Called as each test ends. */
	readonly onResult?: (result: TestResult) => void;
}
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

export {};
